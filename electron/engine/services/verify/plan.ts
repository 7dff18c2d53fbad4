// From the files and folders that were asked for to the jobs that verify them.
import { dirname, resolve } from 'node:path';
import { failure, isFailure, noticeOf, toFailure, type Failure } from '../../../api/errors.ts';
import type { Container } from '../../containers/container.ts';
import { selectPaths } from '../../containers/folders.ts';
import { locate, type Located } from '../../containers/located.ts';
import { pairSignatures, type Pairing } from '../../containers/pairing.ts';
import { newZipAllowance, openZip, type ZipAllowance } from '../../containers/zip.ts';
import { MAX_FOLDER_FILES } from '../../io/folder.ts';
import type { Watch } from '../../io/source.ts';

export interface Job extends Pairing {
  file: Located;
  /** It was not asked for, but may be the signature of these documents, which were. */
  besideOf?: Located[];
  /** A ZIP file whose members have jobs of their own. */
  isUnpacked?: boolean;
  /** For this file alone. */
  pdfPassword?: string;
  /** It could not even be listed. */
  error?: Failure;
  /** Why it cannot be called unsigned, should it have no signature in it. */
  doubt?: Failure;
}

export interface Planning extends Watch {
  /** The document that the user gave for every signature. */
  content?: string;
  /** Shared by all the ZIP files, where they come from one file. */
  allowance?: ZipAllowance;
}

const UNPAIRED: Pairing = { documents: [], pairedBy: 'name' };

export async function planPaths(paths: string[], planning: Planning): Promise<Job[]> {
  const selection = selectPaths(paths);
  const jobs = await planJobs(selection, planning);
  const { unlisted } = selection;
  for (const job of unlisted.size > 0 ? jobs.filter(({ file }) => file.members.length === 0) : []) {
    const path = resolve(job.file.path);
    const around = unlisted.get(dirname(path));
    job.error = unlisted.get(path) ?? job.error;
    job.doubt = around && toFailure(failure('folder-unlisted', { reason: noticeOf(around) }));
  }
  return jobs;
}

/** Each entry, followed by the signatures beside it and by its members. */
export async function planJobs(container: Container, planning: Planning): Promise<Job[]> {
  const { content } = planning;
  const given: Pairing | undefined =
    content === undefined ? undefined : { documents: [locate(content)], pairedBy: 'user' };
  const pairings = given ? new Map<Located, Pairing>() : await pairSignatures(container, planning);
  const besides = Map.groupBy(jobsBeside(container, pairings), ({ besideOf }) => besideOf?.[0]);

  const jobs: Job[] = [];
  for (const file of container.entries) {
    planning.signal?.throwIfAborted();
    const job: Job = { file, ...(given ?? pairings.get(file) ?? UNPAIRED) };
    jobs.push(job, ...(besides.get(file) ?? []));
    for (const member of await jobsInside(job, container, planning)) jobs.push(member);
    if (jobs.length > MAX_FOLDER_FILES)
      throw failure('folder-too-large', { path: dirname(file.path), limit: MAX_FOLDER_FILES });
  }
  return jobs;
}

/** The documents on disk that one signature may belong to, unless the user gave `content`. */
export async function findDocuments(
  path: string,
  content: string | undefined,
  watch: Watch,
): Promise<Pairing> {
  if (content !== undefined) return { documents: [locate(content)], pairedBy: 'user' };
  const selection = selectPaths([path]);
  const [signature] = selection.entries;
  return (signature && (await pairSignatures(selection, watch)).get(signature)) ?? UNPAIRED;
}

function jobsBeside({ entries, neighbours }: Container, pairings: Map<Located, Pairing>): Job[] {
  const asked = new Set(entries);
  return neighbours.flatMap((file) => {
    const pairing = pairings.get(file) ?? UNPAIRED;
    const besideOf = pairing.documents.filter((document) => asked.has(document));
    return besideOf.length > 0 ? { file, ...pairing, besideOf } : [];
  });
}

async function jobsInside(job: Job, { opener }: Container, planning: Planning): Promise<Job[]> {
  const { allowance = newZipAllowance() } = planning;
  try {
    const zip = await openZip(job.file, opener, allowance);
    if (!zip) return [];
    job.isUnpacked = true;
    return await planJobs(zip, { ...planning, allowance });
  } catch (error) {
    if (!isFailure(error) || isFailure(error, 'folder-too-large')) throw error;
    job.error = toFailure(error);
    return [];
  }
}
