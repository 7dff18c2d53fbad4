// One verification, kept for as long as the window shows it.
import { hash, randomUUID } from 'node:crypto';
import { basename, dirname, relative } from 'node:path';
import type { CertificateView } from '../../../api/certificate.ts';
import {
  withoutChosenOriginals,
  type AuditRow,
  type AuditTerms,
  type Supplement,
} from '../../../api/commands/audit.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { failure, noticeOf } from '../../../api/errors.ts';
import { chiefReason, type FileFacts, type FileReport, type Report } from '../../../api/report.ts';
import type { Context, FileAccess } from '../context.ts';
import { keyOf, locate } from '../../containers/located.ts';
import type { Job } from '../verify/plan.ts';
import { anchorsOf, type Plan } from '../verify/run.ts';

export type AuditInput = CheckedInput<'audit.run'>;

export interface Entry {
  job: Job;
  report: FileReport;
  row: AuditRow;
}

export function rowKey({ file }: Job): string {
  return hash('sha256', keyOf(file), 'base64url').slice(0, 22);
}

export function supplemented(job: Job, { content, pdfPassword }: Supplement, { files }: Context): Job {
  const given = content && {
    documents: [locate(files.pathOf(content))],
    pairedBy: 'user' as const,
    besideOf: undefined,
  };
  return { ...job, ...given, pdfPassword };
}

export class Audit {
  readonly input: AuditInput;
  readonly plan: Plan;
  readonly terms: AuditTerms;
  /** As it was when the audit began. */
  readonly trustState: string;
  isComplete = false;
  readonly #files: FileAccess;
  readonly #entries = new Map<string, Entry>();
  /** Thousands of files share a few certificates. */
  readonly #certificates = new Map<string, CertificateView>();
  /** The folders of what was chosen. */
  readonly #bases: Set<string>;

  constructor(input: AuditInput, plan: Plan, files: FileAccess, trustState: string) {
    const { at, revocation, fetching } = plan.validationContext;
    this.input = input;
    this.plan = plan;
    this.trustState = trustState;
    this.terms = { id: randomUUID(), validatedAt: at.toISOString(), revocation, offline: fetching.offline };
    this.#files = files;
    this.#bases = new Set(input.files.map((file) => dirname(files.pathOf(file))));
  }

  /** Those that were planned, and those that were run again with more. */
  get jobs(): Job[] {
    return [...this.plan.jobs, ...this.#entries.values().map(({ job }) => job)];
  }

  entry(key: string): Entry {
    const entry = this.#entries.get(key);
    if (!entry) throw failure('audit-gone');
    return entry;
  }

  record(job: Job, given: FileReport): AuditRow {
    const { certificates = {} } = given;
    for (const [fingerprint, view] of Object.entries(certificates)) {
      certificates[fingerprint] = this.#certificates.get(fingerprint) ?? view;
      this.#certificates.set(fingerprint, certificates[fingerprint]);
    }
    const report = { ...this.#named(given), content: given.content && this.#named(given.content) };
    const key = rowKey(job);
    const row = rowOf(key, job, report);
    this.#entries.set(key, { job, report, row });
    return row;
  }

  toReport(): Report {
    if (!this.isComplete) throw failure('audit-unfinished');
    const { validatedAt, revocation, offline } = this.terms;
    const byPath = new Intl.Collator('ru', { numeric: true });
    const files = withoutChosenOriginals([...this.#entries.values()].map(({ row }) => row))
      .map(({ key }) => ({ ...this.entry(key).report, certificates: undefined }))
      .sort((one, other) => byPath.compare(one.path, other.path));
    return { files, validatedAt, revocation, offline, anchors: anchorsOf(files) };
  }

  /** A report goes to other people, to whom the folders above what was chosen mean nothing. */
  #named<Facts extends FileFacts>(facts: Facts): Facts {
    const path = this.#files.pathOf(facts.file);
    let shown = basename(path);
    for (let inner = path; dirname(inner) !== inner; inner = dirname(inner)) {
      if (this.#bases.has(dirname(inner))) shown = relative(dirname(inner), path);
    }
    return { ...facts, path: facts.member === undefined ? shown : `${shown}/${facts.member}` };
  }
}

function rowOf(key: string, { pairedBy }: Job, report: FileReport): AuditRow {
  const { path, verdict, signatures } = report;
  const people = signatures.filter(({ kind }) => kind === 'signature');
  const shown = people.length > 0 ? people : signatures;
  const latest = shown.at(-1);
  const reason = chiefReason(report);
  const isMatched = pairedBy === 'user' && signatures.some(({ intact }) => intact);
  return {
    key,
    unsignedHash: verdict === 'unsigned' ? report.sha256 : undefined,
    originalHash: isMatched ? report.content?.sha256 : undefined,
    path,
    verdict,
    reason: reason && noticeOf(reason),
    signers: [...new Set(shown.map(({ signer }) => signer?.name ?? ''))],
    practice: shown.some(({ signer }) => signer?.practice),
    time: latest?.provenTime ?? latest?.claimedTime ?? latest?.statedTime,
  };
}
