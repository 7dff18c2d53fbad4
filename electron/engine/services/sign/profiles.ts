// Saved ways of signing. A handle lasts only as long as its window, so files are kept by their paths.
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { FileRef } from '../../../api/command.ts';
import { SignProfile } from '../../../api/commands/sign.ts';
import { failure } from '../../../api/errors.ts';
import { readPolicy, refuseIfLocked } from '../../io/policy.ts';
import { changeStored, readStored } from '../../io/stored-json.ts';
import type { Context } from '../context.ts';
import { plainFiles } from '../plain-files.ts';
import { locatePicture } from './pictures.ts';

const FORMAT = { version: 1, schema: v.object({ profiles: v.array(SignProfile) }) };

/** The administrator's come first, and hide the user's own of the same name. */
export function listProfiles(context: Context): SignProfile[] {
  const { profiles, lock } = readPolicy();
  const own = lock.includes('profiles') ? [] : ownProfiles(context);
  return [...profiles, ...own.filter(({ name }) => !profiles.some((profile) => profile.name === name))];
}

export function picturesOfProfiles(context: Context): string[] {
  return ownProfiles(context).flatMap(({ image }) => (image ? context.files.pathOf(image) : []));
}

function ownProfiles({ home, files }: Context): SignProfile[] {
  const profiles = readStored(join(home, 'profiles.json'), FORMAT)?.profiles ?? [];
  return withFiles(profiles, (file) => files.refer(locatePicture(plainFiles.pathOf(file), home)));
}

function refuseIfKept(name: string): void {
  refuseIfLocked('profiles');
  if (readPolicy().profiles.some((profile) => profile.name === name)) throw failure('policy-locks-profiles');
}

export function saveProfile(profile: SignProfile, context: Context): Promise<SignProfile[]> {
  refuseIfKept(profile.name);
  const kept = withFiles([profile], (file) => plainFiles.refer(resolve(context.files.pathOf(file))));
  return changeProfiles(context, (profiles) => [
    ...profiles.filter(({ name }) => name !== profile.name),
    ...kept,
  ]);
}

export function deleteProfile(name: string, context: Context): Promise<SignProfile[]> {
  refuseIfKept(name);
  return changeProfiles(context, (profiles) => {
    if (!profiles.some((profile) => profile.name === name)) throw failure('sign-profile-unknown', { name });
    return profiles.filter((profile) => profile.name !== name);
  });
}

async function changeProfiles(
  context: Context,
  change: (profiles: SignProfile[]) => SignProfile[],
): Promise<SignProfile[]> {
  await changeStored(join(context.home, 'profiles.json'), FORMAT, (before) => ({
    profiles: change(before?.profiles ?? []).toSorted((one, other) => one.name.localeCompare(other.name)),
  }));
  return listProfiles(context);
}

function withFiles(profiles: SignProfile[], convert: (file: FileRef) => FileRef): SignProfile[] {
  const isFile = (part: unknown): part is FileRef =>
    typeof part === 'object' && part !== null && 'handle' in part;
  return JSON.parse(JSON.stringify(profiles), (_, part: unknown) =>
    isFile(part) ? convert(part) : part,
  ) as SignProfile[];
}
