// File handles that the window can hold but not forge. A handle carries its path and what it is good for,
// under a MAC with a secret that the host shares with each engine it starts, so it outlives an engine.
import { createHmac } from 'node:crypto';
import { statSync, type BigIntStats } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { FileRef } from '../api/command.ts';
import { failure } from '../api/errors.ts';
import { sameSecret } from '../engine/crypto/bytes.ts';
import { onFile } from '../engine/io/system-errors.ts';
import { versionOf } from './file-version.ts';

/** `save` comes only from a save dialog, and `driver` only from the dialog that asks for a driver. */
export type Grant = 'read' | 'save' | 'driver';

export interface Claim {
  path: string;
  grant: Grant;
  /** Present in the handle of a file that must stay as it was. */
  version?: string;
}

export class Handles {
  readonly #secret: string;

  constructor(secret: string) {
    this.#secret = secret;
  }

  readonly refer = (path: string): FileRef => this.issue({ path, grant: 'read' });

  readonly pathOf = (file: FileRef): string => {
    const claim = this.claimOf(file);
    if (claim.version !== undefined) {
      const now = onFile(claim.path, () => statSync(claim.path, { bigint: true }));
      assertVersion(claim, now);
    }
    return claim.path;
  };

  issue(claim: Claim): FileRef {
    const body = Buffer.from(JSON.stringify({ ...claim, path: resolve(claim.path) })).toString('base64url');
    return { handle: `${body}.${this.#mac(body)}`, name: basename(claim.path) };
  }

  claimOf({ handle }: Pick<FileRef, 'handle'>): Claim {
    const [body = ''] = handle.split('.', 1);
    const expected = Buffer.from(`${body}.${this.#mac(body)}`);
    if (!sameSecret(Buffer.from(handle), expected)) throw failure('handle-invalid');
    return JSON.parse(Buffer.from(body, 'base64url').toString()) as Claim;
  }

  #mac(body: string): string {
    return createHmac('sha256', this.#secret).update(body).digest('base64url');
  }
}

export function assertVersion({ path, version }: Claim, now: BigIntStats): void {
  if (version !== undefined && version !== versionOf(path, now)) throw failure('file-changed', { path });
}
