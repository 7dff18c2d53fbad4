// Verifies files and folders: plans the jobs, runs them, and decides which outcomes are worth a report.
import type { CertificateSummary } from '../../../api/certificate.ts';
import type { VerifyEvent, VerifyInput } from '../../../api/commands/verify.ts';
import type { ChainLink, FileFacts, FileReport, Report, SignatureReport } from '../../../api/report.ts';
import type { Context } from '../context.ts';
import { readValidationContext, type UserValidationContext } from '../trust/validation-context.ts';
import type { FileMeasures, Outcome, VerifyOptions } from './file.ts';
import { keyOf, locate } from './located.ts';
import { planJobs, type Job } from './plan.ts';
import { runJobs } from './workers.ts';

export interface Plan {
  jobs: Job[];
  validationContext: UserValidationContext;
  options: VerifyOptions;
}

type Request = Partial<VerifyInput> & Pick<VerifyInput, 'files'>;

export async function verifyFiles(
  input: Request,
  context: Context,
  emit: (event: VerifyEvent) => void = () => {},
): Promise<Report> {
  return verifyPlanned(await planVerification(input, context), context, (event) => emit(event));
}

export async function planVerification(input: Request, context: Context): Promise<Plan> {
  const { pathOf } = context.files;
  return {
    validationContext: readValidationContext(input, context),
    jobs: await planJobs(input.files.map(pathOf), input.content && pathOf(input.content)),
    options: { pdfPassword: input.pdfPassword, include: input.include ?? [] },
  };
}

/** An event that has a report comes with its job. */
export async function verifyPlanned(
  { jobs, validationContext, options }: Plan,
  context: Context,
  emit: (event: VerifyEvent, job?: Job) => void,
): Promise<Report> {
  const { signal } = context;
  const progress = { done: 0, total: jobs.length };
  const reports = new Map<Job, FileReport>();
  const outcomes = new Map<Job, Outcome>();

  function publish(job: Job, { located, content, ...outcome }: Outcome): void {
    const report = {
      ...factsOf({ located }, context),
      ...outcome,
      content: content && factsOf(content, context),
    };
    reports.set(job, report);
    emit({ ...progress, report }, job);
  }

  emit({ ...progress });
  await runJobs(jobs, {
    validationContext,
    signal,
    options,
    finish(job, outcome) {
      progress.done++;
      outcomes.set(job, outcome);
      // Whether a signature beside it speaks for a file that has none is known only at the end.
      if (outcome.signatures.length > 0 && isWanted(job, outcome)) publish(job, outcome);
      else emit({ ...progress });
    },
  });

  const isSpokenFor = spokenFor(outcomes, jobs);
  for (const [job, outcome] of outcomes) {
    if (outcome.signatures.length === 0 && isWanted(job, outcome) && !isSpokenFor(outcome))
      publish(job, outcome);
  }

  const ordered = jobs.flatMap((job) => reports.get(job) ?? []);
  return {
    files: ordered,
    validatedAt: validationContext.at.toISOString(),
    revocation: validationContext.revocation,
    offline: validationContext.fetching.offline,
    anchors: anchorsOf(ordered),
  };
}

/** A signature that was only guessed to belong to a document is dropped if it belongs to another. */
function isWanted({ besideOf, documents }: Job, { content }: Outcome): boolean {
  if (!besideOf || documents.length === 1) return true;
  return content !== undefined && besideOf.some((document) => keyOf(document) === keyOf(content.located));
}

/** A file without signatures needs no report of its own if a detached one is about it, or it only holds others. */
function spokenFor(outcomes: Map<Job, Outcome>, jobs: Job[]): (outcome: Outcome) => boolean {
  const signed = [...outcomes.values()].filter(({ signatures }) => signatures.length > 0);
  const documents = new Set(signed.flatMap(({ content }) => (content ? keyOf(content.located) : [])));
  const containers = new Set(jobs.flatMap(({ file }) => (file.member ? keyOf(locate(file.path)) : [])));
  return ({ located, verdict }) => {
    if (documents.has(keyOf(located))) return true;
    return (
      verdict === 'unsigned' && (containers.has(keyOf(located)) || documents.has(keyOf(locate(located.path))))
    );
  };
}

function factsOf({ located: { path, member }, ...measures }: FileMeasures, { files }: Context): FileFacts {
  return {
    path: member ? `${path}/${member.name}` : path,
    file: files.refer(path),
    member: member?.name,
    ...measures,
  };
}

/** The trusted certificates at which the chains of these files end. */
export function anchorsOf(files: FileReport[]): CertificateSummary[] {
  const chainsOf = ({ chain, timestamps, countersignatures }: SignatureReport): ChainLink[] => [
    ...chain,
    ...[...timestamps, ...countersignatures].flatMap(chainsOf),
  ];
  const links = files
    .flatMap(({ signatures }) => signatures.flatMap(chainsOf))
    .filter(({ anchor }) => anchor);
  const distinct = new Map(links.map((link) => [link.fingerprint, link]));
  return [...distinct.values()].map(({ anchor, failing, revocation, ...summary }) => summary);
}
