// A register is read as Excel shows it, or its row is named. Cells are written as ECMA-376 part 1 §18.3 has them.
import { describe, expect, test } from 'vitest';
import { archiveForTest } from '../../support/archive.ts';
import { file } from '../../support/fixtures.ts';
import { Authority, opensslSign } from '../../support/pki.ts';
import { workbookOf } from '../../support/zip.ts';

const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value: number | string) => `<c s="1"><v>${value}</v></c>`;
const sheet = (rows: string[], after = '') =>
  `<worksheet><sheetData>${rows.map((row) => `<row>${row}</row>`).join('')}</sheetData>${after}</worksheet>`;

function office() {
  const desk = archiveForTest();
  for (const name of 'abc') desk.scratch.write(`${name}.txt`, name);
  const input = (register: string | Buffer) => ({ register: file(desk.scratch.write('register', register)) });
  return {
    ...desk,
    preview: (register: string | Buffer) => desk.call('archive.previewRegister', input(register)),
    take: (register: string | Buffer) => desk.call('archive.importRegister', input(register)),
  };
}

const codesOf = ({ rows }) =>
  rows.flatMap(({ row, problems }) => problems.map(({ code }) => `${row} ${code}`));

function previewCell(heading: string, cell: string, format = 'General', settings = '') {
  const [header, row] = [
    ['file', 'type', heading].map(text).join(''),
    text('a.txt') + text('contract') + cell,
  ];
  const requisites = ['number', 'date'].filter((name) => name !== heading);
  const rows = [
    header + requisites.map(text).join(''),
    row + requisites.map(() => text('2026-01-01')).join(''),
  ];
  return office().preview(workbookOf(sheet(rows), { formats: [format], settings }));
}

describe('a cell of a workbook', () => {
  test.each([
    ['number', number(42), '000000', '000042'],
    ['number', number(1.1), '0.00', '1.10'],
    ['number', number(7), '"Д-"000', 'Д-007'],
    ['number', number(123456789012345), 'General', '123456789012345'],
    ['number', '<c t="str"><f>"A"&amp;1</f><v>A1</v></c>', 'General', 'A1'],
    ['amount', number('1200.1250000000001'), '#,##0.000 "₽"', '1200.1250'],
    ['retention', number(5), '0" лет"', '5y'],
    ['date', number(46082.75), '[$-419]d mmmm yyyy', '2026-03-01'],
    [
      'title',
      '<c t="inlineStr"><is><r><t>a_x000D_</t></r><r><t>b</t></r><rPh><t>c</t></rPh></is></c>',
      '@',
      'a b',
    ],
  ])('under %s, %s in the format %s is %s', async (name, cell, format, value) => {
    expect(await previewCell(name, cell, format)).toMatchObject({
      rows: [{ reference: { [name]: value }, problems: [] }],
      warnings: [],
    });
  });

  test.each([
    ['retention', '<c t="e"><v>#N/A</v></c>', 'General', 'error'],
    ['number', '<c t="e"><f>B9</f><v>#REF!</v></c>', 'General', 'error'],
    ['retention', '<c><f>B9</f></c>', 'General', 'uncalculated'],
    ['retention', '<c><f>B9</f><v/></c>', 'General', 'uncalculated'],
    ['number', number('3.732000415240001e+17'), '0', 'mangled'],
    ['number', number(123456789012), '0.00E+00', 'mangled'],
    ['caseFile', number(46143), 'dd.mmm', 'dated'],
    ['number', number(46082), 'dd.mm.yyyy', 'dated'],
    ['retention', number(5), 'dd.mm.yyyy', 'dated'],
    ['date', number(46082), 'd-mmm', 'part-date'],
  ])('under %s, %s in the format %s is named as %s', async (name, cell, format, problem) => {
    expect(codesOf(await previewCell(name, cell, format))).toEqual([`2 register-cell-${problem}`]);
  });

  test.each(['1', 'true'])('counts days from 1904 where date1904 is %s', async (value) => {
    const { rows } = await previewCell(
      'date',
      number(43904),
      'dd.mm.yyyy',
      `<workbookPr date1904="${value}"/>`,
    );
    expect(rows[0]!.reference.date).toBe('2024-03-15');
  });

  test('is not 0 because a program left its formula for Excel to calculate', async () => {
    const preview = await previewCell(
      'number',
      '<c><f>B9</f><v>0</v></c>',
      '0',
      '<calcPr fullCalcOnLoad="1"/>',
    );
    expect(codesOf(preview)).toEqual(['2 register-cell-uncalculated']);
  });

  test('is named where its format hides digits', async () => {
    expect((await previewCell('amount', number(10.46), '0.0')).warnings).toMatchObject([
      { params: { row: 2, reason: { params: { shown: '10.5', taken: '10.46' } } } },
    ]);
  });

  test('that is merged stands for each of its rows, and for no other column', async () => {
    const rows = [
      ['File', 'Case file', 'Retention'].map(text).join(''),
      ['a.txt', '01-05', 'постоянно'].map(text).join(''),
      text('b.txt'),
      text('c.txt') + text('постоянно'),
    ];
    const merged = '<mergeCells><mergeCell ref="C2:C3"/><mergeCell ref="B4:C4"/></mergeCells>';
    const preview = await office().preview(workbookOf(sheet(rows, merged)));
    expect(preview.rows[1]!.reference).toEqual({ title: 'b', retention: 'permanent' });
    expect(codesOf(preview)).toEqual(['4 register-cell-covered']);
  });
});

test('a hidden row is named', async () => {
  const rows = sheet([text('File'), text('a.txt')]).replace('</row><row>', '</row><row hidden="1">');
  expect((await office().preview(workbookOf(rows))).warnings).toMatchObject([
    { params: { row: 2, reason: { code: 'register-row-hidden' } } },
  ]);
});

test.each([
  ['file;title\na.txt;"Ромашка\nb.txt;Б\nc.txt;ООО Вектор"', ['2 register-rows-joined']],
  ['title,file\n"Ромашка,gone.pdf\nВектор",b.txt', ['2 register-rows-joined']],
  ['file,title\na.txt,"Москва, Тверская,\nдом 5, a@example.org"', []],
  [
    'file;number\na.txt;01.май\nb.txt;Mar-26\nc.txt;#ДЕЛ/0!',
    ['2 register-cell-dated', '3 register-cell-dated', '4 register-cell-mangled'],
  ],
])('the CSV file %j has the problems %j', async (csv, problems) => {
  expect(codesOf(await office().preview(csv))).toEqual(problems);
});

test.each([[['-nodetach']], [[]]])('one blank signed by two people (%j) is two documents', async (flags) => {
  const { scratch, take, problems } = office();
  const root = await Authority.root(scratch.path('ca'), 'Test Root');
  const rows = ['file;retention'];
  for (const [name, retention] of [
    ['first', '5'],
    ['second', 'permanent'],
  ] as const) {
    const signed = await opensslSign(scratch.write(`${name}.txt`, 'blank'), await root.issue(name), flags);
    rows.push(`${file(signed).name};${retention}`);
  }
  expect((await take(rows.join('\n'))).documents).toMatchObject([
    { outcome: 'filed', signers: ['first'], reference: { retention: '5y' } },
    { outcome: 'filed', signers: ['second'], reference: { retention: 'permanent' } },
  ]);
  expect(await problems()).toEqual([]);
});

test('the preview names what filing would meet: a copy, a key, and files that the archive has', async () => {
  const { scratch, add, preview } = office();
  const { key } = await Authority.root(scratch.path('ca'), 'Test Root');
  scratch.write('copy.txt', 'a');
  await add(scratch.path('b.txt'), { reference: { retention: '5' } });
  await add(scratch.path('c.txt'));
  scratch.write('d.txt', 'd');
  const rows = ['a.txt;', 'copy.txt;', `ca/${file(key).name};`, 'b.txt;permanent', 'd.txt|c.txt;'];
  const found = await preview(['file;retention', ...rows].join('\n'));
  expect(codesOf(found)).toEqual(['3 register-bytes-twice', '4 intake-key-file', '6 intake-same-bytes']);
  expect(found.warnings.map(({ params }) => [params.row, params.reason.code])).toEqual([
    [5, 'register-row-known'],
    [5, 'intake-attribute-kept'],
  ]);
});
