// The time-stamps among a XAdES signature's unsigned properties: what each is over, and what it protects
// (ETSI EN 319 132-1 §5.3, §5.5.2, annex A.1.5).
import { failure, unlessRefused } from '../../../api/errors.ts';
import { embeddedValidationData } from '../../cms/embedded.ts';
import { MAX_UNSIGNED_VALUES } from '../../cms/signer-info.ts';
import { readTimestampToken, type TimestampToken } from '../../cms/timestamp.ts';
import { digestByOid } from '../../crypto/digests.ts';
import type { ParsedSignature } from '../../validation/signature.ts';
import { subtree } from '../../xml/node-set.ts';
import { childAt, elementsOf, isNamed, type XmlElement } from '../../xml/tree.ts';
import { parseTimestamp, type StampedData } from '../cms/timestamp.ts';
import { DEFAULT_CANONICALISATION, readCanonicalisation } from './algorithms.ts';
import { asOctets, canonicalForm, isNodeSet, type Data, type Octets } from './data.ts';
import { decodeEach } from './key-info.ts';
import { DSIG, XADES, XADES_141 } from './namespaces.ts';
import { outputOf, unreadable, type CheckedReference, type Environment } from './references.ts';
import { base64Of, type SignatureSyntax } from './syntax.ts';
import type { QualifyingProperties } from './xades.ts';

const COVERS = new Map<string, StampedData['covers']>([
  ['SignatureTimeStamp', 'signature'],
  ['SigAndRefsTimeStamp', 'references'],
  ['SigAndRefsTimeStampV2', 'references'],
  ['RefsOnlyTimeStamp', 'references'],
  ['RefsOnlyTimeStampV2', 'references'],
  ['ArchiveTimeStamp', 'archive'],
]);
const REFS = /^(Complete|Attribute)(Certificate|Revocation)Refs(V2)?$/;

export interface Stampable {
  syntax: SignatureSyntax;
  properties: QualifyingProperties;
  /** Those of its SignedInfo. */
  references: CheckedReference[];
  environment: Environment;
}

/** Oldest first, as they are written. */
export async function parseXadesTimestamps(stampable: Stampable): Promise<ParsedSignature[]> {
  const stamps = stampable.properties.unsigned.flatMap((property) => {
    const covers = isNamed(property, XADES) ? COVERS.get(property.localName) : undefined;
    return covers ? tokensIn(property).map((holder) => ({ property, holder, covers })) : [];
  });
  if (stamps.length > MAX_UNSIGNED_VALUES)
    throw failure('too-many-signatures', { limit: MAX_UNSIGNED_VALUES });

  const parsed: ParsedSignature[] = [];
  for (const { property, holder, covers } of stamps) {
    try {
      if (holder.localName === 'XMLTimeStamp') throw failure('algorithm-unknown', { oid: holder.localName });
      const encoding = base64Of(holder);
      const token = readTimestampToken(encoding);
      const imprints = await imprintsOf(token, property, stampable);
      const protectedObjects = (): Buffer[] => protectedBy(property, stampable);
      parsed.push({
        ...parseTimestamp(token, { covers, encoding, imprints: async () => imprints, protectedObjects }),
        validationData: unlessRefused(() => embeddedValidationData(token.message)),
      });
    } catch (error) {
      parsed.push(unreadable(error, property.localName, { kind: 'timestamp', details: { covers } }));
    }
  }
  return parsed;
}

function tokensIn(property: XmlElement): XmlElement[] {
  return elementsOf(property).filter(({ localName }) => /^(Encapsulated|XML)TimeStamp$/.test(localName));
}

/** The unsigned properties that a time-stamp is over. */
function propertiesUnder(stamp: XmlElement, { properties: { unsigned } }: Stampable): XmlElement[] {
  const earlier = unsigned.slice(0, unsigned.indexOf(stamp));
  if (stamp.localName === 'ArchiveTimeStamp') return earlier;
  if (stamp.localName === 'SignatureTimeStamp') return [];
  return earlier.filter(
    ({ localName }) => REFS.test(localName) || (localName === 'SignatureTimeStamp' && coversValue(stamp)),
  );
}

function coversValue({ localName }: XmlElement): boolean {
  return !localName.startsWith('RefsOnly');
}

function protectedBy(stamp: XmlElement, stampable: Stampable): Buffer[] {
  const inner = propertiesUnder(stamp, stampable).flatMap((property) => [
    ...tokensIn(property),
    ...[childAt(property, DSIG, 'Signature', 'SignatureValue') ?? []].flat(),
  ]);
  return [...(coversValue(stamp) ? [stampable.syntax.value] : []), ...decodeEach(inner)];
}

/** Stops at the first reading that fits. `undefined` if some signed object is not at hand. */
async function imprintsOf(
  { imprint }: TimestampToken,
  stamp: XmlElement,
  stampable: Stampable,
): Promise<Buffer[] | undefined> {
  const { syntax, properties, references, environment } = stampable;
  const { allowance } = environment;
  const algorithm = digestByOid(imprint.digestOid);
  const method = readCanonicalisation(childAt(stamp, DSIG, 'CanonicalizationMethod'));
  async function digestOf(signed: Octets[], elements: (XmlElement | undefined)[]): Promise<Buffer> {
    const hasher = algorithm.create();
    for (const octets of signed) for await (const chunk of octets.stream()) hasher.update(chunk);
    for (const element of elements)
      if (element) hasher.update(await canonicalForm(subtree(element), method, allowance));
    return hasher.digest();
  }

  const under = propertiesUnder(stamp, stampable);
  if (stamp.localName !== 'ArchiveTimeStamp')
    return [await digestOf([], [coversValue(stamp) ? syntax.signatureValue : undefined, ...under])];

  const outputs: Data[] = [];
  for (const { reference } of references) {
    const output = await outputOf(reference, environment);
    if (!output) return undefined;
    if (!isNodeSet(output)) allowance.countStreamed(output.size);
    outputs.push(output);
  }
  // Before version 1.4.1 an object that is referenced is not taken a second time. Signers differ on that, and
  // on how a reference's nodes become octets.
  const objects = syntax.objects.filter((object) => object !== properties.object);
  const unreferenced = objects.filter(
    (object) => !references.some(({ selection }) => selection?.apex === object),
  );
  const objectReadings = stamp.namespace === XADES_141 ? [objects] : [unreferenced, objects];
  for (const conversion of outputs.some(isNodeSet) ? [method, DEFAULT_CANONICALISATION] : [method]) {
    const signed = await Promise.all(outputs.map((output) => asOctets(output, allowance, conversion)));
    for (const taken of objectReadings) {
      const own = [syntax.signedInfo, syntax.signatureValue, syntax.keyInfo];
      const digest = await digestOf(signed, [...own, ...under, ...taken]);
      if (digest.equals(imprint.value)) return [digest];
    }
  }
  return [];
}
