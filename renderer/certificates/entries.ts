// What each tab lists.
import type { CertificateView } from '../../electron/api/certificate.ts';
import type { KeyView } from '../../electron/api/key.ts';
import type { Icon, Tone } from '../common/look.ts';
import { placeId, type Place } from '../common/places.ts';
import { formatDate, t } from '../text/index.ts';

export interface Entry<Subject> {
  id: string;
  icon: Icon;
  title: string;
  note: string;
  tags: ({ tone: Tone; text: string } | false | undefined)[];
  subject: Subject;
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
export function keptId(kept: Place & { certificate: CertificateView }): string {
  return `${kept.certificate.fingerprint} ${placeId(kept)}`;
}

export function keyId(key: KeyView): string {
  const { id, label, certificate } = key;
  return certificate ? keptId({ ...key, certificate }) : `${id} ${label} ${placeId(key)}`;
}

/** A name from a certificate, made fit to suggest as a file's. */
export function fileName(name: string, extension: string): string {
  const stem = name.replace(/[\p{C}\\/:*?"<>|]+/gu, ' ').replace(/^[\s.]+|(?<![\s.])[\s.]+$/g, '');
  return `${[...stem].slice(0, 80).join('') || 'certificate'}.${extension}`;
}
