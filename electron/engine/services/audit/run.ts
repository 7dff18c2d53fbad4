// Runs an audit, and checks one of its files again.
import { isDeepStrictEqual } from 'node:util';
import type { AuditEvent, AuditRow, AuditTerms, Supplement } from '../../../api/commands/audit.ts';
import { failure } from '../../../api/errors.ts';
import { openFile } from '../../io/source.ts';
import { listZip } from '../../io/zip.ts';
import type { Context } from '../context.ts';
import { createIssuerFetcher } from '../../trust/issuer-fetcher.ts';
import { createFetcher } from '../../trust/revocation-fetcher.ts';
import { trustStateOf } from '../trust/state.ts';
import type { Job } from '../verify/plan.ts';
import { planVerification, verifyPlanned } from '../verify/run.ts';
import { Audit, rowKey, supplemented, type AuditInput } from './audit.ts';
import { AUDITS } from './cache.ts';

/** Rows travel in batches, so that the window redraws a few times a second however fast they come. */
const EVENT_INTERVAL_MS = 150;

export async function runAudit(
  input: AuditInput,
  context: Context,
  emit: (event: AuditEvent) => void,
): Promise<AuditTerms> {
  const trustState = trustStateOf(context.home);
  const planned = await planVerification({ ...input, include: ['hashes', 'certificates'] }, context);
  if (planned.jobs.length === 0) throw failure('nothing-to-verify');
  const audit = new Audit(
    input,
    { ...planned, jobs: arrange(planned.jobs, input, context) },
    context.files,
    trustState,
  );
  context.use(AUDITS).add(audit);

  const rows: AuditRow[] = [];
  let done = 0;
  const tell = (): void =>
    emit({ done, total: planned.jobs.length, terms: audit.terms, rows: rows.splice(0) });
  const timer = setInterval(tell, EVENT_INTERVAL_MS);
  try {
    tell();
    await verifyPlanned(audit.plan, context, (event, job) => {
      done = event.done;
      if (job && event.report) rows.push(audit.record(job, event.report));
    });
    audit.isComplete = true;
    return audit.terms;
  } finally {
    clearInterval(timer);
    tell();
  }
}

function arrange(jobs: Job[], { supplements, first }: AuditInput, context: Context): Job[] {
  const byKey = new Map(supplements.map((supplement) => [supplement.key, supplement]));
  const arranged: Job[] = [];
  for (const job of jobs) {
    const key = rowKey(job);
    const supplement = byKey.get(key);
    const ready = supplement ? supplemented(job, supplement, context) : job;
    if (key === first) arranged.unshift(ready);
    else arranged.push(ready);
  }
  return arranged;
}

/** The moment, the anchors and the options stay the audit's, so that its report can state them once. */
export async function recheck(audit: Audit, supplement: Supplement, context: Context): Promise<AuditRow> {
  const job = { ...supplemented(audit.entry(supplement.key).job, supplement, context), besideOf: undefined };
  await assertMembersInPlace(job);
  const { validationContext } = audit.plan;
  const fetching = { ...validationContext.fetching, signal: context.signal };
  const [fetcher, issuerFetcher] = [
    createFetcher(fetching),
    fetching.issuers ? createIssuerFetcher(fetching) : undefined,
  ];
  const report = await verifyPlanned(
    { ...audit.plan, jobs: [job], validationContext: { ...validationContext, fetcher, issuerFetcher } },
    context,
    () => {},
  );
  const [file] = report.files;
  if (!file) throw failure('audit-gone');
  return audit.record(job, file);
}

/** A member is found by its offset, which a ZIP file that was packed anew no longer has. */
async function assertMembersInPlace({ file, documents }: Job): Promise<void> {
  if (file.members.length === 0) return;
  using zip = openFile(file.path);
  const listed = await listZip(zip);
  for (const {
    members: [outermost],
    path,
  } of [file, ...documents]) {
    if (outermost && !listed.some((one) => isDeepStrictEqual(one, outermost)))
      throw failure('file-changed', { path });
  }
}
