// Signs a PDF (PAdES), by appending a revision.
import type { Notice } from '../../../api/catalogue.ts';
import type { SignJob } from '../../../api/commands/sign.ts';
import { notice, translate } from '../../../api/messages/index.ts';
import { estimateSignatureSize, signContent } from '../../cms/sign.ts';
import { encodeSignedData, type SignedData } from '../../cms/signed-data.ts';
import { collect, fleetingChunks, type ByteSource, type Content } from '../../io/source.ts';
import { openPdf, type PdfDocument } from '../../pdf/document.ts';
import { formOf } from '../../pdf/fields.ts';
import { completePlan } from '../../pdf/signing/complete-plan.ts';
import { describePdf, planSignature } from '../../pdf/signing/plan.ts';
import { appendSignature } from '../../pdf/signing/sign.ts';
import { summarise } from '../../pki/describe.ts';
import { TIMESTAMP_ROOM } from '../extending.ts';
import type { Signing, SigningPlan } from '../signing.ts';

type PlannedPdf = NonNullable<SigningPlan['pdf']>;

export async function plan(
  source: ByteSource,
  job: SignJob,
  opened: { document?: PdfDocument },
): Promise<SigningPlan> {
  const document = openPdf(source, { password: job.pdfPassword });
  opened.document = document;
  const pdf = { document, plan: await completePlan(document, planSignature(document, job)) };
  return { pdf, warnings: warnOfPlan(job, pdf), sign: (signing) => signPdf(pdf, signing) };
}

export async function signPdf({ document, plan }: PlannedPdf, signing: Signing): Promise<Content> {
  const { job, signer, makeStamp, extending, watch } = signing;
  const { reason, location, contact } = job;
  const scheme = plan.seedValues?.schemeFor(signer.certificate, signer.chain);
  const summary = summarise(signer.certificate);
  const time = signing.now();
  const details = {
    time,
    name: summary.name,
    description: translate(notice('stamp-description', { name: summary.name }), signing.language),
    reason,
    location,
    contact,
    stamp: plan.site && makeStamp({ signer: summary, time, reason, location }),
  };
  const signed = await appendSignature(document, plan, details, {
    size: estimateSignatureSize(signer) + (extending ? TIMESTAMP_ROOM : 0),
    async signValue(signedBytes) {
      const message = await withTimestamp(await signContent(signedBytes, signer, { scheme, watch }), signing);
      return collect(encodeSignedData(message).bytes());
    },
  });
  return fleetingChunks(await atLevel(signed, signing), { signal: watch.signal });
}

/** Only the time-stamp goes inside the signature. */
async function withTimestamp(message: SignedData, { extending }: Signing): Promise<SignedData> {
  return extending ? (await import('../cms/extend.ts')).stampSigners(message, extending) : message;
}

async function atLevel(signed: ByteSource, { job, extending }: Signing): Promise<ByteSource> {
  if (!extending || extending.level === 'T') return signed;
  const { extendPdf } = await import('./extend.ts');
  return extendPdf(signed, { password: job.pdfPassword, lastOnly: true }, extending);
}

function warnOfPlan({ field, level }: SignJob, { document, plan }: PlannedPdf): Notice[] {
  const mayBeMistyped = field !== undefined && !plan.field && describePdf(document).emptyFields.length > 0;
  const isCertified = plan.earlier.some(({ certifies }) => certifies !== undefined);
  return [
    mayBeMistyped && notice('sign-field-new', { field }),
    isCertified && !plan.field && plan.site !== undefined && notice('sign-stamp-after-certifying'),
    plan.site !== undefined &&
      plan.stampAtRisk !== undefined &&
      notice(`sign-stamp-at-risk-${plan.stampAtRisk}`),
    plan.certify === 1 && (level === 'LT' || level === 'LTA') && notice('sign-certify-long-term'),
    isDynamicXfa(document) && notice('sign-dynamic-xfa'),
    plan.room === 'unknown' && notice('sign-stamp-blind'),
    plan.room === 'crowded' && notice('sign-stamp-crowded'),
  ].filter((warning) => warning !== false);
}

/** Its pages are only a placeholder: a viewer that knows XFA builds the real ones from the form's template. */
function isDynamicXfa({ latest }: PdfDocument): boolean {
  return latest.resolve(latest.catalog.get('NeedsRendering')) === true && formOf(latest)?.has('XFA') === true;
}
