import { hash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesUnder } from '../../../electron/engine/io/folder.ts';
import { archiveForTest, refusal } from '../../support/archive.ts';
import { file } from '../../support/fixtures.ts';
import { textOf } from '../../support/pdf.ts';
import { Authority, opensslSign } from '../../support/pki.ts';
import { succeed } from '../../support/programs.ts';
import { zipOf } from '../../support/zip.ts';

/** Lists the payload anew, as someone who edits a bag would. */
function rebag(bag: string, more = '') {
  const lines = filesUnder(join(bag, 'data')).map(
    (path) => `${hash('sha256', readFileSync(path))}  ${relative(bag, path)}\n`,
  );
  writeFileSync(join(bag, 'manifest-sha256.txt'), lines.join('') + more);
  rmSync(join(bag, 'tagmanifest-sha256.txt'), { force: true });
}

async function smallBag() {
  const { addText, call, scratch } = archiveForTest();
  const { id } = await addText('text');
  const bag = scratch.path('bag');
  await call('archive.export', { outDir: file(bag) });
  function edit(change: (implementation) => unknown) {
    const path = join(bag, 'data/documents', id, 'record.json');
    const record = JSON.parse(readFileSync(path, 'utf8'));
    change(record.implementations[0]);
    writeFileSync(path, JSON.stringify(record));
    rebag(bag);
  }
  const other = archiveForTest();
  return {
    id,
    bag,
    edit,
    other,
    outside: scratch.write('outside.txt', 'text'),
    take: () => other.call('archive.import', { bag: file(bag) }),
  };
}

describe('a bag', () => {
  test('passes sha256sum, and loses nothing on a round trip', async () => {
    const { scratch, add, addText, call } = archiveForTest();
    const root = await Authority.root(scratch.path('ca'), 'Test Root');
    const criteria = { trust: [file(root.cert)], crls: [file(await root.crl())] };
    const label = { en: 'Permit', ru: 'Пропуск' };
    await call('archive.saveType', {
      name: 'permit',
      label,
      attributes: [{ name: 'fee', label, dataType: 'number', requisite: true }],
    });
    const signature = await opensslSign(
      scratch.write('скидка 5%.txt', 'скидки'),
      await root.issue('Test Signer'),
    );
    const { id } = await add(signature, {
      ...criteria,
      type: 'permit',
      reference: { fee: '1 200,125', retention: '5' },
    });
    const reply = await addText('reply');
    await call('archive.relate', { id, relation: { kind: 'reply', id: reply.id } });
    await call('archive.hold', { id, reason: 'Audit' });
    const { history, earlierHistory, implementations, broughtReports, ...before } = await call(
      'archive.show',
      { id },
    );
    const { bag } = await call('archive.export', { outDir: file(scratch.path('bag')) });
    await succeed('sha256sum', ['-c', 'manifest-sha256.txt', 'tagmanifest-sha256.txt'], { cwd: bag.handle });

    const other = archiveForTest();
    expect(
      (await other.call('archive.import', { bag, trust: criteria.trust, revocation: 'require' })).failures,
    ).toEqual([]);
    const after = await other.call('archive.show', { id });
    expect(after).toMatchObject(before);
    expect(after.earlierHistory).toEqual([...earlierHistory, ...history]);
    expect(after.implementations.map((one) => ({ ...one, reports: one.reports.slice(0, -1) }))).toEqual(
      implementations,
    );
    expect(await other.call('archive.types', {})).toEqual(await call('archive.types', {}));
    expect((await other.call('archive.import', { bag })).documents.map(({ outcome }) => outcome)).toEqual([
      'known',
      'known',
    ]);
    expect([await other.titles('скидка'), await other.problems()]).toEqual([['скидка 5%'], []]);
  });

  test('is refused whole if a file is changed, missing or unlisted', async () => {
    const { bag, take, other } = await smallBag();
    writeFileSync(join(bag, 'data/extra'), '');
    await expect(take()).rejects.toMatchObject(refusal('bag-file-unlisted'));
    writeFileSync(join(bag, 'data/README.txt'), '');
    await expect(take()).rejects.toMatchObject(refusal('bag-file-damaged'));
    rmSync(join(bag, 'data/README.txt'));
    await expect(take()).rejects.toMatchObject(refusal('bag-file-missing'));
    expect(await other.titles('')).toEqual([]);
  });

  test('cannot make the archive show a verdict', async () => {
    const { edit, take } = await smallBag();
    edit(({ reports }) => (reports[0].verdict = 'valid'));
    expect((await take()).documents).toMatchObject([
      { verdict: 'unsigned', warnings: [{ code: 'bag-verdict-differs' }] },
    ]);
  });

  test.each(['../../escape.txt', '/escape.txt', '..\\..\\escape.txt', '..', 'CON'])(
    'with the file name %s writes only in the chosen folder',
    async (name) => {
      const { id, edit, take, other } = await smallBag();
      edit(({ files }) => (files[0].service.fileName = name));
      await take();
      const outDir = other.scratch.path('a', 'b', 'out');
      const { files } = await other.call('archive.get', { id, outDir: file(outDir) });
      expect(filesUnder(other.scratch.path('a'))).toEqual([join(outDir, files[0]!.name)]);
      await other.call('archive.export', { outDir: file(other.scratch.path('again')) });
      expect(readdirSync(other.scratch.path('again/data/documents', id, '1'))).toEqual([files[0]!.name]);
      expect(existsSync(other.scratch.path('a', 'escape.txt'))).toBe(false);
    },
  );

  test('cannot name a file outside itself, by a path or by a link', async () => {
    const { bag, edit, take, outside } = await smallBag();
    edit(({ files }) => (files[0].path = '../../outside.txt'));
    expect((await take()).failures).toMatchObject([{ error: { code: 'path-outside' } }]);
    rebag(bag, `${hash('sha256', 'text')}  data/../../outside.txt\n`);
    await expect(take()).rejects.toMatchObject(refusal('path-outside'));
    symlinkSync(outside, join(bag, 'data/link'));
    rebag(bag);
    await expect(take()).rejects.toMatchObject(refusal('path-outside'));
  });
});

test('an inventory keeps a formula as text, and prints', async () => {
  const { addText, call, scratch } = archiveForTest();
  await addText('a', { title: '=1+1' });
  await addText('b', { title: 'Счёт, "второй"', retention: '5' });
  for (const format of ['csv', 'pdf'] as const)
    await call('archive.inventory', { format, out: file(scratch.path(format)) });
  expect(readFileSync(scratch.path('csv'), 'utf8')).toMatch(
    /^\ufeffIdentifier,Type,Title.*,'=1\+1,.*"Счёт, ""второй""".*5 years/s,
  );
  expect(await textOf(scratch.path('pdf'))).toMatch(/2 documents.*Счёт, "второй"/s);
});

describe('a register', () => {
  const ROWS = [
    {
      files: ['Scans/a.txt'],
      type: 'contract',
      reference: { title: 'Поставка; "Ёлки"', number: '007', date: '2026-03-01', amount: '1200.5' },
      problems: [],
    },
  ];
  const RUSSIAN =
    'Реестр за 2026 год;;;;;;\r\n;;;;;;\r\n№ п/п;ФАЙЛ;Вид документа; наименование ;Рег. №;Дата;Сумма\r\n;;;;;;\r\n1;scans\\A.TXT;договор;"Поставка; ""Ёлки""";007;01.03.2026;1 200,50\r\n';
  const ENGLISH =
    'File,TYPE,Title,Number,Date,Amount\nScans/a.txt,Contract,"Поставка; ""Ёлки""",007,2026-03-01,"1,200.50"';

  function inCodePage(text: string, page: string) {
    const table = new TextDecoder(page).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
    return Buffer.from([...text].map((character) => table.indexOf(character)));
  }

  function workbook() {
    const text = (cells: string[], row: number) =>
      cells
        .map((value, index) => `<c r="${'ABCD'[index]}${row}" t="inlineStr"><is><t>${value}</t></is></c>`)
        .join('');
    const header = `${text(['Файл', 'Вид', 'Заголовок', 'Номер'], 3)}<c r="E3" t="s"><v>0</v></c><c r="F3" t="s"><v>1</v></c>`;
    const row = `${text(['Scans/a.txt', 'Договор', 'Поставка; "Ёлки"', '007'], 5)}<c r="E5" s="1"><v>46082</v></c><c r="F5"><v>1200.5000000000001</v></c>`;
    const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
    const relation = (type: string, target: string) =>
      `<Relationship Id="${type}" Type="${relations}/${type}" Target="${target}.xml"/>`;
    const parts = {
      'xl/workbook.xml': `<workbook xmlns:r="${relations}"><sheets><sheet name="Лист1" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': `<Relationships>${relation('worksheet', 'worksheets/sheet1')}${relation('styles', 'styles')}${relation('sharedStrings', 'sharedStrings')}</Relationships>`,
      'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
      'xl/sharedStrings.xml': '<sst><si><t>Дата</t></si><si><t>Сумма</t></si></sst>',
      'xl/worksheets/sheet1.xml': `<worksheet><sheetData><row r="1">${text(['Реестр'], 1)}</row><row r="3">${header}</row><row r="5">${row}</row></sheetData></worksheet>`,
    };
    return zipOf(Object.entries(parts).map(([name, content]) => ({ name, content })));
  }

  function office(register: string | Buffer) {
    const desk = archiveForTest();
    mkdirSync(desk.scratch.path('in/Scans'), { recursive: true });
    for (const name of 'abcde') desk.scratch.write(`in/Scans/${name}.txt`, name);
    const input = { register: file(desk.scratch.write('in/register', register)) };
    return {
      ...desk,
      input,
      preview: (more = {}) => desk.call('archive.previewRegister', { ...input, ...more }),
    };
  }

  test.each([
    ['CP1251', inCodePage(RUSSIAN, 'windows-1251'), 5],
    ['CP866', inCodePage(RUSSIAN, 'ibm866'), 5],
    ['UTF-8 with a mark', `\ufeff${RUSSIAN}`, 5],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${RUSSIAN.replace(/;(?! ")/g, '\t')}`, 'utf16le'), 5],
    ['English with commas', ENGLISH, 2],
    ['XLSX', workbook(), 5],
  ])('in %s gives the same record', async (_, register, row) => {
    const { preview, call, input, titles } = office(register);
    expect((await preview()).rows).toEqual([{ ...ROWS[0], row }]);
    expect(await titles('')).toEqual([]);
    expect((await call('archive.importRegister', input)).documents).toMatchObject([
      { type: 'contract', reference: ROWS[0]!.reference },
    ]);
  });

  test('says so when its text may be misread', async () => {
    const csv = (...cells: Buffer[]) => Buffer.concat([Buffer.from('file;title\nScans/a.txt;'), ...cells]);
    const stray = await office(csv(Buffer.from('Договор поставки'), Buffer.of(0xe9))).preview();
    expect(stray.rows[0]!.problems).toMatchObject([{ code: 'register-cell-undecodable' }]);
    const chinese = await office(csv(Buffer.from('bec2b7f5b0c6b1df', 'hex'))).preview();
    expect(chinese.warnings).toMatchObject([{ code: 'register-encoding-guessed' }]);
    expect((await office(csv(inCodePage('Договор № 5', 'windows-1251'))).preview()).warnings).toEqual([]);
  });

  test('names each doubtful row, and files nothing unless told to skip them', async () => {
    const rows = [
      'Scans/a.txt;01/02/2026;',
      'Scans/b.txt;01.03.26;',
      'Scans/c.txt;;1,23E+11',
      '../outside.txt;;',
      'link;;',
      'none.txt;;',
      ';;5',
      'Scans/d.txt;;',
      'Scans/d.txt;;',
    ];
    const { preview, call, input, titles, scratch } = office(['file;date;number', ...rows].join('\n'));
    symlinkSync(scratch.write('outside.txt', 'x'), scratch.path('in/link'));
    expect(
      (await preview()).rows.flatMap(({ row, problems }) => problems.map(({ code }) => `${row} ${code}`)),
    ).toEqual([
      ...[
        '2 attribute-date-ambiguous',
        '3 attribute-date-ambiguous',
        '4 register-cell-mangled',
        '5 path-outside',
        '6 path-outside',
      ],
      ...['7 register-file-missing', '8 register-row-no-file', '10 register-file-twice'],
    ]);
    expect((await preview({ dateOrder: 'mdy' })).rows[0]!.reference.date).toBe('2026-01-02');
    await expect(call('archive.importRegister', input)).rejects.toMatchObject(
      refusal('register-has-problems', { count: 8 }),
    );
    await call('archive.importRegister', { ...input, skipProblems: true });
    expect(await titles('')).toEqual(['d']);
  });
});
