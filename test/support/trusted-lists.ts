// Trusted lists (ETSI TS 119 612) for tests, signed by xmlsec1.
import { randomUUID, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { daysFromNow, derOf, type Identity } from './pki.ts';
import { succeed } from './programs.ts';
import type { Scratch } from './scratch.ts';

const ETSI = 'http://uri.etsi.org/TrstSvc';
const DSIG = 'http://www.w3.org/2000/09/xmldsig#';

export interface ListOrder {
  territory: string;
  sequence: number;
  signer: Identity;
  nextUpdate?: Date;
  references?: string[];
  pointers?: { territory: string; url: string; signer: Identity }[];
  /** Each history has the newest first, as `[status, days from now]`. */
  services?: { of: Identity; type: string; history: [string, number][]; qualifiers?: string[] }[];
}

export const sha256Of = ({ cert }: Identity) =>
  new X509Certificate(readFileSync(cert)).fingerprint256.replaceAll(':', '').toLowerCase();

const tag = (name: string, ...content: (string | number | string[])[]) =>
  `<${name}>${content.flat().join('')}</${name}>`;
const identity = ({ cert }: Identity) =>
  tag('ServiceDigitalIdentity', tag('DigitalId', tag('X509Certificate', derOf(cert))));

function service({ of, type, history, qualifiers = [] }: NonNullable<ListOrder['services']>[number]) {
  const named = qualifiers.map((one) => `<Qualifier uri="${ETSI}/TrustedList/SvcInfoExt/${one}"/>`);
  const qualification = (assertion: string, given: string[]) =>
    tag(
      'QualificationElement',
      tag('Qualifiers', given),
      `<CriteriaList assert="${assertion}"><KeyUsage><KeyUsageBit name="nonRepudiation">true</KeyUsageBit></KeyUsage></CriteriaList>`,
    );
  const forOthers = qualification('none', [`<Qualifier uri="${ETSI}/TrustedList/SvcInfoExt/NotQualified"/>`]);
  const [current, ...earlier] = history.map(([status, days]) =>
    [
      tag('ServiceTypeIdentifier', `${ETSI}/Svctype/${type}`),
      tag('ServiceName', '<Name xml:lang="en">Test Service</Name>'),
      identity(of),
      tag('ServiceStatus', `${ETSI}/TrustedList/Svcstatus/${status}`),
      tag('StatusStartingTime', daysFromNow(days).toISOString()),
      tag(
        'ServiceInformationExtensions',
        tag('Extension', tag('Qualifications', qualification('all', named), forOthers)),
      ),
    ].join(''),
  );
  const past = earlier.map((one) => tag('ServiceHistoryInstance', one));
  return tag('TSPService', tag('ServiceInformation', current!), tag('ServiceHistory', past));
}

export async function signedList(scratch: Scratch, order: ListOrder) {
  const { references = [], pointers = [], services = [], nextUpdate = daysFromNow(90), signer } = order;
  const pointed = pointers.map((one) =>
    tag(
      'OtherTSLPointer',
      tag('ServiceDigitalIdentities', identity(one.signer)),
      tag('TSLLocation', one.url),
      tag(
        'AdditionalInformation',
        tag('OtherInformation', tag('SchemeTerritory', one.territory)),
        tag('OtherInformation', tag('MimeType', 'application/vnd.etsi.tsl+xml')),
      ),
    ),
  );
  const scheme = tag(
    'SchemeInformation',
    tag('TSLSequenceNumber', order.sequence),
    tag(
      'SchemeInformationURI',
      references.map((uri) => tag('URI', uri)),
    ),
    tag('SchemeTerritory', order.territory),
    tag('PointersToOtherTSL', pointed),
    tag('ListIssueDateTime', daysFromNow(-100).toISOString()),
    tag('NextUpdate', tag('dateTime', nextUpdate.toISOString())),
  );
  const provider = tag(
    'TrustServiceProvider',
    tag('TSPInformation', tag('TSPName', '<Name xml:lang="en">Test Provider</Name>')),
    tag('TSPServices', services.map(service)),
  );
  const signature = `<Signature xmlns="${DSIG}"><SignedInfo>
    <CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
    <SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"/>
    <Reference URI=""><Transforms><Transform Algorithm="${DSIG}enveloped-signature"/></Transforms>
    <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference>
    </SignedInfo><SignatureValue/><KeyInfo><X509Data><X509Certificate/></X509Data></KeyInfo></Signature>`;
  const template = scratch.write(
    `${randomUUID()}.xml`,
    `<TrustServiceStatusList xmlns="http://uri.etsi.org/02231/v2#">${scheme}${tag('TrustServiceProviderList', provider)}${signature}</TrustServiceStatusList>`,
  );
  return (await succeed('xmlsec1', ['--sign', '--privkey-pem', `${signer.key},${signer.cert}`, template]))
    .stdout;
}
