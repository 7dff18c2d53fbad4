import { chmodSync, statSync, utimesSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { checkGrants } from '../../../electron/host/grants.ts';
import { Handles } from '../../../electron/host/handles.ts';
import { commonAnswers } from '../../../electron/host/requests.ts';
import { scratchForTest } from '../../support/fixtures.ts';

const handles = new Handles('secret');
const opened = handles.refer('/documents/a.pdf');
const saved = handles.issue({ path: '/documents/b.pdf', grant: 'save' });
const driver = handles.issue({ path: '/lib/driver.so', grant: 'driver' });
const INVALID = expect.objectContaining({ code: 'handle-invalid' });

test('a handle works for whoever shares the secret, and for nobody else', () => {
  expect(new Handles('secret').pathOf(opened)).toBe(resolve('/documents/a.pdf'));
  expect(() => new Handles('other').pathOf(opened)).toThrow(INVALID);
});

test('one handle’s MAC does not fit another’s path', () => {
  const handle = `${saved.handle.split('.')[0]}.${opened.handle.split('.')[1]}`;
  expect(() => handles.pathOf({ handle, name: 'b.pdf' })).toThrow(INVALID);
});

test.each([
  ['loaded as a driver', { key: { token: { driver: opened } } }],
  ['written to', { out: opened }],
  ['replaced by way of its folder', { outDir: opened, replace: true }],
  ['given a neighbour that is replaced', { files: [opened], replace: true }],
  ['renamed', { files: [{ ...opened, name: '../x' }] }],
])('an opened file cannot be %s', (_, input) => {
  expect(() => checkGrants(input, handles)).toThrow(INVALID);
});

test('a saved file may be replaced, and a chosen driver loaded', () => {
  expect(() => checkGrants({ files: [opened], out: saved, replace: true, driver }, handles)).not.toThrow();
});

test('a fixed file is refused after a change, even with its size and time put back', async () => {
  const scratch = scratchForTest();
  const path = scratch.write('a.txt', 'pay 100');
  utimesSync(path, 1000, 1000);
  const { fix, read } = commonAnswers(handles);
  const { file } = await fix({ file: handles.refer(path) });
  expect(Buffer.from(await read({ file, offset: 4, length: 100 })).toString()).toBe('100');

  await setTimeout(20);
  utimesSync(scratch.write('a.txt', 'pay 900'), 1000, 1000);
  expect(statSync(path).mtimeMs).toBe(1_000_000);
  const changed = expect.objectContaining({ code: 'file-changed' });
  expect(() => handles.pathOf(file)).toThrow(changed);
  await expect(read({ file, offset: 0, length: 1 })).rejects.toEqual(changed);
});

test('a fixed file is still good after a change to its attributes alone', async () => {
  const path = scratchForTest().write('a.txt', 'pay 100');
  const { fix } = commonAnswers(handles);
  const { file } = await fix({ file: handles.refer(path) });
  await setTimeout(20);
  chmodSync(path, 0o400);
  expect(handles.pathOf(file)).toBe(path);
  expect((await fix({ file: handles.refer(path) })).file).toEqual(file);
  chmodSync(path, 0o600);
});
