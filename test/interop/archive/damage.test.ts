// Damage to the archive is told, and what is sound can still be got out.
import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { archiveForTest, pechatOnFullDisk, refusal } from '../../support/archive.ts';
import { file } from '../../support/fixtures.ts';
import { pechatIn, succeed } from '../../support/programs.ts';

/** Two documents, with a bag and a backup from before one byte of the first was changed. */
async function damaged(sql = `UPDATE chunks SET bytes = CAST('Pay 900' AS BLOB) WHERE content = 1`) {
  const desk = archiveForTest();
  const original = desk.scratch.write('order.txt', 'Pay 100');
  const { id } = await desk.add(original);
  await desk.addText('other', { title: 'Sound' });
  await desk.call('archive.export', { outDir: file(desk.scratch.path('earlier-bag')) });
  await desk.call('archive.backup', { out: file(desk.scratch.path('earlier')) });
  desk.tamper(sql);
  return { ...desk, id, original, pechat: pechatIn(desk.scratch.folder) };
}

describe('with one stored byte changed', () => {
  test.each([[['archive', 'backup']], [['backup']]])(
    '%j says so, and replaces no earlier backup',
    async (command) => {
      const { scratch, pechat } = await damaged();
      expect(await pechat([...command, '--out', 'now'])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('“order.txt” is damaged'),
      });
      const earlier = readFileSync(scratch.path('earlier'));
      expect((await pechat([...command, '--out', 'earlier', '--force'])).status).toBe(1);
      expect([
        existsSync(scratch.path('now')),
        readFileSync(scratch.path('earlier')).equals(earlier),
      ]).toEqual([true, true]);
    },
  );

  test('an export goes on, and names the document that it leaves out', async () => {
    const { scratch, pechat, id } = await damaged();
    expect(await pechat(['archive', 'export', '--out-dir', 'bag'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${id}: order`),
    });
    await succeed('sha256sum', ['-c', 'manifest-sha256.txt'], { cwd: scratch.path('bag') });
    expect(readFileSync(scratch.path('bag/data/inventory.csv'), 'utf8')).not.toContain(id);
    expect(readdirSync(scratch.path('bag/data/documents'))).toHaveLength(1);
  });

  test('a bag mends it', async () => {
    const { scratch, call, problems } = await damaged();
    await call('archive.import', { bag: file(scratch.path('earlier-bag')) });
    expect(await problems()).toEqual([]);
  });
});

test.each([
  ['a changed byte', undefined],
  ['a lost chunk', 'DELETE FROM chunks WHERE content = 1'],
  ['a wrong size', 'UPDATE contents SET size = 3 WHERE key = 1'],
  [
    'a lost row',
    'PRAGMA foreign_keys = OFF; DELETE FROM chunks WHERE content = 1; DELETE FROM contents WHERE key = 1',
  ],
])('the original mends %s, and the journal says so', async (_, sql) => {
  const { id, original, add, call, problems } = await damaged(sql);
  expect((await call('archive.suggest', { files: [file(original)] })).single?.existing?.isDamaged).toBe(true);
  expect(await add(original)).toMatchObject({ id, outcome: 'known', warnings: [{ code: 'intake-mended' }] });
  expect((await call('archive.show', { id })).history.map(({ action }) => action)).toContain('mended');
  expect([await problems(), (await add(original)).warnings]).toEqual([[], []]);
});

test.each([
  `UPDATE type_attributes SET requisite = 0 WHERE type = 2 AND name = 'number'`,
  `UPDATE document_types SET label_ru = 'Иное' WHERE name = 'contract'`,
  `DELETE FROM type_attributes WHERE type = 2 AND name = 'amount'`,
])('a check finds a standard type altered by %s', async (sql) => {
  expect(await (await damaged(sql)).problems()).toMatchObject([
    { code: 'type-standard-altered', params: { name: 'contract' } },
  ]);
});

test.each(['restore', 'repair'])(
  'an archive cut to nothing fails its check until %s is run',
  async (remedy) => {
    const { scratch, path } = archiveForTest();
    const pechat = pechatIn(scratch.folder);
    await pechat(['archive', 'add', scratch.write('a.txt', 'a')]);
    await pechat(['backup', '--out', 'backup']);
    truncateSync(path);
    expect(await pechat(['archive', 'check'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is empty'),
    });
    expect(
      (await pechat(remedy === 'repair' ? ['repair', '--yes'] : ['restore', 'backup', '--yes'])).status,
    ).toBe(0);
    expect(JSON.parse((await pechat(['archive', 'check', '--json'])).stdout)).toMatchObject({
      documents: remedy === 'repair' ? 0 : 1,
      problems: [],
    });
  },
);

test('on a full disk documents are found, checked, saved and exported, and filing is refused', async () => {
  const { scratch, home } = archiveForTest();
  const { stdout } = await pechatIn(scratch.folder)(['archive', 'add', scratch.write('a.txt', 'lease')]);
  const id = stdout.slice(0, 8);
  const statusOf = async (...args: string[]) => (await pechatOnFullDisk(home, ['archive', ...args])).status;
  expect((await pechatOnFullDisk(home, ['archive', 'search', 'lease'])).stdout).toContain(id);
  expect([
    await statusOf('get', id, '--out-dir', scratch.path('out')),
    await statusOf('export', '--out-dir', scratch.path('bag')),
    await statusOf('check'),
    await statusOf('add', scratch.write('b.txt', 'b')),
  ]).toEqual([0, 0, 0, 2]);
  expect(readFileSync(scratch.path('out/a.txt'), 'utf8')).toBe('lease');
});

test('an older backup says what it brings back, and no act’s number is used again', async () => {
  const { scratch, addText, call, problems } = archiveForTest();
  const [erased, held] = [await addText('a', { title: 'Erased' }), await addText('b', { title: 'Held' })];
  const backup = file(scratch.path('backup'));
  await call('archive.backup', { out: backup });
  await call('archive.dispose', { ids: [erased.id], confirmed: true });
  await call('archive.hold', { id: held.id, reason: 'Audit' });
  await addText('c');

  const expected = [
    refusal('restore-leaving', { count: 1 }),
    refusal('restore-changed', { count: 1 }),
    refusal('restore-acts-kept', { next: 2 }),
    refusal('restore-lifts-hold', { title: 'Held' }),
    refusal('restore-returns', { title: 'Erased', number: 1 }),
  ];
  expect((await call('backup.preview', { file: backup })).consequences).toEqual(expected);
  expect((await call('archive.restore', { file: backup, confirmed: true })).consequences).toEqual(expected);
  expect((await call('archive.show', erased)).history.at(-1)).toMatchObject({
    action: 'returned',
    note: '1',
  });
  expect((await call('archive.dispose', { ids: [erased.id], confirmed: true })).act.number).toBe(2);
  expect(await problems()).toEqual([]);
});
