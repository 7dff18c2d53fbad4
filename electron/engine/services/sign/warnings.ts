// What a user should know before signing. None of it stops them.
import type { Notice } from '../../../api/catalogue.ts';
import type { Criteria } from '../../../api/commands/verify.ts';
import { noticeOf } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import type { PdfDocument } from '../../pdf/document.ts';
import type { Stamp } from '../../pdf/drawing/stamp.ts';
import type { SignaturePlan } from '../../pdf/signing/plan.ts';
import { keyUsagePeriod } from '../../pki/certificate.ts';
import { mergeValidationData } from '../../pki/validation-data.ts';
import type { Signer } from '../../pki/signer.ts';
import { canSign } from '../../pki/usage.ts';
import { validateCertificate } from '../../pki/path/validate.ts';
import type { Context } from '../context.ts';
import { readValidationContext } from '../trust/validation-context.ts';

export async function warnOfCertificate(
  { certificate, chain }: Pick<Signer, 'certificate' | 'chain'>,
  { trust, offline }: Partial<Criteria>,
  context: Context,
): Promise<Notice[]> {
  const { notBefore, notAfter, fingerprint } = certificate;
  const key = keyUsagePeriod(certificate);
  const now = context.now();
  const validationContext = readValidationContext({ trust, offline }, context);
  const validationData = mergeValidationData([validationContext.validationData, { certificates: chain }]);
  const { statuses } = await validateCertificate(
    certificate,
    { moment: now },
    { ...validationContext, validationData },
  );
  // The register counts even where its authority is not trusted.
  const isRevoked =
    statuses.get(fingerprint)?.status === 'revoked' ||
    !!validationContext.officeRevocations?.has(certificate.serial);
  return [
    now > notAfter && notice('sign-certificate-expired', { time: notAfter.toISOString() }),
    now < notBefore && notice('sign-certificate-early', { time: notBefore.toISOString() }),
    !!key.notAfter &&
      now > key.notAfter &&
      notice('sign-key-period-ended', { time: key.notAfter.toISOString() }),
    !!key.notBefore &&
      now < key.notBefore &&
      notice('sign-key-period-early', { time: key.notBefore.toISOString() }),
    isRevoked && notice('sign-certificate-revoked'),
    !canSign(certificate) && notice('sign-certificate-unfit'),
  ].filter((warning) => warning !== false);
}

/** Only of what is wrong with the file itself: whom to trust is the reader's concern. */
export async function warnOfEarlierSignatures(document: PdfDocument, context: Context): Promise<Notice[]> {
  const { verifyPdf } = await import('../../formats/pdf/signatures.ts');
  const validationContext = readValidationContext({ offline: true, revocation: 'off' }, context);
  const verifications = await verifyPdf(document, validationContext, { signal: context.signal });
  return verifications.flatMap(({ report: { field = '', intact, findings } }) => {
    const fault = findings.find(
      ({ check, severity }) => severity === 'error' && (check === 'content' || check === 'changes'),
    );
    if (fault) return notice('sign-earlier-faulty', { field, reason: noticeOf(fault) });
    return intact === false ? notice('sign-earlier-broken', { field }) : [];
  });
}

/** Of what the verifier would say against earlier signatures once this one is there. */
export async function warnOfWorsening(
  document: PdfDocument,
  plan: SignaturePlan,
  stamp?: Stamp,
): Promise<Notice[]> {
  const { rehearse } = await import('../../pdf/signing/rehearsal.ts');
  // Fields that are drawn so that the stamp shows get a remark, which is no reason against signing.
  const serious = (await rehearse(document, plan, stamp)).filter(
    ({ finding }) => finding.verdict || !plan.redrawings?.length,
  );
  return serious
    .filter(({ field }, index) => field !== serious[index - 1]?.field)
    .map(({ field, finding }) => notice('sign-earlier-worsened', { field, reason: noticeOf(finding) }));
}
