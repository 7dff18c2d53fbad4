// Backups that another program has been at, and what SQLite's documentation warns of.
import { existsSync, renameSync, statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { archiveForTest, refusal } from '../../support/archive.ts';
import { engineForTest, file } from '../../support/fixtures.ts';

/** An archive of two documents, with a backup of the first on which `sql` was run. */
async function withBackup(sql = '') {
  const desk = archiveForTest();
  const backup = file(desk.scratch.path('backup.sqlite'));
  await desk.addText('one', { title: 'First' });
  await desk.call('archive.backup', { out: backup });
  await desk.addText('two', { title: 'Second' });
  new Sqlite(backup.handle).exec(sql).close();
  const restore = (more = {}) => desk.call('archive.restore', { file: backup, confirmed: true, ...more });
  return { ...desk, backup, restore };
}

const TRIGGER = 'CREATE TRIGGER lift AFTER INSERT ON journal BEGIN UPDATE documents SET hold = NULL; END';

test.each([
  ['lift', TRIGGER],
  [
    'seals',
    `DROP TABLE seals; CREATE VIEW seals AS
       WITH RECURSIVE endless (number) AS (SELECT 1 UNION ALL SELECT number + 1 FROM endless)
       SELECT number, '' AS seal FROM endless`,
  ],
  ['disposal_acts', 'DROP TABLE disposal_acts'],
])('a backup whose schema differs in %s is refused, even where damage is accepted', async (names, sql) => {
  const { restore, titles } = await withBackup(sql);
  await expect(restore({ acceptDamage: true })).rejects.toMatchObject(refusal('restore-altered', { names }));
  expect(await titles('')).toEqual(['Second', 'First']);
});

test('an empty database is not a backup', async () => {
  const { scratch, restore } = await withBackup();
  new Sqlite(scratch.path('empty')).exec('VACUUM').close();
  await expect(restore({ file: file(scratch.path('empty')) })).rejects.toMatchObject(
    refusal('archive-foreign'),
  );
});

test.each([-1, 1e12])('an index page numbered %d is damage', async (page) => {
  const { restore } = await withBackup(`INSERT INTO card_pages VALUES (${page}, x'00')`);
  await expect(restore()).rejects.toMatchObject(refusal('restore-damaged'));
});

test('a backup that was analysed and given another page size is restored', async () => {
  const { restore, titles, problems } = await withBackup('ANALYZE; PRAGMA page_size = 16384; VACUUM');
  await restore();
  expect([await titles(''), await problems()]).toEqual([['First'], []]);
});

test('a restored archive is in the file itself, not in an unflushed log', async () => {
  const { restore, path } = await withBackup();
  await restore();
  expect(statSync(`${path}-wal`).size).toBe(0);
});

test('what is filed after another process set the archive aside goes into the new one', async () => {
  const { path, home, backup, addText } = await withBackup();
  for (const suffix of ['', '-wal', '-shm'])
    if (existsSync(path + suffix)) renameSync(path + suffix, `${path}.old${suffix}`);
  renameSync(backup.handle, path);
  await addText('three', { title: 'Third' });
  const { documents } = await engineForTest(home)('archive.search', {});
  expect(documents.map(({ reference }) => reference.title)).toEqual(['Third', 'First']);
});

test.each([
  ['archive-schema-altered', { names: 'lift' }, TRIGGER],
  [
    'archive-links-broken',
    { table: 'lineage' },
    `PRAGMA foreign_keys = OFF; INSERT INTO lineage VALUES (x'01', 9)`,
  ],
])('a check finds %s', async (code, params, sql) => {
  const { addText, tamper, problems } = archiveForTest();
  await addText('one');
  tamper(sql);
  expect(await problems()).toEqual([{ code, params }]);
});
