// Finds the certificates and CRLs in a file: single objects, PEM collections and PKCS #7 bundles.
import { readBlocks } from '../asn1/armour.ts';
import { parsePrefix, type Element } from '../asn1/element.ts';
import { context, Tag } from '../asn1/tags.ts';

export interface Bundle {
  certificates: Buffer[];
  crls: Buffer[];
  /** Whether any of it may have come inside a signed message, and not in a bundle of certificates alone. */
  isSignedMessage: boolean;
}

type Kind = 'certificates' | 'crls';

const SIGNED_DATA = '1.2.840.113549.1.7.2';
/** OpenSSL's trust settings may forbid the very use that importing would allow, so those are left out. */
const WANTED_LABEL = /^(X509 )?CERTIFICATE$|CRL$|^PKCS ?#?7|^CMS$/;

export function readBundle(file: Buffer): Bundle {
  const outer = readBlocks(file)
    .filter(({ label }) => label === undefined || WANTED_LABEL.test(label))
    .map(({ der }) => parsePrefix(der));
  const objects = outer.flatMap(unwrap);
  const ofKind = (kind: Kind): Buffer[] =>
    objects.filter((object) => kindOf(object) === kind).map((object) => object.bytes);
  return {
    certificates: ofKind('certificates'),
    crls: ofKind('crls'),
    isSignedMessage: outer.some(hasSigners),
  };
}

/** The fields of a SignedData, if that is what the object holds. */
function signedDataIn(object: Element): Element[] | undefined {
  const [type, content] = object.items();
  return type?.tag === Tag.oid && type.oid() === SIGNED_DATA ? content?.inner().items() : undefined;
}

function unwrap(object: Element): Element[] {
  const collections = signedDataIn(object)?.filter(({ tag }) => tag === context(0) || tag === context(1));
  return collections?.flatMap((set) => set.items(set.tag)) ?? [object];
}

function hasSigners(object: Element): boolean {
  const signers = signedDataIn(object)?.at(-1);
  return signers?.tag === Tag.set && signers.content.length > 0;
}

/** A CRL's body has its time of issue among its own fields; a certificate's has six fields and no time. */
function kindOf(object: Element): Kind | undefined {
  const [body, , signature] = object.tag === Tag.sequence ? object.items() : [];
  if (body?.tag !== Tag.sequence || signature?.tag !== Tag.bitString) return undefined;
  const fields = body.items();
  if (fields.some(({ tag }) => tag === Tag.utcTime || tag === Tag.generalizedTime)) return 'crls';
  return fields.length >= 6 ? 'certificates' : undefined;
}
