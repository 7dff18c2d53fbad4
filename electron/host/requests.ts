// The window's requests to its host: checking them, and the ones that both hosts answer alike.
import { open, stat } from 'node:fs/promises';
import { release } from 'node:os';
import * as v from 'valibot';
import manifest from '../../package.json' with { type: 'json' };
import { failure, toFailure } from '../api/errors.ts';
import { desktopRequests, commonRequests } from '../api/host.ts';
import type { HostInput, HostRequest, HostResult, Outcome } from '../api/host.ts';
import { explainFileError } from '../engine/io/system-errors.ts';
import { versionOf } from './file-version.ts';
import { assertVersion, type Handles } from './handles.ts';

export type Answers<Names extends HostRequest> = {
  [Name in Names]: (input: HostInput<Name>) => HostResult<Name> | Promise<HostResult<Name>>;
};

const REQUESTS = { ...commonRequests, ...desktopRequests };

export async function answerRequest(
  answers: Partial<Answers<HostRequest>>,
  name: unknown,
  input: unknown,
): Promise<Outcome> {
  try {
    const known = typeof name === 'string' && Object.hasOwn(answers, name) && (name as HostRequest);
    const checked = known && v.safeParse(REQUESTS[known].input, input);
    if (!checked || !checked.success) throw failure('input-invalid', { problem: String(name) });
    return { value: await answers[known]?.(checked.output as never) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export function commonAnswers(handles: Handles): Answers<'fix' | 'read' | 'versions'> {
  return {
    fix({ file }) {
      const { path } = handles.claimOf(file);
      return about(path, async () => {
        const facts = await stat(path, { bigint: true });
        if (facts.isDirectory()) throw failure('file-is-folder', { path });
        if (!facts.isFile()) throw failure('file-denied', { path });
        const fixed = handles.issue({ path, grant: 'read', version: versionOf(path, facts) });
        return { file: fixed, size: Number(facts.size) };
      });
    },

    read({ file, offset, length }) {
      const claim = handles.claimOf(file);
      return about(claim.path, async () => {
        const opened = await open(claim.path);
        try {
          const { buffer, bytesRead } = await opened.read(new Uint8Array(length), 0, length, offset);
          assertVersion(claim, await opened.stat({ bigint: true }));
          return buffer.slice(0, bytesRead);
        } finally {
          await opened.close();
        }
      });
    },

    versions: () => ({
      Pechat: manifest.version,
      System: `${process.platform} ${release()} ${process.arch}`,
      Host: process.versions.electron ? `Electron ${process.versions.electron}` : 'loopback',
    }),
  };
}

async function about<Value>(path: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/** Makes a name that the window suggested safe to join to a folder. */
export function plainName(name: string): string {
  return name.replace(/[/\\:\p{Cc}]/gu, '_').replace(/^\.+$/, '_');
}
