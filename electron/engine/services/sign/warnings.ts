// What a user should know before signing. None of it stops them.
import type { Notice } from '../../../api/catalogue.ts';
import type { Criteria } from '../../../api/commands/verify.ts';
import { noticeOf } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import type { PdfDocument } from '../../pdf/document.ts';
import { mergeMaterial } from '../../pki/material.ts';
import type { Signer } from '../../pki/signer.ts';
import { canSign } from '../../pki/usage.ts';
import { validateCertificate } from '../../pki/validation/validate.ts';
import type { Context } from '../context.ts';
import { readBasis } from '../verify/basis.ts';

export async function warnOfCertificate(
  { certificate, chain }: Pick<Signer, 'certificate' | 'chain'>,
  { trust, offline }: Partial<Criteria>,
  context: Context,
): Promise<Notice[]> {
  const { notBefore, notAfter, fingerprint } = certificate;
  const now = context.now();
  const basis = readBasis({ trust, offline }, context);
  const material = mergeMaterial([basis.material, { certificates: chain }]);
  const { standings } = await validateCertificate(certificate, { moment: now }, { ...basis, material });
  return [
    now > notAfter && notice('sign-certificate-expired', { time: notAfter.toISOString() }),
    now < notBefore && notice('sign-certificate-early', { time: notBefore.toISOString() }),
    standings.get(fingerprint)?.status === 'revoked' && notice('sign-certificate-revoked'),
    !canSign(certificate) && notice('sign-certificate-unfit'),
  ].filter((warning) => warning !== false);
}

/** Only of what is wrong with the file itself: whom to trust is the reader's concern. */
export async function warnOfEarlierSignatures(document: PdfDocument, context: Context): Promise<Notice[]> {
  const { verifyPdf } = await import('../verify/pdf.ts');
  const basis = readBasis({ offline: true, revocation: 'off' }, context);
  const verifications = await verifyPdf(document, basis, { signal: context.signal });
  return verifications.flatMap(({ report: { field = '', intact, findings } }) => {
    const fault = findings.find(
      ({ check, severity }) => severity === 'error' && (check === 'content' || check === 'changes'),
    );
    if (fault) return notice('sign-earlier-faulty', { field, reason: noticeOf(fault) });
    return intact === false ? notice('sign-earlier-broken', { field }) : [];
  });
}
