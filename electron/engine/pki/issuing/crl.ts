// Issues certificate revocation lists (RFC 5280 §5).
import type { RevokedCertificate } from 'pkijs';
import { libraries } from '../../asn1/libraries.ts';
import { CRL_EXTENSIONS, ENTRY_EXTENSIONS } from '../crl.ts';
import type { Signer } from '../signer.ts';
import { authorityKeyId, extension, nameOf, sign, timeOf } from './parts.ts';

/** As it is encoded. */
const VERSION_2 = 1;

export interface Revoked {
  serial: bigint;
  time: Date;
  /** CRLReason. Zero, "unspecified", is left out as §5.3.1 asks. */
  reason: number;
}

export interface CrlDraft {
  number: number;
  thisUpdate: Date;
  nextUpdate: Date;
  revoked: Revoked[];
}

export function issueCrl(
  { number, thisUpdate, nextUpdate, revoked }: CrlDraft,
  { certificate, key }: Signer,
): Promise<Buffer> {
  const { asn1js, pkijs } = libraries();
  const extensions = [
    ...authorityKeyId(certificate),
    extension(CRL_EXTENSIONS.cRLNumber, new asn1js.Integer({ value: number })),
  ];
  const crl = new pkijs.CertificateRevocationList({
    version: VERSION_2,
    issuer: nameOf(certificate.subject),
    thisUpdate: timeOf(thisUpdate),
    nextUpdate: timeOf(nextUpdate),
    crlExtensions: new pkijs.Extensions({ extensions }),
  });
  if (revoked.length > 0) crl.revokedCertificates = revoked.map(entryFor);
  return sign(crl, key);
}

function entryFor({ serial, time, reason }: Revoked): RevokedCertificate {
  const { asn1js, pkijs } = libraries();
  const entry = new pkijs.RevokedCertificate({
    userCertificate: asn1js.Integer.fromBigInt(serial),
    revocationDate: timeOf(time),
  });
  if (reason === 0) return entry;
  const reasonCode = extension(ENTRY_EXTENSIONS.reasonCode, new asn1js.Enumerated({ value: reason }));
  entry.crlEntryExtensions = new pkijs.Extensions({ extensions: [reasonCode] });
  return entry;
}
