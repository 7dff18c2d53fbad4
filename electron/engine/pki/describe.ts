// A certificate in the form that the window and the command show.
import { hash } from 'node:crypto';
import type { Notice } from '../../api/catalogue.ts';
import type { CertificateSummary, CertificateView, NameField, RussianFields } from '../../api/certificate.ts';
import { unlessRefused } from '../../api/errors.ts';
import { notice } from '../../api/messages/index.ts';
import { readPublicKey } from '../crypto/public-key.ts';
import { readScheme } from '../crypto/signatures.ts';
import {
  emailsOf,
  isAuthority,
  isPractice,
  isSelfIssued,
  keyUsagePeriod,
  ownerName,
  serialHex,
  type Certificate,
} from './certificate.ts';
import { describeExtensions, purposeName, toolClassOf } from './describe-extensions.ts';
import {
  attributeLabel,
  attributeValue,
  attributeValues,
  displayName,
  formatName,
  type Name,
} from './name.ts';
import { canEncrypt, canSign } from './usage.ts';

export function summarise(certificate: Certificate): CertificateSummary {
  const { subject } = certificate;
  const person = [attributeValue(subject, 'SN'), ...attributeValues(subject, 'GN')].filter(Boolean).join(' ');
  return {
    name: ownerName(certificate),
    fingerprint: certificate.fingerprint,
    organisation: attributeValue(subject, 'O'),
    person: person || undefined,
    title: attributeValue(subject, 'title'),
    ...identifiersIn(subject),
    issuerName: displayName(certificate.issuer),
    serialNumber: serialHex(certificate),
    notBefore: certificate.notBefore.toISOString(),
    notAfter: certificate.notAfter.toISOString(),
    keyNotAfter: keyUsagePeriod(certificate).notAfter?.toISOString(),
    practice: isPractice(certificate),
  };
}

export function describeCertificate(certificate: Certificate): CertificateView {
  const { subject, issuer, keyAlgorithm, signed } = certificate;
  const key = unlessRefused(() => readPublicKey(certificate.spki));
  const scheme = unlessRefused(() => readScheme(signed.algorithm));
  return {
    ...summarise(certificate),
    subject: formatName(subject),
    issuer: formatName(issuer),
    subjectFields: fieldsOf(subject),
    issuerFields: fieldsOf(issuer),
    position: attributeValue(subject, 'title'),
    emails: emailsOf(certificate),
    russian: russianFields(certificate),
    version: certificate.version,
    authority: isAuthority(certificate),
    selfIssued: isSelfIssued(certificate),
    canSign: canSign(certificate),
    canEncrypt: canEncrypt(certificate),
    purposes: purposesOf(certificate),
    key: {
      oid: keyAlgorithm.oid,
      title: key?.title ?? keyAlgorithm.oid,
      family: key?.family,
      bits: key?.bits,
    },
    signatureAlgorithm: { oid: signed.algorithm.oid, title: scheme?.title ?? signed.algorithm.oid },
    extensions: describeExtensions(certificate.extensions),
    sha1: hash('sha1', certificate.der, 'hex'),
    der: certificate.der.toString('base64'),
  };
}

function fieldsOf({ attributes }: Name): NameField[] {
  return attributes.map(({ oid, value }) => ({ oid, label: attributeLabel(oid), value }));
}

function identifiersIn(subject: Name): Pick<RussianFields, 'inn' | 'innLe' | 'ogrn' | 'ogrnip' | 'snils'> {
  return {
    inn: attributeValue(subject, 'INN'),
    innLe: attributeValue(subject, 'INNLE'),
    ogrn: attributeValue(subject, 'OGRN'),
    ogrnip: attributeValue(subject, 'OGRNIP'),
    snils: attributeValue(subject, 'SNILS'),
  };
}

function russianFields({ subject, extensions }: Certificate): RussianFields {
  const toolClasses = (extensions.certificatePolicies ?? []).flatMap((policy) => toolClassOf(policy) ?? []);
  return {
    ...identifiersIn(subject),
    subjectSignTool: extensions.subjectSignTool,
    issuerSignTool: extensions.issuerSignTool,
    toolClasses: toolClasses.length > 0 ? toolClasses : undefined,
    identificationKind: extensions.identificationKind,
  };
}

const PURPOSE_PHRASES = {
  clientAuth: 'purpose-logging-in',
  codeSigning: 'purpose-code',
  emailProtection: 'purpose-mail',
  ocspSigning: 'purpose-ocsp',
  serverAuth: 'purpose-server',
  timeStamping: 'purpose-timestamps',
} as const;

function purposesOf(certificate: Certificate): Notice[] {
  const { keyUsage, extKeyUsage = [] } = certificate.extensions;
  const named = extKeyUsage.map(purposeName);
  const issues = isAuthority(certificate) && (keyUsage?.includes('keyCertSign') ?? true);
  return [
    canSign(certificate) && notice('purpose-signing'),
    canEncrypt(certificate) && notice('purpose-encryption'),
    issues && notice('purpose-issuing'),
    (keyUsage?.includes('cRLSign') ?? issues) && notice('purpose-revoking'),
    ...Object.entries(PURPOSE_PHRASES).map(([purpose, code]) => named.includes(purpose) && notice(code)),
    // `purposeName` gives back the OID of a purpose that it does not know.
    ...extKeyUsage.map((oid) => named.includes(oid) && notice('purpose-other', { oid })),
  ].filter((purpose) => purpose !== false);
}
