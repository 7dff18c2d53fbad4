// Signed XML that is wrapped, moved, duplicated or added to is never valid without a finding that names it.
import { describe, expect, test } from 'vitest';
import {
  MAX_REFERENCES,
  MAX_SIGNATURES,
  MAX_TRANSFORMS,
} from '../../../electron/engine/formats/xml/allowance.ts';
import {
  MAX_XML_ATTRIBUTES,
  MAX_XML_DEPTH,
  MAX_XML_NODES,
  MAX_XML_SIZE,
} from '../../../electron/engine/xml/limits.ts';
import { readXml } from '../../../electron/engine/xml/parse.ts';
import { refusal } from '../../support/fixtures.ts';
import { derOf } from '../../support/pki.ts';
import { Services } from '../../support/services.ts';
import {
  DSIG,
  ENVELOPED,
  EXCLUSIVE,
  filter2,
  MORE,
  reference,
  signature,
  transform,
  withoutDeclaration,
  xades,
  xpath,
} from '../../support/xml.ts';
import { gist, xmlDesk } from './desk.ts';

const { pki, signXml, reportOn, gistOf } = xmlDesk();
const signed = async (template: string) => withoutDeclaration(await signXml(template));
const order = (inside: string) => `<Order Id="order"><Sum>100</Sum>${inside}</Order>`;
const byId = () => signed(order(signature([reference('#order', ENVELOPED, transform(EXCLUSIVE))])));
const whole = (...transforms: string[]) =>
  signed(order(signature([reference('', ENVELOPED, ...transforms)])));
const SIGNATURE = /<ds:Signature .*<\/ds:Signature>/s;

async function expectUnsigned(xml: string, ...parts: string[]) {
  const report = await reportOn(xml);
  expect(report).toMatchObject({
    verdict: 'indeterminate',
    unsignedParts: parts,
    signatures: [{ intact: true }],
  });
  expect(report.signatures[0]!.findings[0]).toMatchObject({
    code: 'unsigned-parts',
    params: { names: parts.join(', ') },
  });
}

describe('a document that is signed by its ID', () => {
  test('is valid with no remark while it is the whole file', async () => {
    expect(await gistOf(await byId())).toBe('valid');
  });

  test('is not valid when it is wrapped', async () => {
    const xml = await byId();
    await expectUnsigned(`<Cancelled>${xml}</Cancelled>`, '/Cancelled');
    await expectUnsigned(`<Order><Sum>900</Sum><Old>${xml}</Old></Order>`, '/Order');
    await expectUnsigned(`<?xml-stylesheet href="a.xsl"?>${xml}`, '<?xml-stylesheet?>');
  });

  test('is not valid when it is moved into its own signature', async () => {
    const xml = await byId();
    const [own] = SIGNATURE.exec(xml)!;
    const report = await reportOn(
      `<Order><Sum>900</Sum>${own.replace('</ds:Signature>', `<ds:Object>${order('')}</ds:Object>$&`)}</Order>`,
    );
    expect(report.verdict).toBe('invalid');
    expect(report.unsignedParts).toContain('/Order/Sum');
  });

  test.each(['Id', 'ID', 'xml:id'])('is invalid when another element has its %s', async (name) => {
    const [xml, twin] = [await byId(), `<Order ${name}="order"><Sum>900</Sum></Order>`];
    for (const doubled of [`<a>${twin}${xml}</a>`, `<a>${xml}${twin}</a>`])
      expect(await gistOf(doubled)).toMatch(/^invalid xml-id-duplicated/);
  });

  test('is invalid when the ID is gone', async () => {
    expect(await gistOf((await byId()).replace('Id="order"', ''))).toMatch(/^invalid part-missing/);
  });
});

describe('an element that only holds a signature', () => {
  test('earns a warning around an enveloping signature', async () => {
    const xml = await signed(
      signature([reference('#a', transform(EXCLUSIVE))], { objects: '<ds:Object Id="a">100</ds:Object>' }),
    );
    expect(await gistOf(xml)).toBe('valid');
    expect(await gistOf(`<Cancelled>${xml}</Cancelled>`)).toBe('valid signs-part');
  });

  test('may be UBL’s list of signatures, with nothing else in it', async () => {
    const ubl = (prefix: string, name: string) =>
      `xmlns:${prefix}="urn:oasis:names:specification:ubl:schema:xsd:${name}Components-2"`;
    const own = signature([reference('', xpath('not(ancestor-or-self::s:UBLDocumentSignatures)'))]);
    const xml = await signed(
      order(
        `<s:UBLDocumentSignatures ${ubl('s', 'CommonSignature')} ${ubl('a', 'SignatureAggregate')} ${ubl('b', 'CommonBasic')}>` +
          `<a:SignatureInformation><b:ID>1</b:ID>${own}</a:SignatureInformation></s:UBLDocumentSignatures>`,
      ),
    );
    expect(await gistOf(xml)).toBe('valid signs-part');
    await expectUnsigned(
      xml.replace('<b:ID>', '<b:Note/>$&'),
      '/Order/s:UBLDocumentSignatures/a:SignatureInformation/b:Note',
    );
  });
});

describe('what is put inside an enveloped signature is named', () => {
  test.each([
    ['</ds:Signature>', '<ds:Object><Sum>900</Sum></ds:Object>$&', '/Order/ds:Signature/ds:Object[2]/Sum'],
    ['</ds:Signature>', '<ds:Object>Pay 900</ds:Object>$&', '/Order/ds:Signature/ds:Object[2]'],
    ['</ds:Signature>', '<ds:Sum>900</ds:Sum>$&', '/Order/ds:Signature/ds:Sum'],
    ['</ds:Signature>', 'Pay 900$&', '/Order/ds:Signature'],
    ['</ds:KeyInfo>', 'Pay 900$&', '/Order/ds:Signature/ds:KeyInfo'],
    ['</ds:KeyInfo>', '<Sum>900</Sum>$&', '/Order/ds:Signature/ds:KeyInfo/Sum'],
    [
      '</x:UnsignedProperties>',
      '<Sum/>$&',
      '/Order/ds:Signature/ds:Object/x:QualifyingProperties/x:UnsignedProperties/Sum',
    ],
  ])('%s %s', async (place, addition, part) => {
    const xml = await signed(order(xades(pki.signer, [reference('', ENVELOPED)])));
    await expectUnsigned(xml.replace(place, addition), part);
  });

  test('as is a second signature that only holds content, where XPath leaves all signatures out', async () => {
    const xml = await signed(order(signature([reference('', xpath('not(ancestor-or-self::ds:Signature)'))])));
    const report = await reportOn(
      xml.replace('<Sum>', `<ds:Signature xmlns:ds="${DSIG}"><Sum>900</Sum></ds:Signature>$&`),
    );
    expect(report).toMatchObject({ verdict: 'invalid', unsignedParts: ['/Order/ds:Signature[1]/Sum'] });
  });

  test('as is what a filter leaves out', async () => {
    const xml = await whole(filter2(['subtract', '//Note']));
    await expectUnsigned(xml.replace('<Sum>', '<Note>Cancelled</Note>$&'), '/Order/Note');
  });
});

describe('a signature’s own elements', () => {
  test.each(['SignedInfo', 'SignatureValue', 'KeyInfo'])('may not be repeated: %s', async (name) => {
    const xml = (await whole()).replace(new RegExp(`<ds:${name}>.*</ds:${name}>`, 's'), '$&$&');
    expect(await gistOf(xml)).toMatch(/^invalid signature-unreadable/);
  });

  test('are read whole, whatever comments are put in them', async () => {
    const xml = await whole();
    expect(await gistOf(xml.replace(/<ds:DigestValue>..../, '$&<!--AAAA-->'))).toBe('valid');
    expect(await gistOf(xml.replace(/<ds:DigestValue>/, '$&AAAA<!---->'))).toBe(
      'invalid signature-bad part-changed',
    );
  });

  test('may not be moved to where the signing certificate would go unchecked', async () => {
    const xml = await signed(order(xades(pki.root, [reference('', ENVELOPED)])));
    expect(await gistOf(xml)).toBe('invalid signing-certificate-mismatch');
    const [properties] = /<x:SignedProperties.*<\/x:SignedProperties>/s.exec(xml)!;
    const moved = xml.replace(properties, '').replace('<x:UnsignedProperties>', `$&${properties}`);
    expect(await gistOf(moved)).toBe('invalid signing-certificate-mismatch');
  });

  test('may not be duplicated with the signature', async () => {
    expect(await gistOf((await whole()).replace(SIGNATURE, '$&$&'))).toMatch(/^invalid part-changed/);
  });
});

describe('a SOAP message with a WS-Security token', () => {
  const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
  const BODY = '<s:Body Id="body"><Sum>100</Sum></s:Body>';
  function message() {
    const keyInfo = '<w:SecurityTokenReference><w:Reference URI="#token"/></w:SecurityTokenReference>';
    const token = `<w:BinarySecurityToken Id="token">${derOf(pki.signer.cert)}</w:BinarySecurityToken>`;
    const header = `<w:Security xmlns:w="${WSS}" s:mustUnderstand="1">${token}${signature([reference('#body', transform(EXCLUSIVE))], { keyInfo })}</w:Security>`;
    return signed(
      `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header>${header}</s:Header>${BODY}</s:Envelope>`,
    );
  }

  test('is valid, and says that only its body is signed', async () => {
    const report = await reportOn(await message());
    expect(gist(report)).toBe('valid signs-part');
    expect(report.signatures[0]!.scope).toEqual([{ name: '/s:Envelope/s:Body', intact: true }]);
  });

  test('is not valid with its body moved into the header, or with more beside it', async () => {
    const xml = await message();
    const moved = (replacement: string) => xml.replace(BODY, replacement).replace('</s:Header>', `${BODY}$&`);
    await expectUnsigned(moved('<s:Body><Sum>900</Sum></s:Body>'), '/s:Envelope/s:Body/Sum');
    await expectUnsigned(moved('<s:Body/>'), '/s:Envelope/s:Body');
    await expectUnsigned(moved(''), '/s:Envelope');
    await expectUnsigned(xml.replace('</s:Header>', '<To>Another</To>$&'), '/s:Envelope/s:Header/To');
    await expectUnsigned(xml.replace('<s:Header', '$& sum="900"'), '/s:Envelope/s:Header');
  });
});

describe('the XML declaration', () => {
  test('gives the encoding, however long it is', async () => {
    const xml = await signed(`<Sum>Сто${signature([reference('', ENVELOPED)])}</Sum>`);
    const plain = xml.replace(/&#x(4\w\w);/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
    const declared = (encoding: string) =>
      gistOf(`<?xml version="1.0"${' '.repeat(300)}encoding="${encoding}"?>${plain}`);
    expect(await declared('utf-8')).toBe('valid');
    expect(await declared('windows-1251')).toBe('invalid part-changed');
  });
});

describe('what Pechat does not do is named, and is never valid', () => {
  test('a DTD is not read, and no entity is loaded or expanded', async () => {
    const services = await Services.start();
    const [xml, url] = [await whole(), services.add(async () => Buffer.from('100'))];
    try {
      expect(await gistOf(`<!DOCTYPE Order SYSTEM "${url}">${xml}`)).toBe('indeterminate xml-doctype');
      expect(await gistOf(`<!DOCTYPE Order [<!ATTLIST Sum times CDATA "9">]>${xml}`)).toBe(
        'indeterminate xml-doctype',
      );
      for (const value of [`SYSTEM "${url}"`, '"100"'])
        expect(await gistOf(`<!DOCTYPE Order [<!ENTITY e ${value}>]>${xml.replace('>100<', '>&e;<')}`)).toBe(
          'error xml-entities',
        );
      expect(services.requests).toEqual([]);
    } finally {
      services.stop();
    }
  });

  test('XSLT', async () => {
    const algorithm = 'http://www.w3.org/TR/1999/REC-xslt-19991116';
    const sheet = '<stylesheet xmlns="http://www.w3.org/1999/XSL/Transform" version="1.0"/>';
    const [found] = (await reportOn(await whole(transform(algorithm, sheet)))).signatures;
    expect(found).toMatchObject({ verdict: 'indeterminate', intact: null });
    expect(found!.findings[0]).toMatchObject({
      code: 'part-unchecked',
      params: { reason: { code: 'xml-transform-unknown', params: { algorithm } } },
    });
  });

  test.each([
    xpath('self::text()'),
    xpath('not(ancestor::Sum)'),
    filter2(['subtract', '//@Id']),
    filter2(['subtract', '//Sum/text()']),
  ])('the expression in %s', async (filter) => {
    const [found] = (await reportOn(await whole(filter))).signatures;
    expect(found).toMatchObject({ verdict: 'indeterminate', intact: null });
    expect(found!.findings[0]!.params.reason).toMatchObject({ code: 'xml-xpath-unsupported' });
  });

  test('an unknown algorithm, or a shared secret', async () => {
    for (const oid of ['urn:unknown', `${DSIG}hmac-sha1`]) {
      const [found] = (await reportOn((await whole()).replace(`${MORE}ecdsa-sha256`, oid))).signatures;
      expect(found).toMatchObject({ verdict: 'indeterminate', intact: null });
      expect(found!.findings[0]).toMatchObject({
        code: 'algorithm-unsupported',
        params: { reason: { params: { oid } } },
      });
    }
  });

  test('XML that is cut short, or is not in its encoding', async () => {
    const xml = await whole();
    expect(await gistOf(xml.slice(0, -20))).toBe('error xml-malformed');
    expect(await gistOf(`<?xml version="1.0" encoding="x-own"?>${xml}`)).toBe('error xml-encoding-unknown');
    expect(await gistOf(Buffer.from(xml.replace('100', '\xd1\xf7'), 'latin1'))).toBe(
      'error xml-encoding-wrong',
    );
  });
});

describe('input past a limit is refused', () => {
  const adding = async (more: string) => gistOf((await whole()).replace('<Sum>', `${more}$&`));

  test('depth, attributes, nodes and size', async () => {
    expect(await adding('<a>'.repeat(MAX_XML_DEPTH))).toBe('error xml-too-deep');
    const attributes = Array.from({ length: MAX_XML_ATTRIBUTES + 1 }, (_, index) => `a${index}=""`);
    expect(await adding(`<a ${attributes.join(' ')}/>`)).toBe('error xml-too-many-attributes');
    expect(await adding('<?a?>'.repeat(MAX_XML_NODES))).toBe('error xml-too-many-nodes');
    expect(() => readXml({ size: MAX_XML_SIZE + 1, read: () => Buffer.alloc(0) })).toThrow(
      refusal('xml-too-large'),
    );
  });

  test('signatures, references, transforms and the work that they ask for', async () => {
    expect(await adding(`<Signature xmlns="${DSIG}"/>`.repeat(MAX_SIGNATURES))).toBe(
      'error too-many-signatures',
    );
    const over = (references: string[], content = '') => gistOf(order(content + signature(references)));
    expect(await over(Array(MAX_REFERENCES + 1).fill(reference('#order')))).toBe(
      'error xml-too-many-references',
    );
    expect(await over([reference('', ...Array(MAX_TRANSFORMS + 1).fill(ENVELOPED))])).toBe(
      'error xml-too-many-transforms',
    );
    const searching = reference('', filter2(['intersect', '//a/../a']));
    expect(await over(Array(1000).fill(searching), '<a/>'.repeat(50_000))).toBe('error xml-too-much-work');
  });
});
