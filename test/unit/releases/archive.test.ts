// An archive, a backup and a bag that the first release wrote. Each holds one XML file that declares windows-1251,
// whose text that release read as Mac Cyrillic.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { archiveForTest, pechatOnFullDisk } from '../../support/archive.ts';
import { file } from '../../support/fixtures.ts';

function released() {
  const desk = archiveForTest();
  const json = gunzipSync(readFileSync(`${import.meta.dirname}/archive-1.json.gz`)).toString();
  for (const [path, content] of Object.entries<string>(JSON.parse(json))) {
    mkdirSync(dirname(desk.scratch.path(path)), { recursive: true });
    writeFileSync(desk.scratch.path(path), Buffer.from(content, 'base64'));
  }
  return desk;
}

test.each([
  ['archive', undefined],
  ['backup.sqlite', 'archive.restore'],
  ['backup.sqlite', 'backup.restore'],
  ['bag', 'archive.import'],
])('its %s opens whole (%s), and is searched in the declared encoding', async (name, command) => {
  const { scratch, home, call, titles, problems } = released();
  if (command) {
    rmSync(home, { recursive: true });
    await call(command, { file: file(scratch.path(name)), bag: file(scratch.path(name)) });
  }
  expect((await call('archive.search', {})).documents).toMatchObject([{ reference: { retention: '5y' } }]);
  expect([await titles('Ромашка'), await titles('Яковлев'), await problems()]).toEqual([
    ['upd'],
    ['upd'],
    [],
  ]);
});

test('its archive is read on a disk that is too full to upgrade it', async () => {
  const { home } = released();
  expect(await pechatOnFullDisk(home, ['archive', 'search', 'upd'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('upd'),
  });
});
