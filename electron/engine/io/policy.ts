// The administrator's policy: a file in the system's configuration folder that sets and locks things for every user.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as v from 'valibot';
import { Settings } from '../../api/commands/settings.ts';
import { SignProfile } from '../../api/commands/sign.ts';
import { LOCKABLE } from '../../api/commands/workstation.ts';
import { failure } from '../../api/errors.ts';
import { readSmallFile } from './source.ts';
import { decodeText } from './text.ts';

const VERSION = 1;

/** A mistyped name is refused, or a lock would be lost in silence. */
const PolicyFile = v.strictObject({
  version: v.literal(VERSION),
  /** Users cannot change these. */
  settings: v.optional(v.strictObject(Settings.entries), {}),
  /** These hold until a user chooses otherwise. */
  defaults: v.optional(v.strictObject(Settings.entries), {}),
  /** Paths, from the policy's own folder. */
  roots: v.optional(v.array(v.string()), []),
  drivers: v.optional(v.array(v.string()), []),
  profiles: v.optional(v.array(v.strictObject(v.omit(SignProfile, ['key', 'image', 'trust']).entries)), []),
  /** Of these, users have only what the policy lists. */
  lock: v.optional(v.array(v.picklist(LOCKABLE)), []),
});

export type Policy = v.InferOutput<typeof PolicyFile> & { path?: string };

const NO_POLICY: Policy = {
  version: VERSION,
  settings: {},
  defaults: {},
  roots: [],
  drivers: [],
  profiles: [],
  lock: [],
};

/** `PECHAT_POLICY` lets an administrator try a file out. It never takes the place of the system's own. */
export function readPolicy(): Policy {
  const path = existsSync(systemPath()) ? systemPath() : process.env.PECHAT_POLICY;
  if (!path) return NO_POLICY;
  const read = v.safeParse(v.pipe(v.string(), v.parseJson(), PolicyFile), decodeText(readSmallFile(path)), {
    abortEarly: true,
  });
  if (!read.success) throw failure('policy-damaged', { path, place: v.getDotPath(read.issues[0]) ?? 'JSON' });
  const placed = (names: string[]): string[] => names.map((name) => resolve(dirname(path), name));
  return { ...read.output, path, roots: placed(read.output.roots), drivers: placed(read.output.drivers) };
}

export function refuseIfLocked(what: (typeof LOCKABLE)[number]): void {
  if (readPolicy().lock.includes(what)) throw failure(`policy-locks-${what}`);
}

function systemPath(): string {
  switch (process.platform) {
    case 'win32':
      return join(process.env.ProgramData ?? 'C:\\ProgramData', 'Pechat', 'policy.json');
    case 'darwin':
      return '/Library/Application Support/Pechat/policy.json';
    default:
      return '/etc/pechat/policy.json';
  }
}
