import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isFailure } from '../../../electron/api/errors.ts';
import { readBlocks, toPem } from '../../../electron/engine/asn1/armour.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse, type Element } from '../../../electron/engine/asn1/element.ts';
import { SourceReader } from '../../../electron/engine/asn1/source-reader.ts';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { openssl } from '../../support/programs.ts';
import { scratchForFile } from '../../support/fixtures.ts';

const scratch = scratchForFile();
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

describe('values are written and read as OpenSSL encodes them', () => {
  test.each<[string, unknown, (value: never) => Buffer, (element: Element) => unknown]>([
    ...[0n, 127n, 128n, -128n, -129n, 2n ** 160n].map(
      (value): never => [`INTEGER:${value}`, value, der.integer, (one: Element) => one.integer()] as never,
    ),
    ['OID:2.999.3', '2.999.3', der.oid, (one) => one.oid()],
    [
      'OID:2.25.329800735698586629295641978511506172918',
      '2.25.329800735698586629295641978511506172918',
      der.oid,
      (one) => one.oid(),
    ],
    ['UTCTIME:491231235959Z', new Date('2049-12-31T23:59:59Z'), der.time, (one) => one.time()],
    ['UTCTIME:500101000000Z', new Date('1950-01-01T00:00:00Z'), der.time, (one) => one.time()],
    ['GENTIME:20500101000000Z', new Date('2050-01-01T00:00:00Z'), der.time, (one) => one.time()],
    [
      'FORMAT:UTF8,BMPSTRING:Печать',
      'Печать',
      (text) => der.element(0x1e, Buffer.from(text, 'utf16le').swap16()),
      (one) => one.string(),
    ],
  ])('%s', async (description, value, write, read) => {
    await openssl(['asn1parse', '-genstr', description, '-out', scratch.path('value.der')]);
    const { bytes } = await openssl(['enc', '-in', scratch.path('value.der')]);
    expect(write(value as never)).toEqual(bytes);
    expect(read(parse(bytes))).toEqual(value);
  });
});

test.each([
  ['a length past the end', '30 05 02 01', 'asn1-truncated'],
  ['an unclosed indefinite length', '30 80 02 01 01', 'asn1-truncated'],
  ['an indefinite primitive', '04 80 00 00', 'asn1-malformed'],
  ['an impossible length', '04 88 ff ff ff ff ff ff ff ff', 'asn1-malformed'],
  ['data after the end', '05 00 00', 'asn1-malformed'],
  ['nesting past the limit', '30 80'.repeat(100_000), 'asn1-too-deep'],
])('%s is refused by name', (_, encoding, code) => {
  expect(() => parse(hex(encoding))).toThrow(expect.objectContaining({ code }));
});

test('any bytes are either read or refused', () => {
  const walk = (element: Element): unknown =>
    element.tag & 0x20 ? element.items(element.tag).map(walk) : element.content;
  const octet = fc.oneof(fc.constantFrom(0x30, 0x80, 0, 1, 2, 4, 0x24), fc.nat(255));
  const property = fc.property(fc.array(octet, { maxLength: 24 }), (bytes) => {
    try {
      walk(parse(Buffer.from(bytes)));
    } catch (error) {
      expect(isFailure(error)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('an OCTET STRING in segments reads the same in place as in memory, at any offset', () => {
  const sizes = fc.array(fc.oneof(fc.nat(40), fc.nat(400_000)), { maxLength: 30, size: 'max' });
  const property = fc.property(sizes, fc.nat(), fc.nat(700_000), (lengths, start, length) => {
    const segments = lengths.map((size, index) => der.octets(Buffer.alloc(size, `${index}-pattern`)));
    const encoded = Buffer.concat([
      hex('24 80'),
      der.element(0x24, ...segments.slice(0, 2)),
      ...segments.slice(2),
      hex('00 00'),
    ]);
    const [whole, inPlace] = [parse(encoded).octets(), new SourceReader(bufferSource(encoded)).octets()];
    const offset = start % (whole.length + 1);
    expect(inPlace.size).toBe(whole.length);
    expect(inPlace.read(offset, length).equals(whole.subarray(offset, offset + length))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

describe('an object as people save it', () => {
  const object = der.sequence(der.octets(Buffer.alloc(200, 'pattern')));
  const pem = toPem('CERTIFICATE', object);

  test.each<[string, string | Buffer]>([
    ['DER with a line end', Buffer.concat([object, Buffer.from('\r\n')])],
    ['PEM with a BOM and CRLF', `\ufeff${pem.replaceAll('\n', '\r\n')}`],
    ['PEM in UTF-16', Buffer.from(`\ufeff${pem}`, 'utf16le')],
    ['PEM on one line', pem.replaceAll('\n', ' ')],
    ['PEM in a letter that starts with a zero', `0 вложений.\n${pem.replace(/^/gm, '> ')}\nСпасибо`],
    ['bare Base64', object.toString('base64')],
  ])('%s', (_, saved) => {
    expect(readBlocks(Buffer.from(saved)).map((block) => block.der)).toEqual([object]);
  });
});
