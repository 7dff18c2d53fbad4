// Reports, inventories and acts as Poppler and qpdf read them.
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { layOutPdf, type Block } from '../../../electron/engine/pdf/drawing/layout.ts';
import { scratchForFile } from '../../support/fixtures.ts';
import { buildPdf, difference, LETTER, render, textOf } from '../../support/pdf.ts';
import { pechatIn, succeed } from '../../support/programs.ts';
import { signingDesk } from '../../support/signing.ts';

const scratch = scratchForFile();
const desk = await signingDesk(scratch);
const laidOut = async (blocks: Block[]) =>
  desk.save(await layOutPdf({ title: 'Опись', language: 'ru', createdAt: new Date(), blocks }));

test('a long table runs over pages with its header, and loses no row', async () => {
  const rows = Array.from({ length: 150 }, (_, index) => [
    `№${index}`,
    `(текст) \\ ${'слово '.repeat(index % 30)}`,
  ]);
  const blocks = [{ kind: 'table' as const, widths: [1, 4], header: ['Номер', 'Описание'], rows }];
  const path = await laidOut(blocks);
  await succeed('qpdf', ['--check', path]);
  const text = await textOf(path, ['-raw']);
  const pages = Number(/Pages: +(\d+)/.exec((await succeed('pdfinfo', [path])).stdout)![1]);
  expect(text.match(/№\d+(?= \(текст\) \\)/g)).toEqual(rows.map(([number]) => number));
  expect(text.match(/Номер Описание/g)).toHaveLength(pages);
  expect(text).toContain(`${pages} / ${pages}`);
});

test('every character is extracted as written, from tagged subsets that keep to ISO 32000', async () => {
  const range = (first: number, count: number) =>
    String.fromCharCode(...Array.from({ length: count }, (_, index) => first + index));
  const words = [range(0x21, 47), range(0x50, 47), range(0x410, 32), range(0x430, 32), 'office', 'Ёёйїǻị½№€'];
  const path = await laidOut([
    { kind: 'heading', text: 'Заголовок' },
    ...words.map((text): Block => ({ kind: 'paragraph', text })),
  ]);
  expect(await textOf(path, ['-raw'])).toContain(['Заголовок', ...words].join(' '));
  const fonts = (await succeed('pdffonts', [path])).stdout;
  expect(fonts.match(/^[A-Z]{6}\+NotoSans-\w+ +CID TrueType +Identity-H +yes yes yes/gm)).toHaveLength(2);
  expect((await succeed('pdfinfo', [path])).stdout).toMatch(/Title: +Опись\nProducer: +Pechat\n/);

  const plain = (await succeed('qpdf', ['--qdf', path, '-'])).bytes.toString('latin1');
  const blocks = [...plain.matchAll(/(\d+) beginbfchar/g)].map(([, count]) => Number(count));
  expect(Math.max(...blocks)).toBe(100);
  expect(plain.match(/\/Length1 \d+/g)).toHaveLength(2);
  expect(plain).toContain('/Lang (ru)');
});

test('a picture keeps its shape, shrinks to fit, and stays on one page with its caption', async () => {
  function picture(width: number, height: number, caption: string): Block {
    const png = new PNG({ width, height });
    png.data.fill(Buffer.from([255, 0, 0, 255]));
    return { kind: 'picture', png: PNG.sync.write(png), caption };
  }
  const path = await laidOut([picture(200, 100, 'Было'), picture(500, 2000, 'Стало')]);
  async function redBox(page: number) {
    const drawn = await render(path, page);
    const pixels = Buffer.from(drawn.pixels);
    for (let at = 0; at < pixels.length; at += 3) if (pixels.readUIntBE(at, 3) === 0xff0000) pixels[at] = 0;
    return difference(drawn, { ...drawn, pixels });
  }
  const [small, tall] = [await redBox(1), await redBox(2)];
  expect(small.width).toBeCloseTo(150, -0.6);
  expect(small.height).toBeCloseTo(75, -0.6);
  expect(tall.height / tall.width).toBeCloseTo(4, 0.5);
  expect(tall.y).toBeGreaterThan(48);
  expect(await textOf(path, ['-raw', '-f', '2'])).toBe('Стало 2 / 2 ');
});

test('the command loads pdf-lib for a PDF report, and neither to verify nor to sign', async () => {
  const pechat = pechatIn(scratch.path('.'), { NODE_DEBUG: 'module' });
  const loads = async (...words: string[]) => /node_modules[\\/]pdf-lib/.test((await pechat(words)).stderr);
  const { key, cert } = desk.signer;
  scratch.write('letter.pdf', buildPdf(LETTER));
  expect(await loads('sign', 'letter.pdf', '--key', key, '--cert', cert, '--stamp', 'auto')).toBe(false);
  expect(await loads('verify', 'letter.signed.pdf', '--offline')).toBe(false);
  expect(await loads('verify', 'letter.signed.pdf', '--offline', '--report', 'report.pdf')).toBe(true);
  expect(await textOf(scratch.path('report.pdf'))).toContain('Test Signer');
});
