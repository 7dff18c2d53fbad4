// What xmlsec1 and OpenSSL sign is valid, in each form that XMLDSig has.
import { hash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { engineForTest } from '../../support/fixtures.ts';
import { Authority, derOf, EXTENSIONS } from '../../support/pki.ts';
import { openssl, succeed } from '../../support/programs.ts';
import { timestampRoute } from '../../support/services.ts';
import { verifyPaths } from '../../support/verdicts.ts';
import {
  BASE64,
  C14N,
  C14N_11,
  DSIG,
  ENVELOPED,
  EXCLUSIVE,
  filter2,
  MORE,
  qualifyingProperties,
  reference,
  signature,
  SIGNING_TIME,
  transform,
  xades,
  XADES,
  xmlsecSign,
  xpath,
} from '../../support/xml.ts';
import { gist, xmlDesk } from './desk.ts';

const { pki, shared, signXml, sign, folderOf, reportOn, gistOf, outline, reportsOn } = xmlDesk();
const order = (inside: string) =>
  `<Order xmlns="urn:shop"><Sum>100</Sum><Item>Счёт é</Item>${inside}</Order>`;
const changed = (xml: string) => xml.replace('>100<', '>900<');
const exclusiveForm = async (xml: string) =>
  (await succeed('xmllint', ['--exc-c14n', '-'], { input: xml })).bytes;

async function verifyWith(
  files: Record<string, string>,
  name: string,
  criteria: { content?: string; certificates?: string[] },
) {
  const scratch = folderOf(files);
  const content = criteria.content && scratch.path(criteria.content);
  const known = { trust: [pki.root.cert], revocation: 'off' as const, ...criteria, content };
  return (await verifyPaths(engineForTest(shared.path('home')), [scratch.path(name)], known)).files[0]!;
}

describe('an enveloped signature is valid, and invalid once the document is changed', () => {
  test.each([
    ['the enveloped transform', ENVELOPED],
    ['XPath', xpath('not(ancestor-or-self::ds:Signature)')],
    [
      'XPath by name',
      xpath(`not(ancestor-or-self::*[local-name()='Signature' and namespace-uri()='${DSIG}'])`),
    ],
    [
      'XPath with here()',
      xpath(
        'count(ancestor-or-self::ds:Signature | here()/ancestor::ds:Signature[1]) &gt; count(ancestor-or-self::ds:Signature)',
      ),
    ],
    ['XPath Filter 2', filter2(['subtract', '/descendant::ds:Signature'])],
    [
      'XPath Filter 2 with here()',
      filter2(['intersect', '/*'], ['subtract', 'here()/ancestor::ds:Signature[1]']),
    ],
    [
      'XPath Filter 2 that takes a part back',
      filter2(['subtract', '/*/*'], ['union', '/*/*[1] | //*[name()="Item"]']),
    ],
  ])('with %s', async (_, transforms) => {
    const signed = await signXml(order(signature([reference('', transforms)])));
    expect(await reportOn(signed)).toMatchObject({
      format: 'xml',
      verdict: 'valid',
      signatures: [
        { level: 'B', signer: { name: 'Test Signer' }, scope: [{ name: '/Order', intact: true }] },
      ],
    });
    expect(await gistOf(signed)).toBe('valid');
    expect(await gistOf(changed(signed))).toBe('invalid part-changed');
  });

  test.each(['WINDOWS-1251', 'KOI8-R', 'UTF-16', 'UTF-16BE', 'UTF-32'])('in %s', async (encoding) => {
    const signed = await signXml(
      `<?xml version="1.0" encoding="UTF-8"?><Счёт>ё\n${signature([reference('', ENVELOPED)])}</Счёт>`,
    );
    const text = signed
      .replace(/^<\?xml[^>]*>/, `<?xml version="1.0" encoding="${encoding}"?>`)
      .replaceAll('\n', '\r\n');
    const { bytes } = await succeed('iconv', ['-f', 'UTF-8', '-t', encoding], { input: text });
    expect(await gistOf(bytes)).toBe('valid');
  });
});

describe('a part is canonicalised in its context', () => {
  const inclusive = `<e:InclusiveNamespaces xmlns:e="${EXCLUSIVE}" PrefixList="unused #default"/>`;
  const part = `<p:Part xmlns:p="urn:p" Id="part" z="&#9;&#10;&quot;" p:a="1" b:a="2"><!--note--><?do it?>
    <Sum>100</Sum><No xmlns=""><![CDATA[<&>]]>&#13;</No></p:Part>`;
  test.each(
    [C14N, C14N_11, EXCLUSIVE]
      .flatMap((one) => [
        [one, ''],
        [`${one.replace(/#$/, '')}#WithComments`, ''],
      ])
      .concat([[EXCLUSIVE, inclusive]]),
  )('%s %s', async (algorithm, parameters) => {
    const references = ['#part', "#xpointer(id('part'))"].map((uri) =>
      reference(uri, transform(algorithm!, parameters)),
    );
    const context =
      'xmlns="urn:d" xmlns:b="urn:b" xmlns:unused="urn:u" xml:lang="ru" xml:id="top" xml:base="urn:base"';
    const signed = await signXml(
      `<Top ${context}>${part}${signature(references, { canonical: algorithm })}</Top>`,
    );
    expect(await gistOf(signed)).toBe('valid signs-part');
    expect((await reportOn(changed(signed))).verdict).toBe('invalid');
    const keepsComments = algorithm!.endsWith('WithComments');
    expect((await reportOn(signed.replace('note', 'other'))).verdict).toBe(
      keepsComments ? 'invalid' : 'valid',
    );
  });
});

describe('algorithms', () => {
  test.each([
    [`${MORE}rsa-sha512`, 'valid'],
    [`${DSIG}rsa-sha1`, 'valid algorithm-weak'],
  ])('%s', async (method, expected) => {
    const signer = await pki.root.issue('RSA Signer', { kind: 'rsa' });
    expect(
      await gistOf(await xmlsecSign(order(signature([reference('', ENVELOPED)], { method })), signer)),
    ).toBe(expected);
  });

  /** For what xmlsec1 cannot do: OpenSSL digests the given canonical form, and signs what xmllint canonicalises. */
  async function signByHand(
    { key, cert }: { key: string; cert: string },
    template: string,
    canonical: string,
    digest: string,
    options: string[] = [],
  ) {
    const value = (await openssl(['dgst', digest, '-binary'], { input: canonical })).bytes.toString('base64');
    const filled = template
      .replace('<ds:DigestValue>', `$&${value}`)
      .replace(
        '<ds:X509Data/>',
        `<ds:X509Data><ds:X509Certificate>${derOf(cert)}</ds:X509Certificate></ds:X509Data>`,
      );
    const signedInfo = /<ds:SignedInfo>.*<\/ds:SignedInfo>/s
      .exec(filled)![0]
      .replace('>', ` xmlns:ds="${DSIG}">`);
    const { bytes } = await openssl(['dgst', digest, '-sign', key, ...options], {
      input: await exclusiveForm(signedInfo),
    });
    return filled.replace('<ds:SignatureValue>', `$&${bytes.toString('base64')}`);
  }

  test('RSA-PSS', async () => {
    const signer = await pki.root.issue('RSA Signer', { kind: 'rsa' });
    const method = 'http://www.w3.org/2007/05/xmldsig-more#sha256-rsa-MGF1';
    const options = ['-sigopt', 'rsa_padding_mode:pss', '-sigopt', 'rsa_pss_saltlen:32'];
    expect(
      await gistOf(
        await signByHand(
          signer,
          order(signature([reference('', ENVELOPED)], { method })),
          order(''),
          '-sha256',
          options,
        ),
      ),
    ).toBe('valid');
  });

  test.each([256, 512] as const)(
    'GOST R 34.10-2012 (%d), with the SMEV transform and a Cyrillic namespace',
    async (bits) => {
      const signer = await pki.root.issue('GOST Signer', { kind: `gost${bits}` });
      const prefix = 'urn:ietf:params:xml:ns:cpxmlsec:algorithms:';
      const transforms = [ENVELOPED, transform(EXCLUSIVE), transform('urn://smev-gov-ru/xmldsig/transform')];
      const signed = signature(
        [
          reference('', ...transforms).replace(
            /(?<=DigestMethod Algorithm=")[^"]*/,
            `${prefix}gostr34112012-${bits}`,
          ),
        ],
        {
          method: `${prefix}gostr34102012-gostr34112012-${bits}`,
        },
      );
      const template = `<a xmlns="urn:Запрос" xmlns:q="urn:q" b="1" q:z="2">\n <q:Sum>100</q:Sum> <c xmlns="urn:c"/><c xmlns="urn:c"/>${signed}</a>`;
      const normalised =
        '<ns1:a xmlns:ns1="urn:Запрос" xmlns:ns2="urn:q" ns2:z="2" b="1"><ns2:Sum>100</ns2:Sum>' +
        '<ns3:c xmlns:ns3="urn:c"></ns3:c><ns4:c xmlns:ns4="urn:c"></ns4:c></ns1:a>';
      const xml = await signByHand(signer, template, normalised, `-md_gost12_${bits}`);
      expect(await gistOf(xml)).toBe('valid');
      expect(await gistOf(`<?xml-stylesheet href="a.xsl"?>${xml}`)).toBe('indeterminate part-unchecked');
      expect(await gistOf(changed(xml))).toBe('invalid part-changed');
    },
  );

  test('namespaces that are not absolute ASCII URIs keep their order', async () => {
    const start = (attributes: string) => `<a xmlns="Своё" xmlns:p="z&amp;" xmlns:q="/q" ${attributes}>`;
    const template = `${start('p:a="1" xml:lang="ru" q:a="2"')}${signature([reference('', ENVELOPED)], { method: `${MORE}rsa-sha256` })}</a>`;
    const signer = await pki.root.issue('RSA Signer', { kind: 'rsa' });
    expect(
      await gistOf(
        await signByHand(signer, template, `${start('q:a="2" xml:lang="ru" p:a="1"')}</a>`, '-sha256'),
      ),
    ).toBe('valid');
  });
});

describe('an enveloping signature', () => {
  const enveloping = (content: Buffer) =>
    signXml(
      signature([reference('#file', BASE64)], {
        objects: `<ds:Object Id="file">${content.toString('base64')}</ds:Object>`,
      }),
    );

  test('covers its Base64, and nothing that a decoder would pass over', async () => {
    const signed = await enveloping(Buffer.from('text'));
    expect(await gistOf(signed)).toBe('valid');
    expect(await gistOf(signed.replace('dGV4dA==', '$&Pay 900'))).toBe('invalid part-changed');
    expect(await gistOf(signed.replace('dGV4dA==', '$&<Pay sum="900"/>'))).toBe(
      'indeterminate unsigned-parts signs-part',
    );
  });

  test('has a signed file inside it checked too', async () => {
    const inner = await sign('text', '-nodetach');
    expect((await reportOn(await enveloping(inner))).inner).toMatchObject({
      format: 'cms',
      verdict: 'valid',
    });
  });

  test('covers what its manifest lists', async () => {
    const objects = `<ds:Object><ds:Manifest Id="list">${reference('#data')}</ds:Manifest></ds:Object><ds:Object Id="data">100</ds:Object>`;
    const signed = await signXml(signature([reference('#list')], { objects }));
    expect((await reportOn(signed)).signatures[0]).toMatchObject({
      verdict: 'valid',
      scope: [{ name: '/ds:Signature/ds:Object[2]' }],
    });
    expect(await gistOf(changed(signed))).toBe('invalid part-changed');
  });

  test('over nothing but its own properties is not valid', async () => {
    expect(await gistOf(await signXml(xades(pki.signer, [])))).toBe('indeterminate xml-nothing-signed');
  });
});

describe('a detached signature', () => {
  const over = (files: Record<string, string>) =>
    signXml(signature(Object.keys(files).map((uri) => reference(uri))), files);

  test('finds its document by the name that it gives, or else by digest', async () => {
    const signed = await over({ 'act%201.txt': 'text' });
    expect(await outline({ 's.xml': signed, 'act 1.txt': 'text' })).toEqual(['s.xml valid of act 1.txt']);
    expect(await outline({ 's.xml': signed, 'act 1.txt': 'text' }, ['act 1.txt'])).toEqual([
      's.xml valid of act 1.txt',
    ]);
    expect(await outline({ 's.xml': signed, 'renamed.txt': 'text' })).toEqual(['s.xml valid of renamed.txt']);
    expect(await outline({ 's.xml': signed })).toEqual(['s.xml indeterminate content-missing']);
    expect(await outline({ 's.xml': signed, 'act 1.txt': 'other', 'copy.txt': 'text' })).toEqual([
      'copy.txt unsigned',
      's.xml invalid of act 1.txt part-changed',
    ]);
    expect(await outline({ 's.xml': signed, 's.txt': 'other' }, ['s.xml'])).toEqual([
      's.xml indeterminate of s.txt content-uncertain',
    ]);
  });

  test('over several documents leaves none of them unsigned', async () => {
    const files = { 'a.txt': 'a', 'b.txt': 'b' };
    const all = { ...files, 's.xml': await over(files) };
    expect(await outline(all)).toEqual(['s.xml valid of a.txt']);
    expect(await outline(all, ['b.txt'])).toEqual(['s.xml valid of a.txt']);
    const [report] = await reportsOn({ ...all, 'b.txt': 'other' });
    expect(report!.signatures[0]!.scope).toEqual([
      { name: 'a.txt', intact: true },
      { name: 'b.txt', intact: false },
    ]);
  });

  test('opens no path and no address that it names, but takes the document from the user', async () => {
    const secret = shared.write('elsewhere.txt', 'text');
    expect(await gistOf(await over({ [`file://${secret}`]: 'text' }))).toBe('indeterminate content-missing');
    const remote = await over({ 'http://example.invalid/a': 'text' });
    expect(await gistOf(remote)).toBe('indeterminate xml-reference-remote content-missing');
    expect(gist(await verifyWith({ 's.xml': remote, b: 'text' }, 's.xml', { content: 'b' }))).toBe('valid');
  });

  test('over a part of its document says so', async () => {
    const signed = await signXml(signature([reference('b.xml', filter2(['intersect', '/a/Sum']))]), {
      'b.xml': '<a><Sum>1</Sum></a>',
    });
    expect((await reportsOn({ 's.xml': signed, 'b.xml': '<a><Sum>1</Sum><Sum2/></a>' })).map(gist)).toEqual([
      'indeterminate file-partly-signed',
    ]);
  });

  test('is not made out of an enveloped one by naming a document', async () => {
    const signed = await signXml(order(signature([reference('', ENVELOPED)])));
    expect(gist(await verifyWith({ 's.xml': signed, b: 'text' }, 's.xml', { content: 'b' }))).toBe(
      'indeterminate xml-content-unused',
    );
  });
});

describe('the signer', () => {
  const signedWith = (keyInfo: string) => signXml(order(signature([reference('', ENVELOPED)], { keyInfo })));

  test('need not be the first certificate', async () => {
    const signed = (await signedWith('<ds:X509Data/>')).replace(
      '<ds:X509Certificate>',
      `$&${derOf(pki.root.cert)}</ds:X509Certificate>$&`,
    );
    expect((await reportOn(signed)).signatures[0]).toMatchObject({
      verdict: 'valid',
      signer: { name: 'Test Signer' },
    });
  });

  test.each(['X509IssuerSerial', 'X509SubjectName', 'X509SKI'])('may only be named, by %s', async (name) => {
    const signed = await signedWith(`<ds:X509Data><ds:${name}/></ds:X509Data>`);
    expect(await gistOf(signed)).toBe('indeterminate signer-missing');
    expect(gist(await verifyWith({ 'a.xml': signed }, 'a.xml', { certificates: [pki.signer.cert] }))).toBe(
      'valid',
    );
  });

  test('is not known from a bare key, nor from none', async () => {
    const signer = await pki.root.issue('RSA Signer', { kind: 'rsa' });
    const template = order(
      signature([reference('', ENVELOPED)], { keyInfo: '<ds:KeyValue/>', method: `${MORE}rsa-sha256` }),
    );
    const signed = await xmlsecSign(template, signer);
    expect((await reportOn(signed)).signatures[0]).toMatchObject({
      verdict: 'indeterminate',
      intact: true,
      signer: null,
    });
    expect(gist(await verifyWith({ 'a.xml': signed }, 'a.xml', { certificates: [signer.cert] }))).toBe(
      'valid',
    );
    expect(await gistOf(await signedWith(''))).toBe('indeterminate xml-signer-unnamed');
  });
});

describe('XAdES', () => {
  const signedOrder = () => signXml(order(xades(pki.signer, [reference('', ENVELOPED)])));
  const withUnsigned = (xml: string, property: string) =>
    xml.replace(
      '<x:UnsignedSignatureProperties/>',
      `<x:UnsignedSignatureProperties>${property}</x:UnsignedSignatureProperties>`,
    );

  test('gives the time of signing, and binds the certificate', async () => {
    const signed = await signedOrder();
    expect((await reportOn(signed)).signatures[0]).toMatchObject({
      verdict: 'valid',
      claimedTime: SIGNING_TIME,
      scope: [{ name: '/Order' }],
    });
    const twin = await pki.root.issue('Another Name', { key: pki.signer.key });
    expect(await gistOf(signed.replace(/(?<=<ds:X509Certificate>)[^<]*/, derOf(twin.cert)))).toBe(
      'invalid signing-certificate-mismatch',
    );
  });

  test('properties that no reference covers are disregarded', async () => {
    const signed = await signXml(
      order(signature([reference('', ENVELOPED)], { objects: qualifyingProperties(pki.signer) })),
    );
    expect(await gistOf(signed)).toBe('indeterminate xades-properties-unsigned');
    expect((await reportOn(signed)).signatures[0]!.claimedTime).toBeUndefined();
  });

  test('a signature time-stamp proves the time, unless it is for another value', async () => {
    const service = timestampRoute(
      await pki.root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps }),
    );
    const signed = await signedOrder();
    async function stamped(value: string) {
      const canonical = `<ds:SignatureValue xmlns:ds="${DSIG}">${value}</ds:SignatureValue>`;
      const query = await openssl(['ts', '-query', '-cert', '-sha256', '-digest', hash('sha256', canonical)]);
      const reply = shared.write('reply.tsr', await service(query.bytes));
      const token = (await openssl(['ts', '-reply', '-in', reply, '-token_out'])).bytes.toString('base64');
      const method = `<ds:CanonicalizationMethod Algorithm="${EXCLUSIVE}"/>`;
      return reportOn(
        withUnsigned(
          signed,
          `<x:SignatureTimeStamp>${method}<x:EncapsulatedTimeStamp>${token}</x:EncapsulatedTimeStamp></x:SignatureTimeStamp>`,
        ),
      );
    }
    const own = await stamped(/<ds:SignatureValue>([^<]*)/.exec(signed)![1]!);
    expect(own.signatures[0]).toMatchObject({ verdict: 'valid', level: 'T', provenTime: expect.any(String) });
    const other = await stamped('AAAA');
    expect([gist(other), other.signatures[0]!.level]).toEqual(['valid timestamp-broken', 'B']);
  });

  test('a countersignature nests, and must be over the signature’s value', async () => {
    const signed = (await signedOrder()).replace('<ds:SignatureValue>', '<ds:SignatureValue Id="value">');
    const countersigned = async (uri: string, signer = pki.signer) =>
      reportOn(
        await xmlsecSign(
          withUnsigned(
            signed,
            `<x:CounterSignature xmlns:x="${XADES}">${signature([reference(uri)])}</x:CounterSignature>`,
          ),
          signer,
        ),
      );
    expect((await countersigned('#value')).signatures).toMatchObject([
      { verdict: 'valid', countersignatures: [{ verdict: 'valid' }] },
    ]);
    expect(gist(await countersigned('#value', await Authority.root(shared.path('other'), 'Other')))).toBe(
      'valid countersignature-doubtful',
    );
    const unbound = await countersigned('#properties');
    expect(gist(unbound)).toBe('indeterminate countersignature-broken');
    expect(unbound.signatures[0]!.countersignatures[0]!.findings[0]!.code).toBe('countersignature-unbound');
  });
});

test('a signature is found whatever the length of its prefix', async () => {
  const prefix = 'p'.repeat(500);
  const template = signature([reference('', ENVELOPED)]).replace(/\bds(?=[:=])/g, prefix);
  expect(await gistOf(await signXml(order(template)))).toBe('valid');
});
