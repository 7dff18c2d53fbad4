// What signing needs of a format, and gives to it.
import type { Language, Notice } from '../../api/catalogue.ts';
import type { CertificateSummary } from '../../api/certificate.ts';
import type { SignJob, StampLook } from '../../api/commands/sign.ts';
import { failure } from '../../api/errors.ts';
import { notice } from '../../api/messages/index.ts';
import type { Content, FileSource, Watch } from '../io/source.ts';
import type { PdfDocument } from '../pdf/document.ts';
import type { Stamp } from '../pdf/drawing/stamp.ts';
import type { SignaturePlan } from '../pdf/signing/plan.ts';
import type { Signer } from '../pki/signer.ts';
import type { Extending } from './extending.ts';

export interface StampFacts extends Pick<StampLook, 'reason' | 'location'> {
  signer: CertificateSummary;
  time?: Date;
}

export type StampMaker = (facts: StampFacts) => Stamp;

/** What all the files of a batch are signed with. */
export interface Signing {
  job: SignJob;
  signer: Signer;
  makeStamp: StampMaker;
  /** Absent for level B. */
  extending?: Extending;
  language: Language;
  now(): Date;
  watch: Watch;
}

/** All that is decided about a file before a key is needed. */
export interface SigningPlan {
  warnings: Notice[];
  pdf?: { document: PdfDocument; plan: SignaturePlan };
  sign(signing: Signing): Promise<Content>;
}

/** A PDF is left in `opened` as soon as it is read, so that it can be described even if it is then refused. */
export type SigningPlanner = (
  source: FileSource,
  job: SignJob,
  opened: { document?: PdfDocument },
) => SigningPlan | Promise<SigningPlan>;

/** For the formats that sign any file as it is, and have no use for the options of a PDF. */
export function planWithoutPdf(job: SignJob, sign: SigningPlan['sign']): SigningPlan {
  if (job.certify || job.lock || job.field) throw failure('sign-needs-pdf');
  const { stamp, reason, location, contact } = job;
  const hasUnused = (stamp && stamp.kind !== 'none') || reason || location || contact;
  return { warnings: hasUnused ? [notice('sign-no-stamp')] : [], sign };
}
