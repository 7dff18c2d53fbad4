// XML signatures and containers made by xmlsec1, so that what Pechat is judged on is not of its own making.
import { hash, X509Certificate } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Identity } from './pki.ts';
import { succeed } from './programs.ts';
import { zipOf } from './zip.ts';

export type Files = Record<string, string | Buffer>;

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const SHA256 = 'http://www.w3.org/2001/04/xmlenc#sha256';
export const XADES = 'http://uri.etsi.org/01903/v1.3.2#';
export const C14N = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
export const C14N_11 = 'http://www.w3.org/2006/12/xml-c14n11';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';

export const transform = (algorithm: string, parameters = '') =>
  `<ds:Transform Algorithm="${algorithm}">${parameters}</ds:Transform>`;
export const ENVELOPED = transform(`${DSIG}enveloped-signature`);
export const BASE64 = transform(`${DSIG}base64`);

export const xpath = (expression: string) =>
  transform('http://www.w3.org/TR/1999/REC-xpath-19991116', `<ds:XPath>${expression}</ds:XPath>`);

export function filter2(...steps: [operation: string, expression: string][]) {
  const namespace = 'http://www.w3.org/2002/06/xmldsig-filter2';
  const step = ([operation, expression]: string[]) =>
    `<f:XPath xmlns:f="${namespace}" Filter="${operation}">${expression}</f:XPath>`;
  return transform(namespace, steps.map(step).join(''));
}

export const reference = (uri: string, ...transforms: string[]) =>
  `<ds:Reference URI="${uri}">${transforms.length > 0 ? `<ds:Transforms>${transforms.join('')}</ds:Transforms>` : ''}` +
  `<ds:DigestMethod Algorithm="${SHA256}"/><ds:DigestValue></ds:DigestValue></ds:Reference>`;

/** A template for xmlsec1 to fill in. */
export function signature(
  references: string[],
  { objects = '', method = `${MORE}ecdsa-sha256`, canonical = EXCLUSIVE, keyInfo = '<ds:X509Data/>' } = {},
) {
  return (
    `<ds:Signature xmlns:ds="${DSIG}"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="${canonical}"/>` +
    `<ds:SignatureMethod Algorithm="${method}"/>${references.join('')}</ds:SignedInfo>` +
    `<ds:SignatureValue></ds:SignatureValue>${keyInfo && `<ds:KeyInfo>${keyInfo}</ds:KeyInfo>`}${objects}</ds:Signature>`
  );
}

export const SIGNING_TIME = new Date(Math.floor(Date.now() / 1000) * 1000).toISOString();

export function qualifyingProperties({ cert }: Identity, unsigned = '') {
  const digest = hash('sha256', new X509Certificate(readFileSync(cert)).raw, 'base64');
  return (
    `<ds:Object><x:QualifyingProperties xmlns:x="${XADES}"><x:SignedProperties Id="properties">` +
    `<x:SignedSignatureProperties><x:SigningTime>${SIGNING_TIME}</x:SigningTime><x:SigningCertificateV2><x:Cert>` +
    `<x:CertDigest><ds:DigestMethod Algorithm="${SHA256}"/><ds:DigestValue>${digest}</ds:DigestValue></x:CertDigest>` +
    `</x:Cert></x:SigningCertificateV2></x:SignedSignatureProperties></x:SignedProperties>` +
    `<x:UnsignedProperties><x:UnsignedSignatureProperties>${unsigned}</x:UnsignedSignatureProperties>` +
    `</x:UnsignedProperties></x:QualifyingProperties></ds:Object>`
  );
}

export const xades = (signer: Identity, references: string[], objects = '') =>
  signature([...references, reference('#properties', transform(EXCLUSIVE))], {
    objects: qualifyingProperties(signer) + objects,
  });

/** Fills in the first signature that has no value. `files` are what its references lead to, by URI. */
export async function xmlsecSign(template: string, { key, cert }: Identity, files: Files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'pechat-xmlsec-'));
  try {
    const mapped = Object.entries(files).flatMap(([uri, content], index) => {
      writeFileSync(join(folder, String(index)), content);
      return [`--url-map:${decodeURI(uri)}`, String(index)];
    });
    const bearers = new Set(
      [...template.matchAll(/<(?:\w+:)?([^\s<>]+)[^<>]* Id="/g)].map(([, name]) => name!),
    );
    const ids = [...bearers].flatMap((name) => ['--id-attr:Id', name]);
    const empty = ['--node-xpath', `(//*[local-name()="Signature"][*[2]=""])[1]`];
    writeFileSync(join(folder, 'template'), template);
    const args = ['sign', '--privkey-pem', `${key},${cert}`, ...ids, ...mapped, ...empty, 'template'];
    return (await succeed('xmlsec1', args, { cwd: folder })).bytes.toString();
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const withoutDeclaration = (xml: string) => xml.replace(/^<\?xml[^>]*>\s*/, '');

export const packageOf = (files: Files) =>
  zipOf(Object.entries(files).map(([name, content]) => ({ name, content, stored: name === 'mimetype' })));

/** The members of an ASiC-E container with one XAdES signature over all the documents. */
export async function asicMembers(
  documents: Files,
  signer: Identity,
  signatureName = 'signatures0.xml',
): Promise<Files> {
  const byUri = Object.fromEntries(
    Object.entries(documents).map(([name, content]) => [encodeURI(name), content]),
  );
  const signed = xades(
    signer,
    Object.keys(byUri).map((uri) => reference(uri)),
  );
  const list = `<a:XAdESSignatures xmlns:a="http://uri.etsi.org/02918/v1.2.1#">${signed}</a:XAdESSignatures>`;
  return {
    mimetype: 'application/vnd.etsi.asic-e+zip',
    ...documents,
    [`META-INF/${signatureName}`]: await xmlsecSign(list, signer, byUri),
  };
}

export function asicManifest(signatureName: string, documents: Files) {
  const references = Object.entries(documents).map(
    ([name, content]) =>
      `<DataObjectReference URI="${encodeURI(name)}"><ds:DigestMethod Algorithm="${SHA256}"/>` +
      `<ds:DigestValue>${hash('sha256', content, 'base64')}</ds:DigestValue></DataObjectReference>`,
  );
  const namespaces = `xmlns="http://uri.etsi.org/02918/v1.2.1#" xmlns:ds="${DSIG}"`;
  return `<ASiCManifest ${namespaces}><SigReference URI="${signatureName}"/>${references.join('')}</ASiCManifest>`;
}

export async function odtMembers(signer: Identity): Promise<Files> {
  const parts = {
    mimetype: 'application/vnd.oasis.opendocument.text',
    'content.xml': '<document-content><p>Pay 100</p></document-content>',
    'META-INF/manifest.xml': '<manifest/>',
  };
  const references = Object.keys(parts).map((name) =>
    reference(name, ...(name.endsWith('.xml') ? [transform(C14N)] : [])),
  );
  const list = `<document-signatures>${signature(references)}</document-signatures>`;
  return { ...parts, 'META-INF/documentsignatures.xml': await xmlsecSign(list, signer, parts) };
}

const OPC = 'http://schemas.openxmlformats.org/package/2006';
export const WORD_TYPE = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml';

export const relationship = (id: string, type: string, target: string) =>
  `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;

export async function docxMembers(signer: Identity, body = '<p>Pay 100</p>'): Promise<Files> {
  const relationshipsType = 'application/vnd.openxmlformats-package.relationships+xml';
  const own =
    relationship('r2', 'extended-properties', 'docProps/app.xml') +
    relationship('r1', 'officeDocument', 'word/document.xml');
  const parts = {
    '[Content_Types].xml':
      `<Types xmlns="${OPC}/content-types"><Default Extension="rels" ContentType="${relationshipsType}"/>` +
      `<Override PartName="/word/document.xml" ContentType="${WORD_TYPE}"/></Types>`,
    '_rels/.rels': `<Relationships xmlns="${OPC}/relationships">${own}</Relationships>`,
    'word/document.xml': `<document>${body}</document>`,
    'docProps/app.xml': '<Properties/>',
  };
  const [rels, word] = [
    `/_rels/.rels?ContentType=${relationshipsType}`,
    `/word/document.xml?ContentType=${WORD_TYPE}`,
  ];
  const picking = transform(
    `${OPC}/RelationshipTransform`,
    `<m:RelationshipReference xmlns:m="${OPC}/digital-signature" SourceId="r1"/>`,
  );
  const time = `<m:SignatureTime xmlns:m="${OPC}/digital-signature"><m:Value>${SIGNING_TIME}</m:Value></m:SignatureTime>`;
  const objects =
    `<ds:Object Id="package"><ds:Manifest>${reference(rels, picking, transform(C14N))}${reference(word)}</ds:Manifest>` +
    `<ds:SignatureProperties><ds:SignatureProperty>${time}</ds:SignatureProperty></ds:SignatureProperties></ds:Object>`;
  const files = { [rels]: parts['_rels/.rels'], [word]: parts['word/document.xml'] };
  return {
    ...parts,
    '_xmlsignatures/sig1.xml': await xmlsecSign(
      signature([reference('#package')], { objects }),
      signer,
      files,
    ),
  };
}
