// Certificate revocation lists (RFC 5280 §5). The entries of a list may run to millions, so they are
// searched as bytes, and only those that can matter are decoded.
import { failure, isFailure } from '../../api/errors.ts';
import { readAlgorithm } from '../asn1/algorithm-identifier.ts';
import * as der from '../asn1/der.ts';
import { parse, parsePrefix } from '../asn1/element.ts';
import { elementEnd, malformed } from '../asn1/header.ts';
import { context, Tag } from '../asn1/tags.ts';
import { readBundle } from './bundle.ts';
import type { Certificate } from './certificate.ts';
import { readIssuingPoint } from './distribution-point.ts';
import { CERTIFICATE_EXTENSIONS, readExtensions, type Decoded, type ExtensionTable } from './extensions.ts';
import { directoryNames, readGeneralNames } from './general-name.ts';
import { readName, type Name } from './name.ts';
import { readSigned, type Signed } from './signed.ts';

export const MAX_CRL_SIZE = 128 * 1024 * 1024;

/** CRLReason, by its value. */
export const REVOCATION_REASONS = [
  'unspecified',
  'keyCompromise',
  'cACompromise',
  'affiliationChanged',
  'superseded',
  'cessationOfOperation',
  'certificateHold',
  undefined,
  'removeFromCRL',
  'privilegeWithdrawn',
  'aACompromise',
] as const;
export type RevocationReason = NonNullable<(typeof REVOCATION_REASONS)[number]>;

export const CRL_EXTENSIONS = {
  authorityKeyIdentifier: CERTIFICATE_EXTENSIONS.authorityKeyIdentifier,
  issuerAltName: CERTIFICATE_EXTENSIONS.issuerAltName,
  freshestCRL: CERTIFICATE_EXTENSIONS.freshestCRL,
  cRLNumber: { oid: '2.5.29.20', read: (value) => value.integer() },
  deltaCRLIndicator: { oid: '2.5.29.27', read: (value) => value.integer() },
  issuingDistributionPoint: { oid: '2.5.29.28', read: readIssuingPoint },
  expiredCertsOnCRL: { oid: '2.5.29.60', read: (value) => value.time() },
  /** Marks the lists of a Windows authority, which keeps one for each of its keys. */
  caVersion: { oid: '1.3.6.1.4.1.311.21.1' },
} as const satisfies ExtensionTable;

export const ENTRY_EXTENSIONS = {
  reasonCode: { oid: '2.5.29.21', read: (value) => REVOCATION_REASONS[value.number(Tag.enumerated)] },
  holdInstructionCode: { oid: '2.5.29.23', read: (value) => value.oid() },
  invalidityDate: { oid: '2.5.29.24', read: (value) => value.time() },
  certificateIssuer: { oid: '2.5.29.29', read: (value) => directoryNames(readGeneralNames(value)) },
} as const satisfies ExtensionTable;

export interface Crl {
  der: Buffer;
  issuer: Name;
  thisUpdate: Date;
  nextUpdate?: Date;
  extensions: Decoded<typeof CRL_EXTENSIONS>;
  /** The contents of revokedCertificates. */
  entries: Buffer;
  /** False when an extension of the list or of any entry forbids relying on it (§5.2, §5.3). */
  understood: boolean;
  signed: Signed;
}

export interface Revocation {
  time: Date;
  reason: RevocationReason;
}

interface Entry {
  offset: number;
  serial: bigint;
  time: Date;
  extensions: Decoded<typeof ENTRY_EXTENSIONS>;
}

export function readCrl(bytes: Buffer): Crl {
  try {
    return decode(bytes);
  } catch (error) {
    throw isFailure(error, 'asn1-malformed') ? failure('crl-malformed').because(error.detail) : error;
  }
}

/** Every CRL in a file of any usual form. There is at least one. */
export function readCrls(file: Buffer): Crl[] {
  const crls = readBundle(file).crls.map(readCrl);
  if (crls.length === 0) throw failure('crl-absent');
  return crls;
}

function decode(bytes: Buffer): Crl {
  const signed = readSigned(parse(bytes).fields());
  const fields = signed.body.fields();
  fields.optional(Tag.integer);
  if (readAlgorithm(fields.next()).oid !== signed.algorithm.oid) throw malformed('two signature algorithms');
  const issuer = readName(fields.next());
  const thisUpdate = fields.next().time();
  const nextUpdate = fields.optional(Tag.utcTime, Tag.generalizedTime)?.time();
  const entries = fields.optional(Tag.sequence)?.content ?? Buffer.alloc(0);
  const extensions = readExtensions(fields.optional(context(0))?.inner(), CRL_EXTENSIONS);
  fields.end();

  const understood =
    extensions.unusable.length === 0 &&
    entriesHolding(entries, der.boolean(true)).every((entry) => entry.extensions.unusable.length === 0);
  return { der: bytes, issuer, thisUpdate, nextUpdate, extensions, entries, understood, signed };
}

export function findRevocation(crl: Crl, certificate: Certificate): Revocation | undefined {
  const entry = entriesHolding(crl.entries, parse(der.integer(certificate.serial)).content).find(
    ({ serial, offset }) =>
      serial === certificate.serial &&
      issuersAt(crl, offset).some(({ key }) => key === certificate.issuer.key),
  );
  return entry && revocationAt(entry.time, entry.extensions);
}

/** A key that was known to be compromised before its revocation counts as revoked from then (§5.3.2). */
export function revocationAt(
  time: Date,
  details: { reasonCode?: RevocationReason; invalidityDate?: Date },
): Revocation {
  const { reasonCode = 'unspecified', invalidityDate = time } = details;
  return { time: invalidityDate < time ? invalidityDate : time, reason: reasonCode };
}

/** §5.3.3: in an indirect list, an entry that names an issuer does so for the entries after it too. */
function issuersAt(crl: Crl, offset: number): Name[] {
  let issuers = [crl.issuer];
  if (!crl.extensions.issuingDistributionPoint?.indirect) return issuers;
  for (const entry of entriesHolding(crl.entries, der.oid(ENTRY_EXTENSIONS.certificateIssuer.oid))) {
    if (entry.offset > offset) break;
    issuers = entry.extensions.certificateIssuer ?? issuers;
  }
  return issuers;
}

/** Decodes the entries in which `needle` starts, stepping over the others by their lengths. */
function* entriesHolding(entries: Buffer, needle: Buffer): Generator<Entry> {
  let found = entries.indexOf(needle);
  for (let offset = 0; found !== -1;) {
    const end = elementEnd(entries, offset);
    if (found < end) {
      const fields = parsePrefix(entries.subarray(offset)).fields();
      const serial = fields.next().integer();
      const time = fields.next().time();
      yield { offset, serial, time, extensions: readExtensions(fields.optional(), ENTRY_EXTENSIONS) };
      found = entries.indexOf(needle, end);
    }
    offset = end;
  }
}
