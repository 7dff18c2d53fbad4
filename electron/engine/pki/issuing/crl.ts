// Issues certificate revocation lists (RFC 5280 §5).
import * as der from '../../asn1/der.ts';
import { Tag } from '../../asn1/tags.ts';
import { CRL_EXTENSIONS, ENTRY_EXTENSIONS } from '../crl.ts';
import type { Signer } from '../signer.ts';
import { authorityKeyId, encodeExtension, signBody } from './parts.ts';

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
  const extensions = der.sequence(
    authorityKeyId(certificate),
    encodeExtension(CRL_EXTENSIONS.cRLNumber.oid, der.integer(number)),
  );
  return signBody(key, (algorithm) =>
    der.sequence(
      der.integer(1),
      algorithm,
      certificate.subject.der,
      der.time(thisUpdate),
      der.time(nextUpdate),
      revoked.length > 0 && der.sequence(Buffer.concat(revoked.map(encodeEntry))),
      der.explicit(0, extensions),
    ),
  );
}

function encodeEntry({ serial, time, reason }: Revoked): Buffer {
  const reasonCode = encodeExtension(ENTRY_EXTENSIONS.reasonCode.oid, der.integer(reason, Tag.enumerated));
  return der.sequence(der.integer(serial), der.time(time), reason !== 0 && der.sequence(reasonCode));
}
