// Signed XML. What is called valid with no remark must read the same to libxml2's own parser.
import assert from 'node:assert/strict';
import { ParseOption, XmlDocument } from 'libxml2-wasm';
import {
  BASE64,
  C14N_11,
  DSIG,
  ENVELOPED,
  EXCLUSIVE,
  filter2,
  MORE,
  qualifyingProperties,
  reference,
  signature,
  transform,
  xmlsecSign,
  xpath,
} from '../../support/xml.ts';
import { file, type Desk, type Sample } from '../desk.ts';
import { mutateXml } from '../mutation/xml.ts';

/** The document without its signature's markup and its comments. */
function readingOf(bytes: Buffer) {
  using document = XmlDocument.fromBuffer(bytes, {
    option: ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_SKIP_IDS,
  });
  const outside = '//*[not(ancestor-or-self::ds:Signature)] | //ds:Object[@Id="file"]';
  const own = document.find(outside, { ds: DSIG });
  const valuesIn = (node: (typeof own)[number]) =>
    node.find('text() | @*[name()!="Id"][not(starts-with(name(), "xml:"))]').map(({ content }) => content);
  return own.map((node) => `${node.eval('name()')} ${valuesIn(node).join('').replace(/\s/g, '')}`);
}

export async function samples(desk: Desk): Promise<Sample[]> {
  const signer = { key: desk.path('rsa.key'), cert: desk.path('rsa.pem') };
  const signing = (references: string[], objects = '') =>
    signature([...references, reference('#properties', transform(EXCLUSIVE))], {
      method: `${MORE}rsa-sha256`,
      objects: qualifyingProperties(signer) + objects,
    });
  const order = (...own: string[]) =>
    `<Order xmlns="urn:shop" Id="order"><Sum unit="RUB">100</Sum><To>Счёт</To>${signing(own)}</Order>`;
  const manifest = `<ds:Object><ds:Manifest Id="list">${reference('#file', BASE64)}</ds:Manifest></ds:Object>`;
  const templates = {
    'whole.xml': order(reference('', ENVELOPED, transform(C14N_11))),
    'by-id.xml': order(reference('#order', ENVELOPED, transform(EXCLUSIVE))),
    'xpath.xml': order(reference('', xpath('not(ancestor-or-self::ds:Signature)'))),
    'filter.xml': order(reference('', filter2(['subtract', 'here()/ancestor::ds:Signature[1]']))),
    'enveloping.xml': signing(
      [reference('#list')],
      `${manifest}<ds:Object Id="file">UGF5IDEwMA==</ds:Object>`,
    ),
  };

  const all: Sample[] = [];
  for (const [name, template] of Object.entries(templates)) {
    const original = await desk.kept(name, async () => Buffer.from(await xmlsecSign(template, signer)));
    async function check(bytes: Buffer) {
      const report = (await desk.verify(name, bytes, { certificates: [file(desk.path('middle.pem'))] }))!;
      if (bytes === original) assert.equal(report.verdict, 'valid');
      const isRemarked = report.signatures.some(({ findings }) =>
        findings.some(({ code }) => code === 'signs-part'),
      );
      if (report.verdict !== 'valid' || isRemarked) return;
      assert.deepEqual(readingOf(bytes), readingOf(original), 'valid, but changed');
      await desk.call('messages.open', { ...desk.criteria, file: file(`${desk.work}/${name}`) });
    }
    all.push({ name, bytes: original, mutate: mutateXml, check });
  }
  return all;
}
