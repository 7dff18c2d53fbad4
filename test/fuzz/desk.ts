// What a target works with: the files made for the run, an engine, and the rule for what counts as a finding.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Call, Input } from '../../electron/api/contract.ts';
import { isFailure, toFailure } from '../../electron/api/errors.ts';
import { Engine } from '../../electron/engine/services/engine.ts';
import { plainFiles } from '../../electron/engine/services/plain-files.ts';
import type { Mutation } from './mutation/random.ts';

export const PASSWORD = 'fuzz';
export const TEXT = 'Pay 100 to the bearer\r\n';
export const file = plainFiles.refer;

export interface Sample {
  name: string;
  bytes: Buffer;
  mutate: Mutation;
  /** Throws for a finding. A `PechatError` is a refusal, which is no finding. */
  check(bytes: Buffer): unknown;
}

/** Throws if an `internal` error is anywhere in a result. */
function expectNoFault(value: unknown) {
  if (!(value instanceof Object)) return;
  if ('code' in value && value.code === 'internal') {
    const { detail, params } = value as { detail?: string; params?: object };
    throw Object.assign(new Error('internal'), { stack: detail ?? JSON.stringify(params) });
  }
  Object.values(value).forEach(expectNoFault);
}

/** Gives `undefined` for a refusal. */
export async function tolerate<Result>(work: () => Result | Promise<Result>) {
  try {
    return await work();
  } catch (error) {
    if (!isFailure(error)) throw error;
    expectNoFault(toFailure(error));
    assert.ok(error.message, 'a refusal has a sentence');
    return undefined;
  }
}

export class Desk {
  readonly files: string;
  readonly work: string;
  readonly engine: Engine;

  constructor(files: string, work: string) {
    this.files = files;
    this.work = work;
    this.engine = new Engine({ home: join(work, 'home'), files: plainFiles });
  }

  readonly call: Call = async (name, input) => {
    const result = await this.engine.answer({ name, input, language: 'en' });
    expectNoFault(result);
    return result as never;
  };

  path(name: string) {
    return join(this.files, name);
  }

  read(name: string) {
    return readFileSync(this.path(name));
  }

  /** A file that is made once for the run's folder, so that a seed repeats its cases. */
  async kept(name: string, make: () => Promise<Buffer>) {
    if (!existsSync(this.path(name))) writeFileSync(this.path(name), await make());
    return this.read(name);
  }

  /** The files in one of the run's folders. */
  list(folder: string) {
    return readdirSync(this.path(folder))
      .sort()
      .map((name) => ({ name, bytes: this.read(join(folder, name)) }));
  }

  put(name: string, bytes: Buffer | string) {
    writeFileSync(join(this.work, name), bytes);
    return file(join(this.work, name));
  }

  get output() {
    return { out: file(join(this.work, 'output')), replace: true };
  }

  get criteria() {
    return { trust: [file(this.path('root.pem'))], offline: true };
  }

  key(kind: string) {
    return {
      kind: 'file' as const,
      file: file(this.path(`${kind}.key`)),
      certificate: file(this.path(`${kind}.chain`)),
    };
  }

  async verify(name: string, bytes: Buffer, more: Partial<Input<'verify.run'>> = {}) {
    const input = { ...this.criteria, files: [this.put(name, bytes)], ...more };
    return (await this.call('verify.run', { include: ['certificates'], ...input })).files[0];
  }
}
