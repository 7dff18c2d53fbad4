// Reads a trusted list or a list of lists (ETSI TS 119 612), and checks its signature.
import { failure, unlessRefused } from '../../../api/errors.ts';
import { isError } from '../../../api/findings.ts';
import { readSignedXml } from '../../formats/xml/document.ts';
import { readCertificate } from '../../pki/certificate.ts';
import { fingerprintOf } from '../../pki/signed.ts';
import { parseXml } from '../../xml/parse.ts';
import {
  attributeOf,
  descendantsOf,
  documentOf,
  elementsOf,
  isNamed,
  rootOf,
  textOf,
  XML_NAMESPACE,
  type XmlElement,
} from '../../xml/tree.ts';
import type { Entry } from '../sets/held.ts';
import { purposeOf, type Criteria, type Service, type ServicePeriod } from './service.ts';
import type { Edition } from './source.ts';

const TSL = 'http://uri.etsi.org/02231/v2#';
const XML_LIST = 'application/vnd.etsi.tsl+xml';
const KNOWN_EXTENSIONS = [
  'AdditionalServiceInformation',
  'Qualifications',
  'TakenOverBy',
  'ExpiredCertsRevocationInfo',
];

export interface TrustedList {
  root: XmlElement;
  territory: string;
  edition: Edition;
  /** Its SchemeInformationURI, the newest first. */
  references: string[];
  pointers: Pointer[];
}

export interface Pointer {
  territory: string;
  url: string;
  /** The fingerprints of those who may sign that list. */
  signers: string[];
}

/** Nothing in the result may be relied on before `checkListSignature`. */
export function readTrustedList(bytes: Buffer): TrustedList {
  const root = rootOf(parseXml(bytes));
  const [scheme] = under(root, 'SchemeInformation');
  const sequence = Number.parseInt(text(scheme, 'TSLSequenceNumber'));
  if (!isNamed(root, TSL, 'TrustServiceStatusList') || Number.isNaN(sequence))
    throw failure('list-unreadable');
  const nextUpdate = text(scheme, 'NextUpdate', 'dateTime');
  return {
    root,
    territory: text(scheme, 'SchemeTerritory'),
    edition: {
      sequence,
      issuedAt: moment(text(scheme, 'ListIssueDateTime')),
      nextUpdate: nextUpdate ? moment(nextUpdate) : undefined,
    },
    references: texts(scheme, 'SchemeInformationURI', 'URI'),
    pointers: under(scheme, 'PointersToOtherTSL', 'OtherTSLPointer')
      .filter(
        (pointer) => text(pointer, 'AdditionalInformation', 'OtherInformation', 'MimeType') === XML_LIST,
      )
      .map((pointer) => ({
        territory: text(pointer, 'AdditionalInformation', 'OtherInformation', 'SchemeTerritory'),
        url: text(pointer, 'TSLLocation'),
        signers: under(pointer, 'ServiceDigitalIdentities').flatMap(identitiesOf).map(fingerprintOf),
      })),
  };
}

/** The list must have one signature, over all of it, by one of `signers`. */
export async function checkListSignature({ root }: TrustedList, signers: string[]): Promise<void> {
  const { xmlSignatures, signatures } = await readSignedXml(documentOf(root));
  const [signature] = signatures;
  const certificate = xmlSignatures[0]?.certificate;
  if (!signature || !certificate || signatures.length > 1) throw failure('list-signature-bad');
  const { intact, findings } = await signature.checkIntegrity({ certificate, spki: certificate.spki });
  const all = [...findings, ...(signature.findings ?? []), ...(signature.fileFindings ?? [])];
  if (intact !== true || all.some((one) => isError(one) || one.code === 'signs-part'))
    throw failure('list-signature-bad');
  if (!signers.includes(certificate.fingerprint)) throw failure('list-signer-unknown');
}

/** The services that vouch for signers or time-stamps, and how many of their certificates could not be read. */
export function readServices({ root, territory }: TrustedList): {
  entries: Entry<Service>[];
  unreadable: number;
} {
  const entries: Entry<Service>[] = [];
  let unreadable = 0;
  for (const provider of under(root, 'TrustServiceProviderList', 'TrustServiceProvider')) {
    for (const service of under(provider, 'TSPServices', 'TSPService')) {
      const current = under(service, 'ServiceInformation');
      const history = [...current, ...under(service, 'ServiceHistory', 'ServiceHistoryInstance')]
        .map(readPeriod)
        .sort((one, other) => Date.parse(other.since) - Date.parse(one.since));
      if (!history.some(purposeOf)) continue;
      const facts = { country: territory, provider: nameIn(provider, 'TSPInformation', 'TSPName'), history };
      for (const der of current.flatMap(identitiesOf)) {
        const certificate = unlessRefused(() => readCertificate(der));
        if (certificate) entries.push({ certificate, facts });
        else unreadable++;
      }
    }
  }
  return { entries, unreadable };
}

function readPeriod(information: XmlElement): ServicePeriod {
  const extensions = under(information, 'ServiceInformationExtensions', 'Extension');
  const inExtensions = (...path: string[]): XmlElement[] => extensions.flatMap((one) => under(one, ...path));
  const isOpaque = extensions
    .filter((one) => isTrue(attributeOf(one, 'Critical')))
    .flatMap(elementsOf)
    .some(({ localName }) => !KNOWN_EXTENSIONS.includes(localName));
  return {
    since: moment(text(information, 'StatusStartingTime')),
    name: nameIn(information, 'ServiceName'),
    type: endOf(text(information, 'ServiceTypeIdentifier')),
    status: endOf(text(information, 'ServiceStatus')),
    uses: inExtensions('AdditionalServiceInformation', 'URI').map((uri) => endOf(textOf(uri))),
    qualifications: inExtensions('Qualifications', 'QualificationElement').flatMap((element) =>
      under(element, 'CriteriaList').map((list) => ({
        qualifiers: under(element, 'Qualifiers', 'Qualifier').map((one) =>
          endOf(attributeOf(one, 'uri') ?? ''),
        ),
        criteria: readCriteria(list),
      })),
    ),
    isOpaque: isOpaque || undefined,
  };
}

function readCriteria(list: XmlElement): Criteria {
  const oidsIn = (element: XmlElement): string[] =>
    descendantsOf(element, ({ localName }) => localName === 'Identifier').map((identifier) =>
      textOf(identifier)
        .trim()
        .replace(/^urn:oid:/i, ''),
    );
  const bitsIn = (usage: XmlElement): [string, boolean][] =>
    under(usage, 'KeyUsageBit').map((bit) => [attributeOf(bit, 'name') ?? '', isTrue(textOf(bit))]);
  return {
    assert: attributeOf(list, 'assert') ?? 'all',
    of: [
      ...under(list, 'KeyUsage').map((one) => ({ keyUsage: Object.fromEntries(bitsIn(one)) })),
      ...under(list, 'PolicySet').map((one) => ({ policies: oidsIn(one) })),
      ...under(list, 'otherCriteriaList', 'ExtendedKeyUsage').map((one) => ({ purposes: oidsIn(one) })),
      ...under(list, 'otherCriteriaList', 'CertSubjectDNAttribute').map((one) => ({
        attributes: oidsIn(one),
      })),
      ...under(list, 'CriteriaList').map(readCriteria),
    ],
  };
}

function identitiesOf(holder: XmlElement): Buffer[] {
  return texts(holder, 'ServiceDigitalIdentity', 'DigitalId', 'X509Certificate').map((encoded) =>
    Buffer.from(encoded, 'base64'),
  );
}

/** Every list has its names in English. */
function nameIn(parent: XmlElement, ...path: string[]): string {
  const names = under(parent, ...path, 'Name');
  const english = names.find((name) => attributeOf(name, 'lang', XML_NAMESPACE)?.toLowerCase() === 'en');
  return textOf(english ?? names[0]).trim();
}

/** Another body's URI stays whole, and so matches nothing. */
function endOf(uri: string): string {
  return uri
    .trim()
    .replace(/^http:\/\/uri\.etsi\.org\/TrstSvc\/(Svctype|TrustedList\/(Svcstatus|SvcInfoExt))\/|\/$/g, '');
}

function moment(written: string): string {
  const date = new Date(/(Z|[+-]\d\d:\d\d)$/.test(written) ? written : `${written}Z`);
  if (Number.isNaN(date.getTime())) throw failure('list-unreadable');
  return date.toISOString();
}

function isTrue(value = ''): boolean {
  return ['true', '1'].includes(value.trim());
}

/** By local names, since a list mixes four namespaces. Only children are followed, so never the signature's. */
function under(parent: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(elementsOf).filter(({ localName }) => localName === name),
    parent ? [parent] : [],
  );
}

function texts(parent: XmlElement | undefined, ...path: string[]): string[] {
  return under(parent, ...path).map((element) => textOf(element).trim());
}

function text(parent: XmlElement | undefined, ...path: string[]): string {
  return texts(parent, ...path)[0] ?? '';
}
