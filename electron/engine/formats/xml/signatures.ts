// The XML signatures of a document as parsed signatures, with their time-stamps and countersignatures.
import { unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { verifySignature } from '../../crypto/signatures.ts';
import type { Certificate, CertificateQuery } from '../../pki/certificate.ts';
import { mergeValidationData, parseValidationData } from '../../pki/validation-data.ts';
import { combine, outcome, withFindings, type Integrity } from '../../validation/integrity.ts';
import type { ParsedSignature, SignerKey } from '../../validation/signature.ts';
import { includesWhole, subtree } from '../../xml/node-set.ts';
import {
  childAt,
  childrenNamed,
  descendantsOf,
  elementsOf,
  isNamed,
  pathOf,
  textOf,
  type XmlDocument,
  type XmlElement,
} from '../../xml/tree.ts';
import { readCanonicalisation, readSignatureMethod } from './algorithms.ts';
import { canonicalForm } from './data.ts';
import { readKeyInfo } from './key-info.ts';
import { DSIG } from './namespaces.ts';
import {
  checkReference,
  unreadable,
  xmlRefusalOf,
  type CheckedReference,
  type Environment,
} from './references.ts';
import { combineReferences, scopeOf } from './scope.ts';
import {
  isSignature,
  readReferences,
  readSignatureSyntax,
  type Reference,
  type SignatureSyntax,
} from './syntax.ts';
import { parseXadesTimestamps } from './xades-timestamps.ts';
import {
  checkBinding,
  countersignaturesOf,
  encapsulatedData,
  listsCertificate,
  namedSigner,
  readDateTime,
  readQualifyingProperties,
  type QualifyingProperties,
} from './xades.ts';

export interface XmlSignature {
  element: XmlElement;
  /** For the validator. It says nothing yet of what the file has besides the signed parts. */
  parsed: ParsedSignature;
  /** Its own, and those of the manifests that it signs. Absent if it cannot be read. */
  references?: CheckedReference[];
  /** The one among its certificates that appears to be the signer's. */
  certificate?: Certificate;
}

/** Certificates in one KeyInfo whose keys are tried. */
const MAX_KEYS_TRIED = 16;

/** In document order. A countersignature nests in its signature. */
export async function readXmlSignatures(
  document: XmlDocument,
  environment: Environment,
): Promise<XmlSignature[]> {
  const elements = descendantsOf(document, isSignature);
  environment.allowance.countSignatures(elements.length);
  const unread = new Set(elements);
  const signatures: XmlSignature[] = [];
  for (const element of unread) signatures.push(await readSignature(element, environment, unread));
  return signatures;
}

/** Takes its countersignatures out of `unread`. */
async function readSignature(
  element: XmlElement,
  environment: Environment,
  unread: Set<XmlElement>,
): Promise<XmlSignature> {
  environment.allowance.watch.signal?.throwIfAborted();
  try {
    const syntax = readSignatureSyntax(element);
    const references = await checkReferences(syntax, environment);
    const properties = readQualifyingProperties(syntax, references);
    const own = references.slice(0, syntax.references.length);
    const timestamps = await parseXadesTimestamps({ syntax, properties, references: own, environment });
    const countersignatures: ParsedSignature[] = [];
    for (const inner of countersignaturesOf(properties)) {
      unread.delete(inner);
      countersignatures.push(asCountersignature(await readSignature(inner, environment, unread), syntax));
    }

    const { certificate, ...signer } = await readSigner(syntax, properties, references, environment);
    const nested = [...timestamps, ...countersignatures].flatMap((one) => one.validationData ?? []);
    const scope = scopeOf(references);
    const parsed: ParsedSignature = {
      ...signer,
      kind: 'signature',
      details: { scope },
      claimedTime: properties.signingTime ?? statedTime(syntax, references),
      value: syntax.value,
      validationData: mergeValidationData([signer.validationData ?? {}, ...nested]),
      timestamps,
      countersignatures,
      findings: [...properties.findings, ...(scope.length === 0 ? [finding('xml-nothing-signed')] : [])],
    };
    return { element, parsed, references, certificate };
  } catch (error) {
    return { element, parsed: unreadable(error, pathOf(element)) };
  }
}

/** XMLDSig §5.1 leaves a manifest's references to the application. Here they count as the signature's own. */
async function checkReferences(
  syntax: SignatureSyntax,
  environment: Environment,
): Promise<CheckedReference[]> {
  const checked: CheckedReference[] = [];
  const followed = new Set<XmlElement>();
  const lists: Reference[][] = [syntax.references];
  for (const references of lists) {
    environment.allowance.countReferences(references.length);
    for (const reference of references) {
      const one = await checkReference(reference, environment);
      checked.push(one);
      for (const manifest of manifestsUnder(one).filter((found) => !followed.has(found))) {
        followed.add(manifest);
        lists.push(readReferences(manifest));
      }
    }
  }
  return checked;
}

function manifestsUnder({ selection, isExternal, isTextOnly }: CheckedReference): XmlElement[] {
  if (!selection || isExternal || isTextOnly || selection.apex.kind === 'document') return [];
  const { apex } = selection;
  return (isNamed(apex, DSIG, 'Object') ? elementsOf(apex) : [apex]).filter(
    (element) => isNamed(element, DSIG, 'Manifest') && includesWhole(selection, element),
  );
}

type Signer = Pick<ParsedSignature, 'signer' | 'checkIntegrity' | 'validationData'> &
  Pick<XmlSignature, 'certificate'>;

async function readSigner(
  syntax: SignatureSyntax,
  properties: QualifyingProperties,
  references: CheckedReference[],
  environment: Environment,
): Promise<Signer> {
  const keyInfo = readKeyInfo(syntax.keyInfo);
  const { certificates, crls, ocsp } = encapsulatedData(properties);
  const validationData = parseValidationData({
    certificates: [...keyInfo.certificates, ...certificates],
    crls: [...keyInfo.crls, ...crls],
    ocsp,
  });
  const checkValue = await valueCheckOf(syntax, environment);

  // Nothing says which of the certificates is the signer's, and it is not always the first.
  const listed = validationData.certificates.filter((one) =>
    unlessRefused(() => listsCertificate(properties, one)),
  );
  const offered = validationData.certificates.filter(({ der }) =>
    keyInfo.certificates.some((one) => one.equals(der)),
  );
  const candidates = [...new Set([...listed, ...offered])].slice(0, MAX_KEYS_TRIED);
  const certificate = candidates.find(({ spki }) => checkValue(spki).intact) ?? candidates[0];
  const signer: CertificateQuery | undefined = certificate
    ? { issuer: certificate.issuer, serial: certificate.serial }
    : (namedSigner(properties) ?? keyInfo.query);

  const digests = combineReferences(references);
  async function checkIntegrity(key?: SignerKey): Promise<Integrity> {
    const integrity = combine(checkValue(key?.spki ?? keyInfo.spki), digests);
    if (key) return withFindings(integrity, checkBinding(properties, key.certificate));
    return withFindings(integrity, signer ? [] : [finding('xml-signer-unnamed')]);
  }
  return { signer, certificate, validationData, checkIntegrity };
}

/** Signature validation (XMLDSig §3.2.2), as a function of the key. Each key is tried once. */
async function valueCheckOf(
  { signedInfo, canonicalisationMethod, signatureMethod, value }: SignatureSyntax,
  { allowance }: Environment,
): Promise<(spki: Buffer | undefined) => Integrity> {
  const refusal = (error: unknown): Integrity => xmlRefusalOf(error, signedInfo.localName);
  try {
    const scheme = readSignatureMethod(signatureMethod);
    const data = await canonicalForm(
      subtree(signedInfo),
      readCanonicalisation(canonicalisationMethod),
      allowance,
    );
    const known = new Map<string, Integrity>();
    const verifyWith = (spki: Buffer): Integrity => {
      try {
        const holds = verifySignature(readPublicKey(spki), scheme, { data }, value);
        return outcome(holds, finding('signature-bad'), scheme.digest);
      } catch (error) {
        return refusal(error);
      }
    };
    return (spki) => {
      const key = spki?.toString('latin1') ?? '';
      const result = known.get(key) ?? (spki ? verifyWith(spki) : { intact: null, findings: [] });
      known.set(key, result);
      return { ...result, digest: scheme.digest.title };
    };
  } catch (error) {
    const integrity = refusal(error);
    return () => integrity;
  }
}

function asCountersignature(
  { parsed, references }: XmlSignature,
  { signatureValue }: SignatureSyntax,
): ParsedSignature {
  const isBound =
    references?.some(({ selection }) => selection && includesWhole(selection, signatureValue)) ?? true;
  return isBound
    ? parsed
    : { ...parsed, findings: [...(parsed.findings ?? []), finding('countersignature-unbound')] };
}

/** Office and OpenDocument state the time in a signature property of their own. */
function statedTime({ objects }: SignatureSyntax, references: CheckedReference[]): Date | undefined {
  const stated = objects
    .flatMap((object) =>
      childrenNamed(childAt(object, DSIG, 'SignatureProperties'), DSIG, 'SignatureProperty'),
    )
    .flatMap((property) =>
      descendantsOf(property, ({ localName }) => localName === 'Value' || localName === 'date'),
    )
    .slice(0, 4)
    .filter((element) => references.some(({ selection }) => selection && includesWhole(selection, element)));
  return stated.map((element) => readDateTime(textOf(element).trim().replace(',', '.'))).find(Boolean);
}
