// Office PDFs that Pechat signs, and then another program. Poppler says whether the signed content stayed as it was.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { requirePackages } from '../../build/debian.ts';
import { bufferSource } from '../../electron/engine/io/source.ts';
import { openPdf } from '../../electron/engine/pdf/document.ts';
import { pageAt, toPageSpace, viewOf } from '../../electron/engine/pdf/pages.ts';
import { scratchForFile } from '../support/fixtures.ts';
import { render, type Picture } from '../support/pdf.ts';
import { openssl, run, succeed } from '../support/programs.ts';
import { signingDesk } from '../support/signing.ts';
import { corpus, pythonWithPyHanko, runJava } from './install.ts';

const ARTIFACTS = [
  ...['dss-pades-pdfbox', 'dss-token', 'dss-crl-parser-stream', 'dss-utils-apache-commons'].map(
    (artifact) => `eu.europa.ec.joinup.sd-dss:${artifact}:6.1`,
  ),
  'com.github.librepdf:openpdf:1.3.30',
];
const STAMP = { width: 130, height: 40 };
/** In points: the blank paper that a person leaves around a stamp. */
const CLEARANCE = { sideways: 24, upright: 8 };

const scratch = scratchForFile();
const desk = await signingDesk(scratch);
const peer = await desk.root.issue('Second Signer', { kind: 'rsa' });
const pkcs12 = scratch.path('peer.p12');
/** `box` is absent if the first page has no room. */
const signed: { name: string; path: string; picture: Picture; box?: number[] }[] = [];

const isInk = ({ pixels }: Picture, at: number) => Math.min(...pixels.subarray(3 * at, 3 * at + 3)) < 200;

/** The highest blank place, and the leftmost of those, from the top left. That is close under the text, if anywhere. */
function blankPlace(picture: Picture) {
  const { width, height } = picture;
  const [across, down] = [STAMP.width + 2 * CLEARANCE.sideways, STAMP.height + 2 * CLEARANCE.upright];
  const blankAbove = new Uint16Array(width);
  for (let y = Math.round(height / 8); y < height; y++) {
    for (let x = 0, run = 0; x < width; x++) {
      blankAbove[x] = isInk(picture, y * width + x) ? 0 : blankAbove[x]! + 1;
      run = blankAbove[x]! >= down ? run + 1 : 0;
      if (run >= across) return { x: x - across + CLEARANCE.sideways, y: y - down + CLEARANCE.upright };
    }
  }
}

describe.skipIf(!process.env.PECHAT_CORPUS)('the first signature stays valid after a second by', () => {
  // The engine lives only as long as a test, so the first test signs for all.
  beforeEach(async () => {
    if (signed.length > 0) return;
    await openssl([
      'pkcs12',
      '-export',
      '-in',
      peer.cert,
      '-inkey',
      peer.key,
      '-name',
      'peer',
      '-passout',
      'pass:peer',
      '-out',
      pkcs12,
    ]);
    for (const { file: name, path: original, password, traits } of corpus('pdf-unsigned')) {
      if (password || traits?.includes('permissions-forbid-form-fill')) continue;
      const { path, bytes } = await desk.sign(original, {
        stamp: { kind: 'auto' },
        out: { handle: scratch.path(name), name },
      });
      const picture = await render(path);
      const place = blankPlace(picture);
      const { latest } = openPdf(bufferSource(bytes));
      const view = viewOf(latest, pageAt(latest, 1));
      const own =
        place && toPageSpace(view, { ...STAMP, x: place.x, y: view.height - place.y - STAMP.height });
      const box = own && [
        own.left,
        own.bottom,
        own.right - own.left,
        own.top - own.bottom,
        place.x,
        place.y,
        STAMP.width,
        STAMP.height,
      ];
      signed.push({ name, path, picture, box });
    }
  });

  const outputOf = (tool: string, name: string) => scratch.path(`${tool}-${name}`);
  const jobsFor = (tool: string) =>
    scratch.write(
      `${tool}.tsv`,
      signed
        .flatMap(({ name, path, box }) => (box ? [tool, path, outputOf(tool, name), ...box].join('\t') : []))
        .join('\n'),
    );

  async function expectValid(tool: string) {
    const alarms = [];
    let count = 0;
    for (const { name, path, picture } of signed) {
      const output = outputOf(tool, name);
      const original = readFileSync(path);
      if (!existsSync(output) || !readFileSync(output).subarray(0, original.length).equals(original))
        continue;
      const now = await render(output).catch(() => undefined);
      const isKept = (value: number, at: number) => value >= 200 || Math.abs(value - now!.pixels[at]!) < 24;
      if (now?.pixels.length !== picture.pixels.length || !picture.pixels.every(isKept)) continue;
      // PDFBox counts its offsets from byte 0, though the file counts from its header. Viewers must then guess.
      if (tool === 'PDFBox' && !original.toString('latin1', 0, 5).startsWith('%PDF-')) continue;
      count++;
      const [first] = (await desk.verify(output)).signatures;
      const errors = first?.findings.filter(({ severity }) => severity === 'error');
      if (first?.verdict !== 'valid')
        alarms.push(`${name}: ${JSON.stringify(errors?.map(({ code, params }) => [code, params]))}`);
    }
    console.log(`${tool}: ${count} of ${signed.length} files were signed again and look unchanged.`);
    expect(alarms).toEqual([]);
    expect(count).toBeGreaterThan(signed.length / 2);
  }

  test.each(['PDFBox', 'OpenPDF', 'DSS'])('%s', async (tool) => {
    await runJava('SignAgain.java', ARTIFACTS, [pkcs12, jobsFor(tool)]);
    await expectValid(tool);
  });

  test('pyHanko', async () => {
    const script = join(import.meta.dirname, 'pyhanko_peer.py');
    await succeed(await pythonWithPyHanko(), [script, 'again', peer.key, peer.cert, jobsFor('pyHanko')]);
    await expectValid('pyHanko');
  });

  test('pdfsig', async () => {
    requirePackages(['libnss3-tools']);
    const store = scratch.path('nss');
    mkdirSync(store);
    await succeed('certutil', ['-N', '-d', `sql:${store}`, '--empty-password']);
    await succeed('pk12util', ['-i', pkcs12, '-d', `sql:${store}`, '-W', 'peer']);
    for (const { name, path } of signed)
      await run('pdfsig', [
        '-nssdir',
        `sql:${store}`,
        '-add-signature',
        '-nick',
        'peer',
        path,
        outputOf('pdfsig', name),
      ]);
    await expectValid('pdfsig');
  });
});
