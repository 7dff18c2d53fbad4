// Who stands behind a certificate, for every place that names a signer.
import type { Notice } from './catalogue.ts';
import type { CertificateSummary } from './certificate.ts';

export const IDENTIFIERS = ['inn', 'innLe', 'ogrn', 'ogrnip', 'snils'] as const;

/** The person, where the certificate's name does not tell: a company's has the company there. */
export function personBehind({ name, person }: CertificateSummary): string | undefined {
  const wordsOf = (text: string): string[] => text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const named = wordsOf(name);
  return wordsOf(person ?? '').every((word) => named.includes(word)) ? undefined : person;
}

/** The person and their title, as far as the name leaves them unsaid. */
export function personAndTitle(signer: CertificateSummary): string {
  return [personBehind(signer), signer.title].filter(Boolean).join(', ');
}

export function identifiersOf(signer: CertificateSummary): Notice[] {
  return IDENTIFIERS.flatMap((kind) => {
    const number = signer[kind];
    return number ? { code: `identifier-${kind}`, params: { number } } : [];
  });
}

/** When its owner must stop signing with it. */
export function signsUntil({ keyNotAfter, notAfter }: CertificateSummary): string {
  return keyNotAfter ?? notAfter;
}
