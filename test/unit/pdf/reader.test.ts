import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isFailure } from '../../../electron/api/errors.ts';
import { bufferSource, type ByteSource } from '../../../electron/engine/io/source.ts';
import { isPdf, openPdf } from '../../../electron/engine/pdf/document.ts';
import { MAX_STREAM_SIZE } from '../../../electron/engine/pdf/limits.ts';
import { readPageTree } from '../../../electron/engine/pdf/pages.ts';
import { readSignatures } from '../../../electron/engine/pdf/signatures.ts';
import { planSignature } from '../../../electron/engine/pdf/signing/plan.ts';
import { decode } from '../../../electron/engine/pdf/syntax/filters.ts';
import {
  dictionary,
  Dictionary,
  PdfString,
  Reference,
  type Value,
} from '../../../electron/engine/pdf/syntax/objects.ts';
import { Parser } from '../../../electron/engine/pdf/syntax/parser.ts';
import { decodeDate, decodeTextString } from '../../../electron/engine/pdf/syntax/text.ts';
import { serialise } from '../../../electron/engine/pdf/writing/serialise.ts';
import { Update } from '../../../electron/engine/pdf/writing/update.ts';
import { refusal } from '../../support/fixtures.ts';
import { buildPdf, catalog, FORM, LETTER, revise, say, stream, withPages } from '../../support/pdf.ts';

const bytes = (text: string) => Buffer.from(text, 'latin1');
const open = (pdf: Buffer) => openPdf(bufferSource(pdf));
const parse = (text: string) => new Parser(bytes(text)).value();

function contentOf(pdf: Buffer, size = pdf.length) {
  const revision = open(pdf).revisionAt(size);
  return revision.data(revision.stream(readPageTree(revision).pages[0]!.entries.get('Contents'))!).toString();
}

describe('syntax, by the examples of ISO 32000', () => {
  test.each([
    ['[+17 -98 34.5 -.002 4. 1 0 R 2 3]', [17, -98, 34.5, -0.002, 4, new Reference(1), 2, 3]],
    ['[/Lime#20Green /A#42 / true null%comment\n]', ['Lime Green', 'AB', '', true, null]],
  ])('%s', (text, value) => expect(parse(text)).toEqual(value));

  test.each([
    ['(a (nested) \\) one)', 'a (nested) ) one'],
    ['(two \\\r\nlines\\0053\\53\\n)', 'two lines\x053+\n'],
    ['<90 1f\nA>', '\x90\x1f\xa0'],
  ])('%j', (text, value) => expect((parse(text) as PdfString).bytes).toEqual(bytes(value)));

  test.each([
    ['LZWDecode', '\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01', '-----A---B'],
    ['ASCII85Decode', '9jqo^\nzBla~>', 'Man \0\0\0\0is'],
    ['ASCIIHexDecode', '4d 61 7>', 'Map'],
    ['RunLengthDecode', '\x01ab\xfec\x80', 'abccc'],
  ])('%s', (filter, packed, plain) => expect(decode(filter, bytes(packed))).toEqual(bytes(plain)));

  test('text strings and dates', () => {
    expect(
      ['\xfe\xff\x04\x2f', '\xef\xbb\xbf\xd0\xaf', '\x80\xa0\xe9'].map(bytes).map(decodeTextString),
    ).toEqual(['Я', 'Я', '•€é']);
    expect(decodeDate("D:199812231952-08'00")).toEqual(new Date('1998-12-24T03:52:00Z'));
    expect(decodeDate('D:19981399')).toBeUndefined();
  });

  test('whatever an update writes reads back the same', () => {
    const name = fc.uint8Array({ min: 1 }).map((codes) => Buffer.from(codes).toString('latin1'));
    const { value } = fc.letrec<{ value: Value }>((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(null, true, false),
        fc.integer().map((number) => number / 1000),
        name,
        fc.uint8Array().map((codes) => new PdfString(Buffer.from(codes))),
        fc.nat().map((number) => new Reference(number)),
        fc.array(tie('value')),
        fc.array(fc.tuple(name, tie('value'))).map((entries) => new Dictionary(entries)),
      ),
    }));
    const original = buildPdf(LETTER);
    const property = fc.property(value, (written) => {
      const update = new Update(open(original));
      const reference = update.add(dictionary({ Value: written }));
      const read = open(Buffer.concat([original, update.finish().bytes]))
        .latest.dictionary(reference)!
        .get('Value')!;
      expect(serialise(read)).toBe(serialise(written));
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

describe('revisions', () => {
  test('each can be viewed as it was', () => {
    const first = buildPdf(LETTER);
    const second = revise(first, { 4: stream(say('Later')) });
    expect(open(Buffer.concat([second, bytes('junk')])).revisions).toEqual([first.length, second.length]);
    expect(contentOf(second)).toContain('Later');
    expect(contentOf(second, first.length)).toContain('Pay 100');
  });

  test('words in text and streams are not taken for structure', () => {
    const text = say('trailer << /Root 5 0 R >> startxref 1 %%EOF 1 0 obj null endobj');
    const pdf = buildPdf({ ...LETTER, 4: stream(text) });
    expect(contentOf(pdf)).toBe(text);
    expect(contentOf(bytes(pdf.toString('latin1').replace(/\d+\n%%EOF\n$/, '20\n%%EOF\n')))).toBe(text);
  });

  test('a large file is not read whole', () => {
    const pdf = buildPdf({ ...LETTER, 6: stream('x'.repeat(8_000_000)) });
    let count = 0;
    const source: ByteSource = {
      size: pdf.length,
      read: (offset, length) => ((count += length), pdf.subarray(offset, offset + length)),
    };
    expect(planSignature(openPdf(source), { stamp: { kind: 'auto' } }).site?.page).toBe(1);
    expect(count).toBeLessThan(100_000);
  });

  test('a file that only holds a PDF is not one', () => {
    const pdf = buildPdf(LETTER);
    const after = (start: string) => isPdf(bufferSource(Buffer.concat([bytes(start), pdf])));
    expect(
      ['', '\xef\xbb\xbf\r\n', 'PK\x03\x04', '0\x80\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02'].map(after),
    ).toEqual([true, true, false, false]);
  });
});

describe('loops end, and limits are named', () => {
  test('a cross-reference that is its own predecessor', () => {
    const first = buildPdf(LETTER);
    expect(contentOf(revise(first, {}, `/Prev ${first.length}`))).toContain('Pay 100');
  });

  test('a page tree, a form and a reference that hold themselves', () => {
    const loops = {
      1: catalog('/AcroForm << /Fields [6 0 R] >>'),
      2: '<< /Type /Pages /Kids [2 0 R 3 0 R 7 0 R] >>',
    };
    const document = open(buildPdf({ ...LETTER, ...loops, 6: '<< /T (a) /Kids [6 0 R] >>', 7: '7 0 R' }));
    expect(readPageTree(document.latest).pages).toHaveLength(1);
    expect(readSignatures(document)).toEqual([]);
  });

  test.each<[string, () => unknown]>([
    ['pdf-too-deep', () => open(buildPdf({ ...LETTER, 1: catalog(`/A ${'['.repeat(200)}`) }))],
    [
      'pdf-too-many-objects',
      () => open(bytes(buildPdf(LETTER).toString('latin1').replace('xref\n0 6', 'xref\n0 9000000'))),
    ],
    [
      'pdf-stream-too-large',
      () => decode('FlateDecode', deflateSync(Buffer.alloc(MAX_STREAM_SIZE + 1), { level: 1 })),
    ],
    ['pdf-not-pdf', () => open(bytes('Dear colleague'))],
    ['pdf-truncated', () => open(buildPdf(withPages(9)).subarray(0, 900))],
    [
      'pdf-truncated',
      () => readSignatures(open(revise(buildPdf(LETTER), { 4: stream('') }).subarray(0, -30))),
    ],
  ])('%s', (code, read) => expect(read).toThrow(refusal(code)));

  test('a damaged file gives an error of ours or a result, never a fault', () => {
    const pdf = revise(buildPdf(FORM), { 4: stream(`q 1 0 0 1 5 5 cm 0 0 9 9 re f Q ${say('Later')}`) });
    const edits = fc.array(fc.tuple(fc.nat(pdf.length - 1), fc.constantFrom(...bytes('09-./<>[]() \nR'))), {
      minLength: 1,
      maxLength: 6,
    });
    const property = fc.property(edits, (changes) => {
      const damaged = Buffer.from(pdf);
      for (const [position, byte] of changes) damaged[position] = byte;
      try {
        const document = open(damaged);
        readSignatures(document);
        planSignature(document, { stamp: { kind: 'auto' } });
        new Update(document).finish();
      } catch (error) {
        if (!isFailure(error)) throw error;
      }
    });
    fc.assert(property, { seed: 7, numRuns: 600 });
  });
});
