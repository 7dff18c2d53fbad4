// Validation data: what paths are built from and revocation is learnt from. None of it is trusted as such.
import { unlessRefused } from '../../api/errors.ts';
import { distinct, readCertificate, type Certificate } from './certificate.ts';
import { readCrl, type Crl } from './crl.ts';
import { readOcspResponse, type OcspResponse } from './ocsp.ts';

export interface ValidationData {
  certificates: Certificate[];
  crls: Crl[];
  ocsp: OcspResponse[];
}

export type EncodedValidationData = Record<keyof ValidationData, Buffer[]>;

/** What cannot be read is left out: it proves nothing, and must not hide the rest. */
export function parseValidationData(encoded: EncodedValidationData): ValidationData {
  const readEach = <Item>(encodings: Buffer[], read: (der: Buffer) => Item): Item[] =>
    encodings.flatMap((der) => unlessRefused(() => read(der)) ?? []);
  const ocsp = readEach(encoded.ocsp, readOcspResponse);
  const certificates = readEach(encoded.certificates, readCertificate);
  return {
    certificates: [...certificates, ...ocsp.flatMap((response) => response.certificates)],
    crls: readEach(encoded.crls, readCrl),
    ocsp,
  };
}

export function encodeValidationData({ certificates, crls, ocsp }: ValidationData): EncodedValidationData {
  const encodings = (items: { der: Buffer }[]): Buffer[] => items.map(({ der }) => der);
  return { certificates: encodings(certificates), crls: encodings(crls), ocsp: encodings(ocsp) };
}

export function mergeValidationData(parts: Partial<ValidationData>[]): ValidationData {
  return {
    certificates: distinct(parts.flatMap((part) => part.certificates ?? [])),
    crls: distinctSigned(parts.flatMap((part) => part.crls ?? [])),
    ocsp: distinctSigned(parts.flatMap((part) => part.ocsp ?? [])),
  };
}

/** The signature is a short key for a long list; the bytes are still compared, since anyone can copy one. */
function distinctSigned<Item extends Crl | OcspResponse>(items: Item[]): Item[] {
  const bySignature = Map.groupBy(new Set(items), ({ signed }) => signed.signatureBits.toString('latin1'));
  return [...bySignature.values()].flatMap(([first, ...others]) =>
    first ? [first, ...others.filter(({ der }) => !der.equals(first.der))] : [],
  );
}
