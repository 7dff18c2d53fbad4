// Reference validation (XMLDSig §3.2.1): finding what each reference points at, and comparing its digest.
import { isFailure, isRefusal, noticeOf, type Failure } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { outcome, refusalOf, withFindings, type Integrity } from '../../validation/integrity.ts';
import type { ParsedSignature } from '../../validation/signature.ts';
import { includesWhole, subtree } from '../../xml/node-set.ts';
import { documentOf, pathOf, type XmlDocument } from '../../xml/tree.ts';
import { readDigestMethod } from './algorithms.ts';
import type { Allowance } from './allowance.ts';
import { asOctets, type Data, type Octets } from './data.ts';
import type { Reference } from './syntax.ts';
import { applyTransforms, type Transform, type Transformed } from './transforms.ts';

/** A file that a reference names: a container's member, or a detached signature's document. */
export interface ExternalObject extends Octets {
  name: string;
  /** What else is to be said of it as this reference's object. */
  findings?: Finding[];
  /** It was only guessed to be the object, so another digest proves nothing. */
  isGuess?: boolean;
}

/** What a reference leads to, where that is no one object. */
export interface Unresolved extends Integrity {
  name: string;
}

/** What the signatures of one file are read in. Nothing is ever fetched or opened but through `resolve`. */
export interface Environment {
  allowance: Allowance;
  resolve(reference: Reference): ExternalObject | Unresolved;
  transforms?: Map<string, Transform>;
}

type Extent = Pick<Transformed, 'selection' | 'isTextOnly'>;

export interface CheckedReference extends Integrity, Partial<Extent> {
  reference: Reference;
  /** A file's name, or an element's path. */
  name: string;
  isExternal: boolean;
}

/** These end the whole file's verification. */
const LIMITS: Failure['code'][] = [
  'too-many-signatures',
  'xml-too-deep',
  'xml-too-large',
  'xml-too-many-attributes',
  'xml-too-many-nodes',
  'xml-too-many-references',
  'xml-too-many-transforms',
  'xml-too-much-work',
];
/** These say that Pechat cannot do what the signer did, and nothing of the data. */
const UNSUPPORTED: Failure['code'][] = [
  'xml-encoding-unknown',
  'xml-entities',
  'xml-not-canonicalisable',
  'xml-transform-unknown',
  'xml-xpath-unsupported',
  'zip-encrypted',
  'zip-method',
];
/** What was signed was well-formed, so this is something else. */
const CHANGED: Failure['code'][] = ['xml-encoding-wrong', 'xml-malformed', 'xml-not-base64', 'zip-damaged'];

const XPOINTER_ID = /^#xpointer\(id\((["'])([^"']*)\1\)\)$/;
/** OpenOffice's own declaration, which declares nothing that a reader acts on. */
const HARMLESS_DOCTYPE = /^ [\w:]+ PUBLIC "-\/\/OpenOffice\.org\/\/DTD [^"]*" "\w+\.dtd"$/;

export function isSameDocument({ uri }: Reference): boolean {
  return uri === '' || uri?.startsWith('#') === true;
}

export async function checkReference(
  reference: Reference,
  environment: Environment,
): Promise<CheckedReference> {
  const target = dereference(reference, environment);
  const known = { reference, name: target.name, isExternal: !isSameDocument(reference) };
  if ('intact' in target) return { ...known, ...target };

  const { name, data, isGuess, findings = [] } = target;
  const { allowance, transforms } = environment;
  const differs: Integrity = isGuess
    ? { intact: null, findings: [finding('content-uncertain', { names: name })] }
    : { intact: false, findings: [finding('part-changed', { name })] };
  // Where a transform fails, the reference is still about this node, which must not be called unsigned as well.
  let extent: Extent = { selection: 'apex' in data ? data : undefined, isTextOnly: false };
  try {
    const { output, parsed, ...rest } = await applyTransforms(
      data,
      reference.transforms,
      allowance,
      transforms,
    );
    extent = rest;
    const algorithm = readDigestMethod(reference.digestMethod);
    const digest = await (await asOctets(output, allowance)).digest(algorithm);
    const result = digest.equals(reference.digestValue)
      ? outcome(true, finding('part-changed', { name }), algorithm)
      : differs;
    const remarks = [...findings, ...(parsed ? checkDoctype(parsed, name) : [])];
    const { selection } = extent;
    if (known.isExternal && selection && (extent.isTextOnly || !includesWhole(selection, selection.apex)))
      remarks.push(finding('file-partly-signed', { name }));
    return { ...known, ...extent, ...withFindings(result, remarks) };
  } catch (error) {
    return { ...known, ...extent, ...(isFailure(error, ...CHANGED) ? differs : xmlRefusalOf(error, name)) };
  }
}

/** What a reference's digest is made over, before any last canonicalisation. `undefined` if that is not at hand. */
export async function outputOf(reference: Reference, environment: Environment): Promise<Data | undefined> {
  const target = dereference(reference, environment);
  if ('intact' in target) return undefined;
  const { allowance, transforms } = environment;
  return (await applyTransforms(target.data, reference.transforms, allowance, transforms)).output;
}

/** `refusalOf`, for XML's own errors too. `name` is what was being checked. */
export function xmlRefusalOf(error: unknown, name: string): Integrity {
  if (!isRefusal(error) || LIMITS.includes(error.code)) throw error;
  if (error.code === 'xml-id-ambiguous')
    return { intact: false, findings: [finding('xml-id-duplicated', { id: String(error.params.id) })] };
  if (!UNSUPPORTED.includes(error.code)) return refusalOf(error);
  return { intact: null, findings: [finding('part-unchecked', { name, reason: noticeOf(error) })] };
}

/** Turns what cannot even be read into a signature that says so. */
export function unreadable(
  error: unknown,
  name: string,
  known: Pick<ParsedSignature, 'kind' | 'details'> = { kind: 'signature' },
): ParsedSignature {
  const integrity = xmlRefusalOf(error, name);
  return { ...known, checkIntegrity: () => Promise.resolve(integrity) };
}

/** No signature covers a DTD, which can make other programs read the signed part differently. */
export function checkDoctype({ doctype }: XmlDocument, name: string): Finding[] {
  return doctype === undefined || HARMLESS_DOCTYPE.test(doctype) ? [] : [finding('xml-doctype', { name })];
}

/** Signers escape a URI, or do not. */
export function spellingsOf(uri: string): string[] {
  try {
    return [...new Set([decodeURIComponent(uri), uri])];
  } catch {
    return [uri];
  }
}

type Target = Pick<ExternalObject, 'name' | 'findings' | 'isGuess'> & { data: Data };

/** XMLDSig §4.4.3.3: only an XPointer keeps the comments. */
function dereference(reference: Reference, environment: Environment): Target | Unresolved {
  const { uri = '', element } = reference;
  if (!isSameDocument(reference)) {
    const found = environment.resolve(reference);
    return 'intact' in found ? found : { ...found, data: found };
  }
  const document = documentOf(element);
  if (uri === '' || uri === '#xpointer(/)')
    return { name: pathOf(document), data: subtree(document, uri !== '') };

  const [decoded = uri] = spellingsOf(uri);
  const pointed = XPOINTER_ID.exec(decoded)?.[2];
  if (pointed === undefined && /^#(xpointer|xmlns|element)\(/.test(decoded)) {
    const reason = { code: 'xml-xpath-unsupported', params: { expression: uri.slice(0, 200) } };
    return { name: uri, intact: null, findings: [finding('part-unchecked', { name: uri, reason })] };
  }
  const id = pointed ?? decoded.slice(1);
  const [bearer, another] = [...new Set([id, uri.slice(1)])].flatMap((one) => document.ids.get(one) ?? []);
  if (another) return { name: uri, intact: false, findings: [finding('xml-id-duplicated', { id })] };
  if (!bearer) return { name: uri, intact: false, findings: [finding('part-missing', { name: uri })] };
  return { name: pathOf(bearer), data: subtree(bearer, pointed !== undefined) };
}
