// What each tab lists.
import type { CertificateView } from '../../electron/api/certificate.ts';
import type { KeptCertificate } from '../../electron/api/commands/certificates.ts';
import type { KeyView, TokenView } from '../../electron/api/key.ts';
import type { Icon, Tone } from '../common/look.ts';
import { formatDate, t } from '../text/index.ts';

export interface Entry<Subject> {
  id: string;
  icon: Icon;
  title: string;
  note: string;
  tags: ({ tone: Tone; text: string } | false | undefined)[];
  subject: Subject;
}

export function placeName(token: TokenView | undefined): string {
  return token ? t('key-on-token', { label: token.label }) : t('key-here');
}

export function untilNote({ notAfter }: CertificateView): string {
  return t('key-until', { date: formatDate(notAfter) });
}

export function expiredTag({ notAfter }: CertificateView): Entry<unknown>['tags'][number] {
  return new Date(notAfter) < new Date() && { tone: 'bad', text: t('key-expiry-expired') };
}

export function revokedTag(certificate: CertificateView | undefined): Entry<unknown>['tags'][number] {
  return certificate?.revoked && { tone: 'bad', text: t('certs-revoked') };
}

/** One certificate may be kept in several places. */
export function keptId({ certificate, token }: Pick<KeptCertificate, 'certificate' | 'token'>): string {
  return `${certificate.fingerprint} ${token?.uri ?? ''}`;
}

export function keyId({ id, label, certificate, token }: KeyView): string {
  return certificate ? keptId({ certificate, token }) : `${id} ${label} ${token?.uri ?? ''}`;
}

/** A name from a certificate, made fit to suggest as a file's. */
export function fileName(name: string, extension: string): string {
  const stem = name.replace(/[\p{C}\\/:*?"<>|]+/gu, ' ').replace(/^[\s.]+|(?<![\s.])[\s.]+$/g, '');
  return `${[...stem].slice(0, 80).join('') || 'certificate'}.${extension}`;
}
