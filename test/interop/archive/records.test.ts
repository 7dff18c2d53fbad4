import { copyFileSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { archiveForTest, refusal } from '../../support/archive.ts';
import { file, scratchForFile } from '../../support/fixtures.ts';
import { opensslToken } from '../../support/messages.ts';
import { buildPdf, FORM, LETTER, revise, textField } from '../../support/pdf.ts';
import { Authority, daysFromNow, EXTENSIONS, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl, pechatIn, succeed } from '../../support/programs.ts';
import { Services } from '../../support/services.ts';
import { keyOf } from '../../support/signing.ts';
import { zipOf } from '../../support/zip.ts';

const shared = scratchForFile();
let services: Services, root: Authority, signer: Identity, tsa: string, trust;

beforeAll(async () => {
  services = await Services.start();
  root = await Authority.root(shared.path('root'), 'Test Root');
  services.publishCrl(root);
  signer = await root.issue('Test Signer', { subject: '/CN=Test Signer/O=Test Office', to: daysFromNow(60) });
  tsa = await services.addTimestamps(root);
  trust = [file(root.cert)];
});
afterAll(() => services.stop());

async function sign({ call }, path: string, options = {}) {
  return (await call('sign.run', { files: [file(path)], key: keyOf(signer), trust, ...options })).files[0];
}

describe('a document and its implementations', () => {
  test('the same bytes under another name are known, and change no reference attribute', async () => {
    const { scratch, add } = archiveForTest();
    const first = await add(scratch.write('lease.txt', 'text'));
    const again = await add(scratch.write('renamed.txt', 'text'), {
      reference: { title: 'Other', number: '7' },
    });
    expect([first.outcome, again.outcome, again.id]).toEqual(['filed', 'known', first.id]);
    expect(again.reference).toEqual({ title: 'lease', number: '7' });
    expect(again.warnings).toMatchObject([{ code: 'intake-attribute-kept' }]);
    expect(again.implementations).toHaveLength(1);
  });

  test('signed revisions, detached and attached signatures join the document, in any order', async () => {
    const desk = archiveForTest();
    const pdf = desk.scratch.write('a.pdf', buildPdf(LETTER).subarray(0, -1));
    const once = (await sign(desk, pdf, { stamp: { kind: 'auto' } })).output.handle;
    const twice = (await sign(desk, once)).output.handle;
    const attached = await opensslSign(pdf, signer, ['-nodetach'], desk.scratch.path('other.p7m'));
    const filed = [];
    for (const path of [twice, pdf, attached, once]) filed.push(await desk.add(path, { trust }));
    filed.push(await desk.add(await opensslSign(pdf, signer), { trust }));

    expect(filed.map(({ outcome }) => outcome)).toEqual(['filed', 'joined', 'joined', 'joined', 'joined']);
    const { implementations } = filed.at(-1)!;
    expect(implementations.map(({ form, verdict }) => `${form} ${verdict}`)).toEqual([
      'signed valid',
      'plain unsigned',
      'signed valid',
      'signed valid',
      'detached valid',
    ]);
    expect(filed[0]!.reference).toMatchObject({ author: 'Test Signer', organisation: 'Test Office' });
  });

  test('two forms filled in from one blank are two documents', async () => {
    const { scratch, add } = archiveForTest();
    const blank = buildPdf(FORM);
    const outcomes = [];
    for (const [index, bytes] of [
      blank,
      ...['one', 'two'].map((value) => revise(blank, { 8: textField('Remark', 560, `/V (${value})`) })),
    ].entries())
      outcomes.push((await add(scratch.write(`${index}.pdf`, bytes))).outcome);
    expect(outcomes).toEqual(['filed', 'filed', 'filed']);
  });

  test.each(['text/plain; charset=utf-8', 'multipart/mixed; boundary=_'])(
    'signed letters of %s are documents of their own, found by their words',
    async (type) => {
      const { scratch, add, titles } = archiveForTest();
      for (const [name, text] of Object.entries({ first: 'Просим оплатить', second: 'Отзываем претензию' })) {
        const part = `Content-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: base64\n\n${Buffer.from(text).toString('base64')}`;
        const body = type.startsWith('text') ? text : `--_\n${part}\n--_--`;
        const args = ['cms', '-sign', '-signer', signer.cert, '-inkey', signer.key];
        const mail = await openssl(args, { input: `Content-Type: ${type}\n\n${body}\n` });
        expect((await add(scratch.write(`${name}.eml`, mail.bytes))).outcome).toBe('filed');
      }
      expect(await titles('претензия')).toEqual(['second']);
    },
  );

  test('a signature that comes alone finds its document in the archive, and an encrypted form is added by hand', async () => {
    const { scratch, add, call } = archiveForTest();
    const document = scratch.write('a.txt', 'text');
    const { id } = await add(document);
    mkdirSync(scratch.path('mail'));
    const joined = await add(await opensslSign(document, signer, [], scratch.path('mail', 'x.sig')), {
      trust,
    });
    expect(joined).toMatchObject({ id, outcome: 'joined', verdict: 'valid' });
    await openssl([
      'cms',
      '-encrypt',
      '-aes256',
      '-in',
      document,
      '-outform',
      'DER',
      '-out',
      scratch.path('a.enc'),
      signer.cert,
    ]);
    const encrypted = await add(scratch.path('a.enc'), { into: id });
    expect([encrypted.verdict, encrypted.implementations.at(-1)!.form]).toEqual(['valid', 'encrypted']);
    expect((await call('archive.examine', { id })).accessibility).toMatchObject({
      holds: true,
      findings: [{ code: 'property-encrypted' }],
    });
  });

  test('a certified copy is a document of its own, and a copy of the bytes is not', async () => {
    const desk = archiveForTest();
    const pdf = desk.scratch.write('a.pdf', buildPdf(LETTER));
    const { id } = await desk.add(pdf);
    const relation = { kind: 'certified-copy', id } as const;
    await expect(desk.add(pdf, { relation })).rejects.toMatchObject(refusal('intake-same-bytes'));
    const copy = await desk.add((await sign(desk, pdf)).output.handle, { relation });
    expect((await desk.call('archive.show', { id })).relations).toMatchObject([
      { kind: 'certified-copy', direction: 'to', id: copy.id },
    ]);
    await expect(
      desk.call('archive.relate', { id, relation: { ...relation, id: copy.id } }),
    ).rejects.toMatchObject(refusal('relation-loop'));
  });

  test('the report is kept with its certificates and revocation data, and serves offline', async () => {
    const desk = archiveForTest();
    const { documentId: id } = await sign(desk, desk.scratch.write('a.txt', 'text'), { archive: true });
    await desk.call('archive.verify', { id, trust, offline: true, revocation: 'require' });
    const { implementations, certificates } = await desk.call('archive.show', { id });
    expect(
      implementations[0]!.reports.map(({ verdict, evidence }) => [verdict, evidence.crls.length]),
    ).toEqual([
      ['valid', 1],
      ['valid', 1],
    ]);
    expect(
      Object.values(certificates)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['Test Root', 'Test Signer']);
  });

  test('a file that is less than its name says is not filed as valid', async () => {
    const { scratch, add } = archiveForTest();
    const disguised = scratch.path('contract.docx');
    await opensslSign(scratch.write('content', 'Pay 100.'), signer, ['-nodetach'], disguised);
    const clock = await root.issue('Test Clock', { extensions: EXTENSIONS.timestamps });
    const stamped = scratch.write('act.txt', 'Pay 200.');
    scratch.write('act.txt.sig', await opensslToken(clock, 'Pay 200.'));
    for (const path of [disguised, stamped])
      expect((await add(path, { trust })).verdict).toBe('indeterminate');
  });

  test('a private key and the archive’s own files are not filed', async () => {
    const { scratch, offer, addText, path } = archiveForTest();
    await addText('text');
    scratch.write('home/rejection.json', '{ "version": 1, "secret": "00" }');
    copyFileSync(signer.key, scratch.path('notes.dat'));
    const { documents, failures } = await offer(scratch.folder);
    expect([documents.length, failures.map(({ error }) => error.code)]).toEqual([1, ['intake-key-file']]);
    await expect(offer(path)).rejects.toMatchObject(refusal('intake-own-file'));
  });

  test('any bytes come back as they went in', async () => {
    const { scratch, add, call } = archiveForTest();
    const sizes = fc.constantFrom(0, 1, 262_143, 262_144, 262_145, 600_000);
    let count = 0;
    const property = fc.asyncProperty(fc.uint8Array({ minLength: 1 }), sizes, async (pattern, size) => {
      const bytes = Buffer.alloc(size, pattern);
      const { id } = await add(scratch.write('a.bin', bytes));
      const { files } = await call('archive.get', { id, outDir: file(scratch.path(`out-${++count}`)) });
      expect(readFileSync(files[0]!.handle).equals(bytes)).toBe(true);
    });
    await fc.assert(property, { numRuns: 20, seed: 1 });
  });
});

describe('types and attributes', () => {
  test('a heading suggests the type, number and date', async () => {
    const { scratch, call } = archiveForTest();
    const path = scratch.write(
      'scan.txt',
      'ООО «Тест»\nДОГОВОР ПОСТАВКИ № 15/26-А\nг. Москва «1» марта 2026 г.',
    );
    expect((await call('archive.suggest', { files: [file(path)] })).single).toMatchObject({
      type: 'contract',
      reference: { number: '15/26-А', date: '2026-03-01' },
    });
  });

  test('a missing requisite, an unknown attribute and a service attribute are refused, and leave nothing', async () => {
    const { addText, titles, tamper } = archiveForTest();
    await expect(addText('a', { date: '01.03.2026' }, 'contract')).rejects.toMatchObject(
      refusal('requisite-missing', { names: 'Number (number)' }),
    );
    await expect(addText('a', { colour: 'red' })).rejects.toMatchObject(refusal('attribute-unknown'));
    await expect(addText('a', { File_Name: 'b' })).rejects.toMatchObject(refusal('attribute-is-service'));
    expect(await titles('')).toEqual([]);
    await addText('a');
    expect(() => tamper(`INSERT INTO reference_attributes VALUES (1, 'fileName', 1, 'a')`)).toThrow(
      /FOREIGN KEY/,
    );
    expect(() =>
      tamper(`INSERT INTO type_attributes VALUES (1, 'fileName', 9, 'a', 'a', 'text', NULL, 0)`),
    ).toThrow(/not_a_service_attribute/);
  });

  test('a user’s type holds its documents to its formats, and cannot change from under them', async () => {
    const { call, addText, problems } = archiveForTest();
    const label = { en: 'Permit', ru: 'Пропуск' };
    const gate = {
      name: 'gate',
      label: { en: 'Gate', ru: 'Проход' },
      dataType: 'text',
      format: '@-##*',
      requisite: true,
    } as const;
    await call('archive.saveType', { name: 'permit', label, attributes: [gate] });
    await expect(addText('a', { gate: '1-23' }, 'permit')).rejects.toMatchObject(refusal('attribute-format'));
    expect((await addText('a', { проход: 'Ж-12/3' }, 'ПРОПУСК')).reference.gate).toBe('Ж-12/3');
    await expect(call('archive.saveType', { name: 'permit', label, attributes: [] })).rejects.toMatchObject(
      refusal('type-misfit'),
    );
    await expect(call('archive.deleteType', { name: 'permit' })).rejects.toMatchObject(
      refusal('type-in-use'),
    );
    await call('archive.saveType', { name: 'permit', label, attributes: [{ ...gate, format: '*' }] });
    expect(await problems()).toEqual([]);
  });
});

describe('search', () => {
  test('finds word forms in both languages, ё as е, in any case, and numbers whole', async () => {
    const { addText, titles } = archiveForTest();
    await addText('Поставка материалов и ёлок для Иванова', {
      title: 'ru',
      number: '15/26',
      date: '2026-03-01',
    });
    await addText('The parties signed for deliveries of café chairs 26 15', { title: 'en' });
    for (const text of [
      'ПОСТАВОК ',
      'материалами ',
      'елка ',
      'Ивановым ',
      'поставки мате',
      '№15/26',
      '01.03.2026',
      '2026-03',
    ])
      expect(await titles(text), text).toEqual(['ru']);
    for (const text of ['party signing ', 'DELIVERY ', 'cafe chair'])
      expect(await titles(text), text).toEqual(['en']);
    expect(await titles('поставка chairs')).toEqual([]);
  });

  test('takes whatever is typed as text', async () => {
    const { addText, titles } = archiveForTest();
    await addText('cats not dogs', { title: 'both' });
    await addText('cats', { title: 'one' });
    expect(await titles('"cats" NOT (dogs*')).toEqual(['both']);
    expect(await titles('cats OR dogs')).toEqual([]);
    const typed = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string({ unit: fc.constantFrom(...'"*^:(){}-+\'%_;\0 a') }),
    );
    await fc.assert(
      fc.asyncProperty(typed, async (text) => Array.isArray(await titles(text))),
      { numRuns: 300, seed: 1 },
    );
  });

  test('reads PDF, office files, code pages and attached signatures', async () => {
    const { scratch, add, titles } = archiveForTest();
    const zip = (name: string, content: string) => zipOf([{ name, content }]);
    const files = {
      bearer: ['a.pdf', buildPdf(LETTER)],
      неустойка: [
        'b.docx',
        zip('word/document.xml', '<w:p><w:t>Неус</w:t><w:t>тойку</w:t></w:p><w:p><w:t>ещё</w:t></w:p>'),
      ],
      аренда: ['c.odt', zip('content.xml', '<text:p>срок<text:s/>аренды</text:p>')],
      смета: ['d.xlsx', zip('xl/sharedStrings.xml', '<si><t>итог</t></si><si><t>&#1089;меты</t></si>')],
      привет: ['e.txt', Buffer.from('cff0e8e2e5f220ece8f0f3', 'hex')],
      wide: ['f.txt', Buffer.from('\ufeffwide text', 'utf16le')],
    } as const;
    for (const [word, [name, bytes]] of Object.entries(files))
      await add(scratch.write(name, bytes), { reference: { title: name[0]! } }).then(async () =>
        expect(await titles(word)).toEqual([name[0]]),
      );
    await add(
      await opensslSign(scratch.write('g.txt', 'enclosed'), signer, ['-nodetach'], scratch.path('h.p7m')),
    );
    expect(await titles('enclosed signer')).toEqual(['h']);
  });

  test('counts each facet under the other choices, and follows an edit', async () => {
    const { addText, call, titles } = archiveForTest();
    const { id } = await addText(
      'x',
      { title: 'old lease', number: '1', date: '2001-05-01', retention: '5' },
      'contract',
    );
    await addText('y', { title: 'new', number: '2', date: '2025-05-01' }, 'contract');
    await addText('lease', { title: 'memo', date: '2025-06-01' });
    const { facets, total } = await call('archive.search', { type: 'contract', from: '2025-01-01' });
    expect([total, facets.type, facets.year]).toEqual([
      1,
      [
        { value: 'general', count: 1 },
        { value: 'contract', count: 1 },
      ],
      [
        { value: '2025', count: 1 },
        { value: '2001', count: 1 },
      ],
    ]);
    expect(await titles('lease')).toEqual(['old lease', 'memo']);
    expect(await titles({ sort: 'oldest' })).toEqual(['old lease', 'new', 'memo']);
    expect(await titles({ retention: 'due' })).toEqual(['old lease']);
    await call('archive.set', { id, reference: { title: 'renamed', retention: 'постоянно' } });
    expect([await titles('old'), await titles({ retention: 'permanent', text: 'x' })]).toEqual([
      [],
      ['renamed'],
    ]);
    expect((await call('archive.show', { id })).history.at(-1)!.changes).toContainEqual({
      field: 'attribute:title',
      old: 'old lease',
      new: 'renamed',
    });
  });
});

test.each(['pades', 'detached'])(
  'expiring %s signatures are renewed as a new implementation',
  async (format) => {
    const desk = archiveForTest();
    const { documentId: id } = await sign(desk, desk.scratch.write('a.pdf', buildPdf(LETTER)), {
      format,
      archive: true,
    });
    const expiring = async (days: number) => (await desk.call('archive.expiring', { days })).total;
    expect([await expiring(30), await expiring(90)]).toEqual([0, 1]);
    expect((await desk.call('archive.renew', { ids: [id], tsa, trust })).failures).toEqual([]);
    const { implementations } = await desk.call('archive.show', { id });
    expect(
      implementations.map(({ reports, verdict }) => `${verdict} ${reports[0]!.signatures[0]!.level}`),
    ).toEqual(['valid B', 'valid LTA']);
    expect([await expiring(1000), await expiring(2000), await desk.problems()]).toEqual([0, 1, []]);
  },
);

test('a PDF’s password serves its renewal, and without it the document is named', async () => {
  const desk = archiveForTest();
  const [plain, locked] = [desk.scratch.write('a.pdf', buildPdf(LETTER)), desk.scratch.path('locked.pdf')];
  await succeed('qpdf', ['--encrypt', 'open', 'owner', '256', '--', plain, locked]);
  const { documentId: id } = await sign(desk, locked, { archive: true, pdfPassword: 'open' });
  const renew = (pdfPassword?: string) => desk.call('archive.renew', { ids: [id], tsa, trust, pdfPassword });
  expect((await renew()).failures).toMatchObject([{ document: id, error: { code: 'pdf-password-needed' } }]);
  expect(await renew('open')).toMatchObject({ documents: [{ verdict: 'valid' }], failures: [] });
});

test('the command gives its fixed JSON, and keeps the archive for its owner alone', async () => {
  const { scratch, path } = archiveForTest();
  const pechat = pechatIn(scratch.folder);
  const json = async (...args: string[]) => JSON.parse((await pechat(['archive', ...args, '--json'])).stdout);
  scratch.write('a.txt', 'abc');
  const { documents } = await json(
    'add',
    'a.txt',
    '--type',
    'contract',
    '--set',
    'number=1=2',
    '--set',
    'date=01.03.2026',
  );
  const service = {
    fileName: 'a.txt',
    size: 3,
    mediaType: 'text/plain',
    sha256: 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  };
  const expected = {
    id: documents[0].id,
    type: 'contract',
    reference: { title: 'a', number: '1=2', date: '2026-03-01' },
    implementations: [{ service }],
  };
  expect(await json('show', expected.id)).toMatchObject(expected);
  expect(await json('search', 'abc')).toMatchObject({ documents: [expected] });
  expect((await pechat(['archive', 'set', expected.id, 'number='])).status).toBe(2);
  expect((await pechat(['archive', 'dispose', expected.id])).stderr).toContain('--yes');
  expect(statSync(path).mode & 0o777).toBe(0o600);
});
