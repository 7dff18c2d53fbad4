// PDFs written out by hand, without Pechat's writer, and what Poppler makes of a file.
import { run, succeed } from './programs.ts';

/** By number. `null` frees an object. */
export type Objects = Record<number, string | null>;

export function stream(data: string, entries = '') {
  return `<< ${entries} /Length ${data.length} >>\nstream\n${data}\nendstream`;
}

export const FONT = '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>';

export const say = (text: string, y = 700) => `BT /F1 12 Tf 72 ${y} Td (${text}) Tj ET`;

export function page(entries = '', contents = 4) {
  const resources = entries.includes('/Resources') ? '' : '/Resources << /Font << /F1 5 0 R >> >>';
  return `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents ${contents} 0 R ${resources} ${entries} >>`;
}

export const catalog = (entries = '') => `<< /Type /Catalog /Pages 2 0 R ${entries} >>`;

/** One page, on which "Pay 100 to the bearer" starts at (72, 700). */
export const LETTER: Objects = {
  1: catalog(),
  2: '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
  3: page(),
  4: stream(say('Pay 100 to the bearer')),
  5: FONT,
};

export function textField(name: string, y: number, entries = '') {
  return `<< /Type /Annot /Subtype /Widget /FT /Tx /T (${name}) /F 4 /P 3 0 R /Rect [72 ${y} 272 ${y + 20}] /DA (/F1 10 Tf) ${entries} >>`;
}

export function appearance(content: string, width = 200, height = 20) {
  return stream(
    content,
    `/Type /XObject /Subtype /Form /BBox [0 0 ${width} ${height}] /Resources << /Font << /F1 5 0 R >> >>`,
  );
}

/** The letter with the text fields Amount and Remark, and the empty signature field Director. */
export const FORM: Objects = {
  ...LETTER,
  1: catalog('/AcroForm 6 0 R'),
  3: page('/Annots [7 0 R 8 0 R 9 0 R]'),
  6: '<< /Fields [7 0 R 8 0 R 9 0 R] /DR << /Font << /F1 5 0 R >> >> >>',
  7: textField('Amount', 600, '/V (100) /AP << /N 10 0 R >>'),
  8: textField('Remark', 560),
  9: '<< /Type /Annot /Subtype /Widget /FT /Sig /T (Director) /F 4 /P 3 0 R /Rect [300 400 520 470] >>',
  10: appearance('BT /F1 10 Tf 2 6 Td (100) Tj ET'),
};

export function withPages(count: number, content = (index: number) => say(`Page ${index + 1}`)): Objects {
  const objects: Objects = { 1: catalog(), 5: FONT };
  const kids = Array.from({ length: count }, (_, index) => 10 + 2 * index);
  for (const [index, number] of kids.entries()) {
    objects[number] = page('', number + 1);
    objects[number + 1] = stream(content(index));
  }
  return {
    ...objects,
    2: `<< /Type /Pages /Kids [${kids.map((kid) => `${kid} 0 R`).join(' ')}] /Count ${count} >>`,
  };
}

export function buildPdf(objects: Objects, trailer = '') {
  const numbers = Array.from(
    { length: Math.max(...Object.keys(objects).map(Number)) },
    (_, index) => index + 1,
  );
  const all = Object.fromEntries(numbers.map((number) => [number, objects[number] ?? null]));
  return revise(Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n', 'latin1'), all, trailer);
}

/** Appends a revision with a classic table. `unlisted` goes before the table, which does not mention it. */
export function revise(pdf: Buffer, objects: Objects, trailer = '', unlisted = '') {
  const tail = pdf.toString('latin1', Math.max(0, pdf.length - 1000));
  const last = (pattern: RegExp) => [...tail.matchAll(pattern)].at(-1)?.[1];
  const previous = last(/startxref\s+(\d+)/g);
  let body = '';
  let table = '0 1\n0000000000 65535 f \n';
  for (const [number, text] of Object.entries(objects)) {
    const entry =
      text === null ? '0000000000 00001 f' : `${String(pdf.length + body.length).padStart(10, '0')} 00000 n`;
    table += `${previous ? `${number} 1\n` : ''}${entry} \n`;
    if (text !== null) body += `${number} 0 obj\n${text}\nendobj\n`;
  }
  body += unlisted;
  const size = Math.max(
    Number(last(/\/Size (\d+)/g) ?? 0),
    ...Object.keys(objects).map((number) => Number(number) + 1),
  );
  if (!previous) table = table.replace('0 1', `0 ${size}`);
  const usual = { Size: size, Root: '1 0 R', Prev: previous };
  const entries = Object.entries(usual).filter(([key, value]) => value && !trailer.includes(`/${key}`));
  const end = `xref\n${table}trailer\n<< ${entries.map((entry) => `/${entry.join(' ')}`).join(' ')} ${trailer} >>\n`;
  return Buffer.concat([
    pdf,
    Buffer.from(`${body}${end}startxref\n${pdf.length + body.length}\n%%EOF\n`, 'latin1'),
  ]);
}

/** Appends `objects`, and a cross-reference stream that lists them and has these rows too. */
export function reviseByStream(pdf: Buffer, objects: Objects, rows: Record<number, number[]>) {
  let text = pdf.toString('latin1');
  const previous = /(\d+)\s+%%EOF\s*$/.exec(text)![1];
  const all = { ...rows };
  for (const [number, object] of Object.entries(objects)) {
    all[Number(number)] = [1, text.length, 0];
    text += `${number} 0 obj\n${object}\nendobj\n`;
  }
  const data = Object.values(all).map(([type, place, index]) =>
    String.fromCharCode(type!, place! >> 8, place! & 255, index!),
  );
  const index = Object.keys(all).map((number) => `${number} 1`);
  const entries = `/Type /XRef /W [1 2 1] /Index [${index.join(' ')}] /Size 100 /Root 1 0 R /Prev ${previous}`;
  return Buffer.from(
    `${text}99 0 obj\n${stream(data.join(''), entries)}\nendobj\nstartxref\n${text.length}\n%%EOF\n`,
    'latin1',
  );
}

/** The last text of an uncompressed object, to make a changed one from. */
export function objectText(pdf: Buffer, number: number) {
  const start = pdf.lastIndexOf(`\n${number} 0 obj\n`) + `\n${number} 0 obj\n`.length;
  return pdf.toString('latin1', start, pdf.indexOf('\nendobj', start));
}

export interface Picture {
  width: number;
  height: number;
  /** Red, green and blue, from the top row down. */
  pixels: Buffer;
}

/** At one pixel to the point, as a viewer shows the page. */
export async function render(path: string, pageNumber = 1, more: string[] = []): Promise<Picture> {
  const range = ['-f', String(pageNumber), '-l', String(pageNumber)];
  const { bytes } = await succeed('pdftoppm', ['-r', '72', '-cropbox', ...range, ...more, path]);
  const [header, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(bytes.toString('latin1', 0, 30))!;
  return { width: Number(width), height: Number(height), pixels: bytes.subarray(header.length) };
}

/** The box around the pixels that differ, from the lower left corner. */
export function difference(one: Picture, other: Picture) {
  const [xs, ys]: [number[], number[]] = [[], []];
  for (let index = 0; index < one.width * one.height; index++) {
    if (one.pixels.readUIntBE(index * 3, 3) === other.pixels.readUIntBE(index * 3, 3)) continue;
    xs.push(index % one.width);
    ys.push(one.height - 1 - Math.floor(index / one.width));
  }
  const [x, y] = [Math.min(...new Set(xs)), Math.min(...new Set(ys))];
  return { x, y, width: Math.max(...new Set(xs)) + 1 - x, height: Math.max(...new Set(ys)) + 1 - y };
}

export async function textOf(path: string, more: string[] = []) {
  return (await succeed('pdftotext', [...more, path, '-'])).stdout.replace(/\s+/g, ' ');
}

/** How many signatures pdfsig finds intact, and whether the last covers the whole file. */
export async function pdfsig(path: string, more: string[] = []) {
  const { stdout } = await run('pdfsig', ['-nocert', ...more, path]);
  return {
    intact: stdout.split('Signature is Valid').length - 1,
    whole: stdout.includes('- Total document signed'),
    stdout,
  };
}
