// Verifies files and folders: plans the jobs, runs them, and decides which outcomes are worth a report.
import type { CertificateSummary } from '../../../api/certificate.ts';
import type { VerifyEvent, VerifyInput } from '../../../api/commands/verify.ts';
import {
  allSignatures,
  type ChainLink,
  type FileFacts,
  type FileReport,
  type Report,
  type SignatureReport,
} from '../../../api/report.ts';
import { memberNameOf, pathOf } from '../../containers/located.ts';
import type { Context } from '../context.ts';
import { readValidationContext, type UserValidationContext } from '../trust/validation-context.ts';
import type { VerifyOptions } from './file.ts';
import { isReportedAtOnce, remainingReports, type FileMeasures, type Outcome } from './outcomes.ts';
import { planPaths, type Job } from './plan.ts';
import { findPowersBeside, type PowersBeside } from './powers-beside.ts';
import { powerJudge } from './powers.ts';
import { runJobs } from './workers.ts';

export interface Plan {
  jobs: Job[];
  validationContext: UserValidationContext;
  options: VerifyOptions;
  powers: PowersBeside;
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
  const { files, signal } = context;
  const validationContext = readValidationContext(input, context);
  const jobs = await planPaths(input.files.map(files.pathOf), {
    content: input.content && files.pathOf(input.content),
    signal,
  });
  return {
    validationContext,
    jobs,
    powers: await findPowersBeside(jobs, { validationContext, watch: { signal } }),
    options: { pdfPassword: input.pdfPassword, include: input.include ?? [] },
  };
}

/** An event that has a report comes with its job. */
export async function verifyPlanned(
  { jobs, validationContext, options, powers }: Plan,
  context: Context,
  emit: (event: VerifyEvent, job?: Job) => void,
): Promise<Report> {
  const { signal } = context;
  const withPowers = powerJudge(powers, context.home, { validationContext, watch: { signal } });
  const progress = { done: 0, total: jobs.length };
  const reports = new Map<Job, FileReport>();
  const outcomes = new Map<Job, Outcome>();

  function publish(job: Job, { located, content, otherDocuments, mayBeSigned, ...outcome }: Outcome): void {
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
    async finish(job, verified) {
      const outcome = await withPowers(verified);
      progress.done++;
      outcomes.set(job, outcome);
      // Whether a signature beside it speaks for a file that has none is known only at the end.
      if (isReportedAtOnce(job, outcome)) publish(job, outcome);
      else emit({ ...progress });
    },
  });

  for (const [job, outcome] of remainingReports(outcomes)) publish(job, outcome);

  const ordered = jobs.flatMap((job) => reports.get(job) ?? []);
  return {
    files: ordered,
    validatedAt: validationContext.at.toISOString(),
    revocation: validationContext.revocation,
    offline: validationContext.fetching.offline,
    anchors: anchorsOf(ordered),
  };
}

function factsOf({ located, ...measures }: FileMeasures, { files }: Context): FileFacts {
  return {
    path: pathOf(located),
    file: files.refer(located.path),
    member: memberNameOf(located),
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
    .flatMap(allSignatures)
    .flatMap(chainsOf)
    .filter(({ anchor }) => anchor);
  const distinct = new Map(links.map((link) => [link.fingerprint, link]));
  return [...distinct.values()].map(({ anchor, failing, revocation, ...summary }) => summary);
}
