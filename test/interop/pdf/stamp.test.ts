// Stamps as Poppler draws them.
import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { extractText } from '../../../electron/engine/pdf/text.ts';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { file, scratchForFile } from '../../support/fixtures.ts';
import {
  buildPdf,
  difference,
  FORM,
  LETTER,
  page,
  render,
  say,
  stream,
  textOf,
  withPages,
  type Picture,
} from '../../support/pdf.ts';
import { ROOT, succeed } from '../../support/programs.ts';
import { keyOf, signingDesk } from '../../support/signing.ts';

const desk = await signingDesk(scratchForFile());
const BOX = { x: 40, y: 120, width: 240, height: 80 };
const PLACE = { kind: 'box', page: 1, ...BOX } as const;

function cut({ width, height, pixels }: Picture, box: typeof BOX) {
  const start = (row: number) => ((height - box.y - box.height + row) * width + box.x) * 3;
  return Buffer.concat(
    Array.from({ length: box.height }, (_, row) => pixels.subarray(start(row), start(row) + box.width * 3)),
  );
}

const colourAt = (picture: Picture, x: number, y: number) =>
  [...cut(picture, { x, y, width: 1, height: 1 })].map((value) => Math.round(value / 255));

function expectNear(box: typeof BOX, expected: typeof BOX) {
  for (const side of ['x', 'y', 'width', 'height'] as const)
    expect(Math.abs(box[side] - expected[side])).toBeLessThanOrEqual(2);
}

test.each([0, 90, 180, 270, -90])(
  'on a cropped page turned by %i° the stamp is the preview, in its place and alone',
  async (turn) => {
    const original = desk.save(
      buildPdf({
        ...LETTER,
        3: page(`/Rotate ${turn} /CropBox [30 50 560 800]`),
        4: stream(say('Text', 420).replace('72', '300')),
      }),
    );
    const after = await render((await desk.sign(original, { stamp: PLACE, template: 'russian' })).path);
    expectNear(difference(await render(original), after), BOX);

    const { pdf } = await desk.call()('sign.preview', {
      ...BOX,
      key: keyOf(desk.signer),
      template: 'russian',
    });
    const { pixels } = await render(desk.save(Buffer.from(pdf, 'base64')));
    const distance = (other: Buffer) =>
      pixels.reduce((sum, value, index) => sum + Math.abs(value - other[index]!), 0);
    expect(distance(cut(after, BOX))).toBeLessThan(distance(Buffer.alloc(pixels.length, 255)) / 4);
  },
);

test('a page’s user unit scales the place', async () => {
  const original = desk.save(buildPdf({ ...LETTER, 3: page('/UserUnit 2') }));
  const { path } = await desk.sign(original, { stamp: PLACE });
  expect((await succeed('qpdf', ['--json', path])).stdout.replace(/\s/g, '')).toContain(
    '"/Rect":[20,60,140,100]',
  );
});

test('an invisible signature changes no pixel, and an empty field holds its stamp', async () => {
  const before = await render(desk.save(buildPdf(FORM)));
  expect((await render((await desk.sign(buildPdf(FORM))).path)).pixels.equals(before.pixels)).toBe(true);
  const after = await render((await desk.sign(buildPdf(FORM), { field: 'Director' })).path);
  expectNear(difference(before, after), { x: 300, y: 400, width: 220, height: 70 });
});

describe('automatic placing', () => {
  const lines = (from: number, to: number) =>
    Array.from({ length: (to - from) / 14 }, (_, index) =>
      say('Text of the page. '.repeat(5), from + 14 * index).replace('72', '20'),
    ).join('\n');

  test.each([0, 90])(
    'finds the blank part of a page turned by %i°, and keeps clear of earlier stamps',
    async (turn) => {
      let path = desk.save(
        buildPdf({
          ...LETTER,
          3: page(`/Rotate ${turn}`),
          4: stream(`${lines(10, 290)}\n${lines(590, 842)}`),
        }),
      );
      for (let count = 0; count < 3; count++) {
        const before = await render(path);
        path = (await desk.sign(path, { stamp: { kind: 'auto' } })).path;
        const box = difference(before, await render(path));
        expect(box.width).toBeGreaterThan(200);
        expect(cut(before, box).every((value) => value === 255)).toBe(true);
      }
    },
  );

  test.each([
    ['grey', '/BitsPerComponent 8 /ColorSpace /DeviceGray', 80, '\xd0'],
    ['black and white', '/BitsPerComponent 1 /ColorSpace /DeviceGray', 10, '\xff'],
    ['stencil', '/ImageMask true', 10, '\xff'],
  ])('keeps clear of the ink of a %s scan', async (_, entries, rowSize, paper) => {
    // The lowest fifth is written on.
    const rows = paper.repeat(rowSize * 80) + `${'\x20'.repeat(rowSize)}${paper.repeat(rowSize)}`.repeat(10);
    const pdf = buildPdf({
      ...LETTER,
      3: page('/Resources << /XObject << /Scan 6 0 R >> >>'),
      4: stream('595 0 0 842 0 0 cm /Scan Do'),
      6: stream(rows, `/Subtype /Image /Width 80 /Height 100 ${entries}`),
    });
    const { warnings, pdf: facts } = await desk.check(pdf, { stamp: { kind: 'auto' } });
    expect(warnings).toEqual([]);
    expect(facts!.stamp!.box.y).toBeGreaterThan(842 / 5);
    expect(facts!.stamp!.box.y).toBeLessThan(842 / 3);
  });

  test('warns of a scan that it cannot unpack', async () => {
    const scan = {
      3: page('/Resources << /XObject << /Scan 6 0 R >> >>'),
      4: stream('595 0 0 842 0 0 cm /Scan Do'),
      6: stream(
        'junk',
        '/Subtype /Image /Width 9 /Height 9 /BitsPerComponent 8 /ColorSpace /DeviceGray /Filter /DCTDecode',
      ),
    };
    const { warnings } = await desk.attempt(buildPdf({ ...LETTER, ...scan }), { stamp: { kind: 'auto' } });
    expect(warnings).toMatchObject([{ code: 'sign-stamp-blind' }]);
  });

  test('warns when the page is full', async () => {
    const { warnings } = await desk.attempt(buildPdf({ ...LETTER, 4: stream(lines(2, 842)) }), {
      stamp: { kind: 'auto' },
    });
    expect(warnings).toMatchObject([{ code: 'sign-stamp-crowded' }]);
  });
});

describe('what a stamp says', () => {
  test('the Russian one has the customary lines in an embedded subset, and a long name fits', async () => {
    const name = 'Общество с ограниченной ответственностью «Учебный архив»';
    const subject = `/CN=${name}/O=${'Długa nazwa '.repeat(5).trim()}`;
    await succeed('openssl', [
      'req',
      '-x509',
      '-utf8',
      '-key',
      desk.signer.key,
      '-subj',
      subject,
      '-set_serial',
      '0x1A2B',
      '-out',
      `${desk.signer.key}.long`,
    ]);
    const key = keyOf({ key: desk.signer.key, cert: `${desk.signer.key}.long` });
    const small = { ...BOX, width: 130, height: 50 };
    const original = desk.save(buildPdf(LETTER));
    const { path } = await desk.sign(original, { key, stamp: { ...PLACE, ...small }, template: 'russian' });

    const text = await textOf(path, ['-raw']);
    expect(text).toContain(
      `Документ подписан электронной подписью Сертификат 1A2B Владелец ${name} ${'Długa nazwa '.repeat(5)}`,
    );
    expect(text).toMatch(/Действителен с \d\d\.\d\d\.\d{4} по \d\d\.\d\d\.\d{4}/);
    expectNear(difference(await render(original), await render(path)), small);
    expect((await succeed('pdffonts', [path])).stdout).toMatch(/[A-Z]{6}\+NotoSans-Regular .* yes yes yes/);
  });

  test('a practice identity is marked', async () => {
    const { key } = await desk.call()('keys.practice', {
      algorithm: 'rsa',
      name: 'Learner',
      pin: 'long enough',
    });
    const { path } = await desk.sign(buildPdf(LETTER), { key, pin: 'long enough', stamp: PLACE });
    expect(await textOf(path)).toContain('PRACTICE SIGNATURE');
  });
});

describe('pictures', () => {
  const image = (bytes: Buffer) =>
    ({ template: 'image', image: file(desk.save(bytes, 'image')), stamp: PLACE }) as const;

  test('a PNG’s transparent and white parts let the page show', async () => {
    const png = new PNG({ width: 30, height: 10 });
    for (let index = 0; index < 300; index++)
      png.data.write(['ff0000ff', '0000ff00', 'ffffffff'][Math.floor((index % 30) / 10)]!, index * 4, 'hex');
    const onYellow = buildPdf({ ...LETTER, 4: stream('1 1 0 rg 0 0 595 842 re f') });
    const shown = await render((await desk.sign(onYellow, image(PNG.sync.write(png)))).path);
    expect([80, 160, 240].map((x) => colourAt(shown, x, 160))).toEqual([
      [1, 0, 0],
      [1, 1, 0],
      [1, 1, 0],
    ]);
  });

  test('a photograph stands as its Exif data says', async () => {
    const redOnTop = desk.save(
      buildPdf({ ...LETTER, 4: stream('1 0 0 rg 0 421 595 421 re f 0 0 1 rg 0 0 595 421 re f') }),
    );
    const { bytes: jpeg } = await succeed('pdftoppm', ['-r', '10', '-jpeg', redOnTop]);
    const upright = await render((await desk.sign(buildPdf(LETTER), image(jpeg))).path);
    expect([185, 135].map((y) => colourAt(upright, 160, y))).toEqual([
      [1, 0, 0],
      [0, 0, 1],
    ]);

    const turnRight = Buffer.from(
      'ffe1001e457869660000' + '4d4d002a00000008' + '0001' + '011200030000000100060000',
      'hex',
    );
    const turned = await render(
      (
        await desk.sign(
          buildPdf(LETTER),
          image(Buffer.concat([jpeg.subarray(0, 2), turnRight, jpeg.subarray(2)])),
        )
      ).path,
    );
    expect([190, 130].map((x) => colourAt(turned, x, 160))).toEqual([
      [1, 0, 0],
      [0, 0, 1],
    ]);
  });

  test.each([
    ['stamp-image-unreadable', '47494638'],
    ['stamp-image-unreadable', 'ffd8ffe000'],
    ['stamp-image-too-large', '89504e470d0a1a0a0000000d494844520001000000010000'],
  ])('%s: %s', async (code, hex) => {
    await expect(desk.check(buildPdf(LETTER), image(Buffer.from(hex, 'hex')))).rejects.toMatchObject({
      code,
    });
  });
});

describe('a printable copy', () => {
  async function signedBeside(count: number) {
    const path = desk.save(buildPdf({ ...withPages(2), 12: page('/Rotate 90', 13) }));
    for (let index = 0; index < count; index++)
      await desk.sign(path, { format: 'detached', out: file(`${path}.${index}.sig`) });
    return path;
  }
  const copy = (path: string, trust = [file(desk.root.cert)]) =>
    desk.call()('sign.copy', { file: file(path), trust, offline: true });

  test('is marked on each page, and has a stamp for each signature', async () => {
    const { output, stamps } = await copy(await signedBeside(2));
    expect(stamps).toBe(2);
    expect(await textOf(output.handle, ['-l', '1'])).toMatch(/^COPY .* Page 1 $/);
    const last = await textOf(output.handle, ['-f', '2']);
    expect(last.match(/COPY|Test Signer|confirmed/g)?.sort()).toEqual(['COPY', 'Test Signer', 'Test Signer']);
    await succeed('qpdf', ['--check', output.handle]);
  });

  test('gains a page when the stamps do not fit, and says which could not be confirmed', async () => {
    const { output } = await copy(await signedBeside(34), []);
    expect((await succeed('pdfinfo', [output.handle])).stdout).toMatch(/Pages: +3/);
    expect((await textOf(output.handle, ['-raw'])).match(/could not be confirmed/g)).toHaveLength(34);
  });

  test('is refused without a signature, or with one of another document', async () => {
    const [signed, other] = [await signedBeside(1), desk.save(buildPdf(LETTER))];
    await expect(copy(other)).rejects.toMatchObject({ code: 'sign-copy-unsigned' });
    const request = { file: file(other), signatures: [file(`${signed}.0.sig`)] };
    await expect(desk.call()('sign.copy', request)).rejects.toMatchObject({ code: 'sign-copy-invalid' });
  });
});

describe('documents of our own', () => {
  test('the sample’s text and title are read as Poppler reads them', async () => {
    const path = `${ROOT}/resources/samples/sample.ru.pdf`;
    const { title, text } = await extractText(bufferSource(readFileSync(path)));
    expect(title).toBe('Акт приёма-передачи');
    expect(text.split(/\s+/)).toEqual((await textOf(path, ['-raw'])).trim().split(' '));
  });
});
