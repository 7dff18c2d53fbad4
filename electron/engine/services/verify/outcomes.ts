// Which outcomes of a set of jobs are worth a report. That depends on one another, so it is decided at the end.
import { categoryOf, failure, noticeOf, toFailure, type Failure } from '../../../api/errors.ts';
import type { FileReport } from '../../../api/report.ts';
import { holdersOf, keyOf, pathOf, type Located } from '../../containers/located.ts';
import { hasSignatureName } from '../../containers/names.ts';
import type { Job } from './plan.ts';

export interface FileMeasures {
  located: Located;
  size?: number;
  sha256?: string;
}

/** A report whose files are not yet named for the caller. */
export interface Outcome extends Omit<FileReport, 'path' | 'file' | 'member' | 'content'>, FileMeasures {
  content?: FileMeasures;
  /** The further documents of a detached signature. Its report names them in the signature's scope. */
  otherDocuments?: Located[];
  /** With an error: whether a signature may have been missed through it. */
  mayBeSigned?: boolean;
}

/** Whether an outcome is reported whatever the others turn out to be. */
export function isReportedAtOnce(job: Job, outcome: Outcome): boolean {
  return outcome.signatures.length > 0 && isWanted(job, outcome) && !isTentative(job, outcome);
}

/** The other reports. A file without signatures needs none if a detached signature is about it. */
export function remainingReports(outcomes: Map<Job, Outcome>): [Job, Outcome][] {
  const signed = [...outcomes.values()].filter(({ signatures }) => signatures.length > 0);
  const documents = new Set(signed.flatMap(documentKeysOf));
  const signedFiles = documents.union(new Set(signed.map(({ located }) => keyOf(located))));
  const holders = new Set([...outcomes.keys()].flatMap(({ file }) => holdersOf(file).map(keyOf)));
  const unreadable = unreadableSignatures(outcomes);

  return [...outcomes].flatMap(([job, outcome]): [Job, Outcome][] => {
    const key = keyOf(job.file);
    if (isReportedAtOnce(job, outcome) || !isWanted(job, outcome)) return [];
    if (documents.has(key)) return holdsSignatures(outcome) ? [[job, outcome]] : [];
    if (isTentative(job, outcome) && job.documents.every((document) => signedFiles.has(keyOf(document))))
      return [];
    if (outcome.verdict !== 'unsigned') return [[job, outcome]];
    if (holdersOf(job.file).some((holder) => documents.has(keyOf(holder)))) return [];
    const error = unreadable.get(key) ?? job.doubt;
    if (error) return [[job, { ...outcome, verdict: 'error', error }]];
    return holders.has(key) ? [] : [[job, outcome]];
  });
}

/** A signature that nobody asked about is dropped if it proves to be another document's. */
function isWanted({ besideOf, documents }: Job, outcome: Outcome): boolean {
  if (!besideOf || documents.length === 1) return true;
  const keys = documentKeysOf(outcome);
  return keys.length > 0 ? besideOf.some((document) => keys.includes(keyOf(document))) : !outcome.attached;
}

function documentKeysOf({ content, otherDocuments = [] }: Outcome): string[] {
  return content ? [content.located, ...otherDocuments].map(keyOf) : [];
}

/** A detached signature does not answer for the signatures in its document, even those that could not be read. */
function holdsSignatures(outcome: Outcome): boolean {
  if (outcome.signatures.length > 0 || outcome.inner) return true;
  return outcome.error?.code !== 'cms-not-signed' && !hidesNoSignature(outcome);
}

/**
 * Nobody asked about it, only the start of its name ties it to a file, and it does not match. That matters if the
 * file has no other signature.
 */
function isTentative({ besideOf, pairedBy }: Job, { content, error }: Outcome): boolean {
  return besideOf !== undefined && pairedBy === 'prefix' && !content && !error;
}

/** What to say of each document whose signature could not be read, by its key. */
function unreadableSignatures(outcomes: Map<Job, Outcome>): Map<string, Outcome['error']> {
  const errors = new Map<string, Outcome['error']>();
  for (const [{ file, documents, pairedBy }, { error, format, signatures }] of outcomes) {
    if (!error || signatures.length > 0 || pairedBy === 'user') continue;
    // An encrypted copy beside a document is no signature of it.
    if (!hasSignatureName(file.name) && (format !== 'cms' || error.code === 'cms-encrypted')) continue;
    const isDamaged = categoryOf(error.code) !== 'io' && error.code !== 'cms-encrypted';
    const code = isDamaged ? 'signature-beside-damaged' : 'signature-beside-unreadable';
    const about = toFailure(failure(code, { name: file.name, reason: noticeOf(error) }));
    for (const document of documents) errors.set(keyOf(document), about);
  }
  return errors;
}

/** The content is sound as far as can be seen, or is no signature, and nothing says that there is one in it. */
const OPAQUE: Failure['code'][] = [
  'cms-encrypted',
  'office-encrypted',
  'pdf-name-only',
  'zip-damaged',
  'zip-encrypted',
  'zip-method',
];

/**
 * Such content only earns a remark. Any other error may be a broken signature, and decides the verdict.
 * `derivedName` is what is left of a message's own name, and promises nothing: `a.p7m.p7m` may be signed once.
 */
export function hidesNoSignature({ located, error, mayBeSigned }: Outcome, derivedName?: string): boolean {
  if (error?.code === 'signature-file-unknown') return pathOf(located) === derivedName;
  return !error || mayBeSigned === false || OPAQUE.includes(error.code);
}
