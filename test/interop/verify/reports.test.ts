// Reports, as Poppler, qpdf, an HTML parser and a CSV parser read them.
import { hash, X509Certificate } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { parse as parseCsv } from 'csv-parse/sync';
import { parse as parseHtml } from 'parse5';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Input } from '../../../electron/api/contract.ts';
import { engineForTest, file, scratchForFile } from '../../support/fixtures.ts';
import { buildPdf, LETTER, pdfsig, textOf } from '../../support/pdf.ts';
import { Authority, daysFromNow, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl, pechatIn, succeed } from '../../support/programs.ts';
import { Services } from '../../support/services.ts';
import { keyOf } from '../../support/signing.ts';
import { verifyOne } from '../../support/verdicts.ts';

const MARKUP = '<img src=x onerror=alert(1)>&amp;"\') Tj';
const FORMULA = "=cmd|' calc'!A0";
const HOSTILE_FILE = `@SUM(1);=2,-3\n${MARKUP}\u202efdp.txt`;
const MOMENT = daysFromNow(2).toISOString();

const scratch = scratchForFile();
const engine = () => engineForTest(scratch.path('home'));
const sha256 = (path: string) => hash('sha256', readFileSync(scratch.path(path)));
const fingerprint = ({ cert }: Identity) => hash('sha256', new X509Certificate(readFileSync(cert)).raw);
let services: Services, root: Authority, signer: Identity;
let count = 0;

beforeAll(async () => {
  services = await Services.start();
  root = await Authority.root(scratch.path('root'), 'Test Root');
  services.publishCrl(root);
  signer = await root.issue('', { subject: '/CN=Тестовый подписант' });
  const hostile = await root.issue('', { subject: `/CN=${FORMULA}/O=${MARKUP}\u202e\u2066\u200f` });
  mkdirSync(scratch.path('inbox'));
  await opensslSign(scratch.write('inbox/act.txt', 'act'), signer);
  scratch.write('inbox/act.txt', 'another act');
  await opensslSign(scratch.write(`inbox/${HOSTILE_FILE}`, 'text'), hostile);
  scratch.write('inbox/broken.pdf', 'not a PDF');
  scratch.write('inbox/note.txt', 'unsigned');
  const tsa = await services.addTimestamps(root);
  const key = ['--key', signer.key, '--cert', signer.cert, '--trust', root.cert];
  const draft = scratch.write('draft.pdf', buildPdf(LETTER));
  await pechat(['sign', draft, ...key, '--level', 'LT', '--tsa', tsa, '--out', 'inbox/contract.pdf']);
});
afterAll(() => services.stop());

const pechat = pechatIn(scratch.folder);

async function reportAs(format: string, more: Partial<Input<'report.run'>> = {}) {
  const criteria = { trust: [file(root.cert)], offline: true, at: MOMENT };
  const out = file(scratch.path(`${++count}.${format}`));
  return (await engine()('report.run', { files: [file(scratch.path('inbox'))], ...criteria, out, ...more }))
    .output.handle;
}

const nodesOf = (node) => [node, ...(node.childNodes ?? []).flatMap(nodesOf)];
const htmlNodes = (path: string) => nodesOf(parseHtml(readFileSync(path, 'utf8')));
const csvRows = (path: string, delimiter = ',') =>
  parseCsv(readFileSync(path), { bom: true, columns: true, delimiter });

function stringsIn(value): string[] {
  return typeof value === 'object' && value ? Object.values(value).flatMap(stringsIn) : [String(value)];
}

/** All the text that another program finds in a report. */
const READERS = {
  pdf: (path) => textOf(path, ['-raw']),
  html: (path) =>
    htmlNodes(path)
      .map((node) => node.value ?? '')
      .join(' '),
  csv: (path, language) => stringsIn(csvRows(path, language === 'ru' ? ';' : ',')).join(' '),
  json: (path) => stringsIn(JSON.parse(readFileSync(path, 'utf8'))).join(' '),
};

const SENTENCES = {
  en: [
    'Pechat is not a certified cryptographic tool',
    'legally qualified',
    'The document differs from the one that was signed.',
    'The file is named as a PDF, but is not one.',
    'No trusted time-stamp proves it.',
  ],
  ru: [
    'Pechat не является сертифицированным',
    'квалифицированными',
    'Файл назван как PDF, но им не является.',
  ],
};

describe.each(Object.entries(READERS))('%s', (format, read) => {
  test.each(['en', 'ru'] as const)(
    'has the hashes, findings, chains and anchors in %s, and names as text',
    async (language) => {
      const path = await reportAs(format, { language });
      const text = (await read(path, language)).replace(/\s+/g, ' ');
      const hashes = readdirSync(scratch.path('inbox')).map((name) => sha256(`inbox/${name}`));
      const names = ['Test Root', 'Test Time-stamps', 'Тестовый подписант', FORMULA, MARKUP];
      for (const wanted of [
        ...hashes,
        fingerprint(root),
        fingerprint(signer),
        ...names,
        ...SENTENCES[language],
      ]) {
        expect(text).toContain(wanted);
      }
      expect(format === 'json' ? readFileSync(path, 'utf8') : text).not.toMatch(/\p{Bidi_Control}/u);
    },
  );
});

test('the PDF is sound, puts the worst first, and tells claimed time from proven time', async () => {
  const path = await reportAs('pdf', { revocation: 'require' });
  await succeed('qpdf', ['--check', path]);
  const text = await textOf(path, ['-raw']);
  const day = new Date(MOMENT).toLocaleDateString('en-GB', { dateStyle: 'medium' });
  expect(text).toContain(`Moment of validation ${day}`);
  expect(text).toContain('Revocation mode Required');
  expect(text).toMatch(
    /1\. \S+act\.txt\.sig Verdict Invalid.*Content Failed.*2\. \S+broken\.pdf Verdict Cannot be read/,
  );
  expect(text).toMatch(/Claimed time \d.*Proven time None.*contract\.pdf.*Claimed time \d.*Proven time \d/);
});

test('the HTML page has only its own markup, and a policy that allows nothing but its style sheet', async () => {
  const elements = htmlNodes(await reportAs('html')).filter((node) => node.tagName);
  const allowed =
    'html head meta title style body main h1 h2 h3 p dl dt dd strong br table colgroup col thead tbody tr th td';
  expect(new Set(elements.map((node) => node.tagName))).toEqual(new Set(allowed.split(' ')));
  const attributes = elements.flatMap((node) => node.attrs);
  expect(new Set(attributes.map(({ name }) => name))).toEqual(
    new Set(['lang', 'charset', 'http-equiv', 'content', 'name', 'class', 'width']),
  );
  const style = elements.find((node) => node.tagName === 'style').childNodes[0].value;
  expect(attributes.find(({ name }) => name === 'content').value).toBe(
    `default-src 'none'; img-src data:; style-src 'sha256-${hash('sha256', style, 'base64')}'; base-uri 'none'; form-action 'none'`,
  );
});

test('the CSV has a whole row for each signature', async () => {
  const path = await reportAs('csv');
  expect(readFileSync(path, 'utf8')).toMatch(/^\ufeffFile,.*\r\n/);
  const rows = csvRows(path);
  expect(rows.map((row) => [row['File’s verdict'], row.Signature])).toEqual([
    ['Invalid', 'Signature 1'],
    ['Cannot be read', ''],
    ['Not signed', ''],
    ['Valid', 'Signature 1'],
    ['Valid', 'Signature 1'],
    ['Valid', 'Signature time-stamp 1.1'],
  ]);
  expect(rows[4]).toMatchObject({
    'SHA-256': sha256('inbox/contract.pdf'),
    Level: 'LT',
    'Check: Revocation': 'Passed',
    'Proven time (UTC)': rows[5]['Time-stamp’s time (UTC)'],
    'Moment of validation (UTC)': MOMENT.slice(0, 19).replace('T', ' '),
  });
});

test.each(['en', 'ru'] as const)(
  'no cell of the CSV in %s is a formula, whatever it is split at',
  async (language) => {
    const bytes = readFileSync(await reportAs('csv', { language }));
    for (const delimiter of [',', ';', '\t']) {
      const cells = parseCsv(bytes, {
        bom: true,
        delimiter,
        relax_quotes: true,
        relax_column_count: true,
      }).flat();
      expect(cells.filter((cell) => /^["\s]*[=+\-@]/.test(cell))).toEqual([]);
      expect(cells.join()).toContain(`'${FORMULA}`);
    }
  },
);

describe('the command', () => {
  const verify = (args: string[], env = {}) =>
    pechat(['verify', '--trust', root.cert, '--offline', ...args], { env });

  test('writes the JSON that it prints, with exact names, and keeps the verdict’s exit code', async () => {
    const { status, stdout } = await verify(['inbox', '--json', '--report', 'report.JSON']);
    expect(status).toBe(1);
    const written = JSON.parse(readFileSync(scratch.path('report.JSON'), 'utf8'));
    expect(written).toMatchObject(JSON.parse(stdout, (key, value) => (key === 'file' ? undefined : value)));
    expect(written.files[0].content.path).toBe(`inbox/${HOSTILE_FILE}`);
  });

  test('signs the PDF with a PKCS#12 file, or a key and --cert, and makes no connection offline', async () => {
    await openssl([
      'pkcs12',
      '-export',
      '-in',
      signer.cert,
      '-inkey',
      signer.key,
      '-passout',
      'pass:secret',
      '-out',
      scratch.path('k.p12'),
    ]);
    const asked = services.requests.length;
    const keys = [
      ['--key', 'k.p12', '--cert', root.cert],
      ['--key', signer.key, '--cert', signer.cert, '--cert', root.cert],
    ];
    for (const key of keys) {
      const args = ['inbox/contract.pdf', '--report', 'signed.pdf', '--force', ...key];
      const env = { PECHAT_PIN: 'secret', PECHAT_HOME: scratch.path('uncached') };
      expect(await verify(args, env)).toMatchObject({ status: 0 });
      expect(await pdfsig(scratch.path('signed.pdf'))).toMatchObject({ intact: 1, whole: true });
    }
    expect(services.requests).toHaveLength(asked);
    const report = await verifyOne(engine(), scratch.path('signed.pdf'), {
      trust: [root.cert],
      offline: true,
    });
    expect(report).toMatchObject({ verdict: 'valid', signer: { fingerprint: fingerprint(signer) } });
  });

  test('names a bad destination before it asks for a PIN', async () => {
    scratch.write('taken.pdf', 'mine');
    expect(await verify(['inbox', '--report', 'taken.pdf', '--key', 'k.p12'])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('already exists'),
    });
  });
});

test('a bad destination or key is refused before any file is checked, and nothing is written over', async () => {
  const anchor = scratch.write('anchor.json', readFileSync(root.cert));
  const key = scratch.write('key.pdf', readFileSync(signer.key));
  const at = (name: string) => file(scratch.path(name));
  const cases: [Partial<Input<'report.run'>>, string][] = [
    [{ out: file(scratch.write('old.csv', 'mine')), replace: false }, 'file-exists'],
    [{ out: at('inbox/contract.pdf') }, 'output-is-input'],
    [{ out: at('inbox/act.txt'), format: 'csv', files: [at('inbox/act.txt.sig')] }, 'output-is-input'],
    [{ out: file(anchor), trust: [file(anchor)] }, 'output-is-input'],
    [{ out: file(key), signer: { key: keyOf({ ...signer, key }) } }, 'output-is-input'],
    [{ out: at('nowhere/report.pdf') }, 'file-missing'],
    [{ out: at('report.docx') }, 'report-format-unknown'],
    [{ out: at('report.html'), signer: { key: keyOf(signer) } }, 'report-signed-only-pdf'],
    [
      { out: at('report.pdf'), signer: { key: keyOf({ ...signer, cert: root.cert }) } },
      'certificate-not-of-key',
    ],
  ];
  for (const [order, code] of cases) {
    const contentNow = () => existsSync(order.out!.handle) && readFileSync(order.out!.handle, 'hex');
    const before = contentNow();
    const events: unknown[] = [];
    const input = { files: [at('inbox')], replace: true, out: order.out!, ...order };
    await expect(
      engine()('report.run', input, { onEvent: (event) => events.push(event) }),
    ).rejects.toMatchObject({ code });
    expect([events, contentNow()]).toEqual([[], before]);
  }
});
