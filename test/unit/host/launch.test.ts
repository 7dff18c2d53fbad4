import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { gatherLaunches, readLaunch } from '../../../electron/main/launch.ts';
import { scratchForTest } from '../../support/fixtures.ts';

test('a launch names files by path or by URL, and what to do with them', () => {
  const scratch = scratchForTest();
  const paths = [scratch.write('Договор №1 #2.pdf', ''), scratch.write('b.txt', '')];
  const argv = ['pechat', '--no-sandbox', '--sign', pathToFileURL(paths[0]!).href, 'b.txt', 'file://%'];
  expect(readLaunch(argv, scratch.folder, '/app')).toEqual({ paths, action: 'sign' });
});

test('a process for each selected file makes one request', async () => {
  const open = vi.fn();
  const launch = gatherLaunches(open, 5);
  for (const path of ['a', 'b']) launch({ paths: [path], action: 'encrypt' });
  launch({ paths: ['c'] });
  await vi.waitFor(() => expect(open).toHaveBeenCalledTimes(2));
  expect(open.mock.calls.flat()).toEqual([{ paths: ['c'] }, { paths: ['a', 'b'], action: 'encrypt' }]);
});
