// Finds the powers of attorney that lie beside the files being verified, or in the same ZIP file, and verifies them.
import { hash } from 'node:crypto';
import { dirname, join, resolve } from 'node:path';
import type { Notice } from '../../../api/catalogue.ts';
import { failure, isFailure, noticeOf, unlessFailed } from '../../../api/errors.ts';
import { holdersOf, keyOf, locate, Opener, pathOf, type Located } from '../../containers/located.ts';
import { listFolder } from '../../io/folder.ts';
import { MAX_POWER_SIZE, type SignedPower } from '../powers/judge.ts';
import { verifyJob, type Verifier } from './file.ts';
import type { Outcome } from './outcomes.ts';
import { planPaths, type Job } from './plan.ts';

export type Checking = Pick<Verifier, 'validationContext' | 'watch'>;

export interface FoundPower {
  file: Located;
  /** Or why it could not be read. */
  signed: SignedPower | Notice;
}

/** By `placeOf`. */
export type PowersBeside = Map<string, FoundPower[]>;

/** The ZIP file that a file is in, or else its folder. */
export function placeOf(file: Located): string {
  const holder = holdersOf(file).at(-1);
  return holder ? keyOf(holder) : dirname(resolve(file.path));
}

export async function findPowersBeside(jobs: Job[], checking: Checking): Promise<PowersBeside> {
  const opener = new Opener();
  const files = jobs.flatMap(({ file, documents }) => [file, ...documents]);
  const folders = new Set(
    files.filter(({ members }) => members.length === 0).map(({ path }) => dirname(path)),
  );
  const onDisk = [...folders]
    .flatMap((folder) => unlessFailed(() => listFolder(folder).files.map((name) => join(folder, name))) ?? [])
    .filter((path) => looksLikePower(locate(path), opener));
  const inZips = jobs.filter(({ file }) => file.members.length > 0);
  const members = inZips.map(({ file }) => file).filter((file) => looksLikePower(file, opener));
  if (onDisk.length + members.length === 0) return new Map();

  const candidates = [...(await planPaths(onDisk, checking.watch)), ...inZips];
  const found: FoundPower[] = [];
  for (const file of [...onDisk.map((path) => locate(path)), ...members]) {
    const key = keyOf(file);
    const signatures = candidates.filter(({ documents }) => documents.some((one) => keyOf(one) === key));
    found.push({ file, signed: await verifyPower(file, signatures, { ...checking, opener }) });
  }
  return Map.groupBy(found, ({ file }) => placeOf(file));
}

export function looksLikePower(file: Located, opener: Opener): boolean {
  return /\.xml$/i.test(file.name) && unlessFailed(() => opener.peek(file).includes('EMCHD')) === true;
}

/** `jobs` are its detached signatures. Gives the power, or why it could not be read. */
export async function verifyPower(
  file: Located,
  jobs: Job[],
  verifier: Omit<Verifier, 'options'>,
): Promise<SignedPower | Notice> {
  const { readPower } = await import('../powers/power.ts');
  const outcomes: Outcome[] = [];
  for (const job of jobs)
    outcomes.push(await verifyJob(job, { ...verifier, options: { include: ['hashes'] } }));
  try {
    using source = verifier.opener.open(file);
    if (source.size > MAX_POWER_SIZE) throw failure('xml-too-large', { limit: MAX_POWER_SIZE });
    const bytes = source.read(0, source.size);
    // Only signatures that were checked against these very bytes.
    const sha256 = hash('sha256', bytes);
    const signatures = outcomes
      .filter(({ content }) => content?.sha256 === sha256)
      .flatMap((outcome) => outcome.signatures.filter(({ kind }) => kind === 'signature'));
    return { power: readPower(bytes), source: { path: pathOf(file) }, signatures };
  } catch (error) {
    if (!isFailure(error)) throw error;
    return noticeOf(error);
  }
}
