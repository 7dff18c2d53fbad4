// Issues certificates (RFC 5280 §4) of two profiles: a person's and a root authority's.
import { hash, randomBytes } from 'node:crypto';
import type { Integer } from 'asn1js';
import type { Extension } from 'pkijs';
import { parse } from '../../asn1/element.ts';
import { libraries, octetString } from '../../asn1/libraries.ts';
import type { PublicKey } from '../../crypto/public-key.ts';
import type { SigningKey } from '../../crypto/signatures.ts';
import { readCertificate, type Certificate } from '../certificate.ts';
import { CERTIFICATE_EXTENSIONS } from '../extensions.ts';
import type { Name } from '../name.ts';
import type { Signer } from '../signer.ts';
import {
  authorityKeyId,
  extension,
  GeneralNameType,
  keyUsage,
  nameOf,
  personalExtensions,
  publicKeyInfo,
  sign,
  timeOf,
} from './parts.ts';
import type { CertificationRequest } from './request.ts';

export interface Validity {
  notBefore: Date;
  notAfter: Date;
}

interface Draft extends Validity {
  subject: Name;
  issuer: Name;
  publicKey: PublicKey;
  extensions: Extension[];
}

/** As it is encoded. */
const VERSION_3 = 2;
export const DAY = 24 * 60 * 60 * 1000;
/** So that a colleague whose clock is a little behind can use a certificate at once. */
const CLOCK_SKEW = 5 * 60 * 1000;

export function validFor(days: number, now: Date): Validity {
  return { notBefore: new Date(now.getTime() - CLOCK_SKEW), notAfter: new Date(now.getTime() + days * DAY) };
}

/** The extensions are the authority's choice: of those that the request asks for, only addresses are taken. */
export function issueToPerson(
  { subject, publicKey, emails }: CertificationRequest,
  authority: Signer,
  options: Validity & { crlUrl?: string },
): Promise<Certificate> {
  const extensions = [
    basicConstraints({ authority: false }),
    ...personalExtensions(publicKey, emails),
    ...authorityKeyId(authority.certificate),
    ...(options.crlUrl === undefined ? [] : [distributionPoint(options.crlUrl)]),
  ];
  return issue(
    { ...options, subject, issuer: authority.certificate.subject, publicKey, extensions },
    authority.key,
  );
}

/** A self-signed certificate. A person's cannot issue others, so trusting it trusts that one key alone. */
export function issueToSelf(
  profile: 'person' | 'authority',
  subject: Name,
  key: SigningKey,
  validity: Validity,
): Promise<Certificate> {
  const { publicKey } = key;
  const authority = profile === 'authority';
  const purposes = authority ? [keyUsage(['keyCertSign', 'cRLSign'])] : personalExtensions(publicKey, []);
  const extensions = [basicConstraints({ authority }), ...purposes];
  return issue({ ...validity, subject, issuer: subject, publicKey, extensions }, key);
}

async function issue(draft: Draft, key: SigningKey): Promise<Certificate> {
  const { pkijs } = libraries();
  const certificate = new pkijs.Certificate({
    version: VERSION_3,
    serialNumber: randomSerial(),
    issuer: nameOf(draft.issuer),
    notBefore: timeOf(draft.notBefore),
    notAfter: timeOf(draft.notAfter),
    subject: nameOf(draft.subject),
    subjectPublicKeyInfo: publicKeyInfo(draft.publicKey),
    extensions: [...draft.extensions, subjectKeyId(draft.publicKey)],
  });
  return readCertificate(await sign(certificate, key));
}

/** Positive, and always sixteen octets. */
function randomSerial(): Integer {
  const { asn1js } = libraries();
  const serial = randomBytes(16);
  serial[0] = 0x40 | (serial.readUInt8(0) & 0x3f);
  return new asn1js.Integer({ valueHex: serial });
}

/** The office authority issues to people only, so no authority may stand below it. */
function basicConstraints({ authority }: { authority: boolean }): Extension {
  const { pkijs } = libraries();
  const value = new pkijs.BasicConstraints(authority ? { cA: true, pathLenConstraint: 0 } : {});
  return extension(CERTIFICATE_EXTENSIONS.basicConstraints, value.toSchema(), { critical: true });
}

/** RFC 5280 §4.2.1.2, method 1. */
function subjectKeyId({ spki }: PublicKey): Extension {
  const fields = parse(spki).fields();
  fields.next();
  const id = hash('sha1', fields.next().bitOctets(), 'buffer');
  return extension(CERTIFICATE_EXTENSIONS.subjectKeyIdentifier, octetString(id));
}

function distributionPoint(url: string): Extension {
  const { pkijs } = libraries();
  const name = new pkijs.GeneralName({ type: GeneralNameType.uri, value: url });
  const distributionPoints = [new pkijs.DistributionPoint({ distributionPoint: [name] })];
  const value = new pkijs.CRLDistributionPoints({ distributionPoints });
  return extension(CERTIFICATE_EXTENSIONS.cRLDistributionPoints, value.toSchema());
}
