// PKI.js and ASN1.js build what is new; what was received is viewed by our own readers.
import { createRequire } from 'node:module';
import type { BaseBlock, OctetString, Sequence } from 'asn1js';
import type { AlgorithmIdentifier } from 'pkijs';
import { entryPath } from '../io/installation.ts';
import { parse } from './element.ts';

type Libraries = typeof import('./libraries.entry.ts');

let loaded: Libraries | undefined;

/** Loads them on first use. */
export function libraries(): Libraries {
  return (loaded ??= createRequire(import.meta.filename)(entryPath('engine/asn1/libraries')) as Libraries);
}

export function encode(value: BaseBlock): Buffer {
  return Buffer.from(value.toBER());
}

export function octetString(bytes: Buffer): OctetString {
  return new (libraries().asn1js.OctetString)({ valueHex: bytes });
}

/**
 * Has a PKI.js object stand for a SEQUENCE that is already encoded. Decoding it and encoding it again could change
 * its bytes, and a name or a key in a certificate must be exactly the one that was given.
 */
export function verbatim<Structure extends { toSchema(): Sequence }>(
  empty: Structure,
  der: Buffer,
): Structure {
  const { asn1js } = libraries();
  // A primitive's content is written as it is. ASN1.js's RawData writes nothing inside a SEQUENCE.
  const sequence = new asn1js.Primitive({ valueHex: parse(der).content });
  sequence.idBlock = new asn1js.Sequence().idBlock;
  return Object.assign(empty, { toSchema: () => sequence });
}

/** Our tables of algorithms give the encoding, since PKI.js knows no GOST. */
export function algorithmIdentifier(der: Buffer): AlgorithmIdentifier {
  return verbatim(new (libraries().pkijs.AlgorithmIdentifier)(), der);
}
