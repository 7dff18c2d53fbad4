// What other systems and their disks do differently. The system is simulated here; `npm run test:windows` has a real one's rules.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { expand } from '../../../electron/cli/wildcards.ts';
import { homeFolder } from '../../../electron/engine/io/home.ts';
import { isOnNetwork } from '../../../electron/engine/io/network-folder.ts';
import { renameFile } from '../../../electron/engine/io/rename.ts';
import { FileSet, isSameFile } from '../../../electron/engine/io/same-file.ts';
import { scratchForTest } from '../../support/fixtures.ts';

function pretend(platform: NodeJS.Platform) {
  const real = Object.getOwnPropertyDescriptor(process, 'platform')!;
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => void Object.defineProperty(process, 'platform', real));
}

afterEach(() => vi.restoreAllMocks());

describe('a file that another program holds', () => {
  const held = () => {
    throw Object.assign(new Error('held'), { code: 'EPERM', syscall: 'rename' });
  };

  test('is replaced once it is let go', () => {
    const scratch = scratchForTest();
    pretend('win32');
    vi.spyOn(fs, 'renameSync').mockImplementationOnce(held).mockImplementationOnce(held);
    renameFile(scratch.write('new', 'new'), scratch.write('old', 'old'));
    expect(fs.readFileSync(scratch.path('old'), 'utf8')).toBe('new');
  });

  test('is named if it never is', () => {
    pretend('win32');
    vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
    vi.spyOn(fs, 'renameSync').mockImplementation(held);
    expect(() => renameFile('a', 'b')).toThrow(
      expect.objectContaining({ code: 'file-in-use', params: { path: 'b' } }),
    );
  });
});

describe('two paths', () => {
  test('that differ in letter case are one file on Windows, even before it exists', () => {
    const scratch = scratchForTest();
    pretend('win32');
    expect(new FileSet([scratch.path('out', 'Акт.SIG')]).has(scratch.path('OUT', 'акт.sig'))).toBe(true);
  });

  test('are told apart on a share that gives every file the inode 0', () => {
    const scratch = scratchForTest();
    const [one, other] = [scratch.write('a', ''), scratch.write('b', '')];
    vi.spyOn(fs, 'statSync').mockReturnValue({ dev: 1n, ino: 0n } as never);
    expect([isSameFile(one, other), isSameFile(one, join(scratch.folder, '.', 'a'))]).toEqual([false, true]);
  });
});

test('a wildcard fits names in any letter case, takes brackets as they are, and stays if nothing fits', () => {
  const scratch = scratchForTest();
  for (const name of ['a.pdf', 'Б.PDF', 'a.pdf.sig', 'c (1) [x].txt', '~$a.pdf']) scratch.write(name, '');
  const names = (pattern: string) =>
    expand(scratch.path(pattern)).map((path) => path.slice(scratch.folder.length + 1));
  expect(names('*.pdf')).toEqual(['a.pdf', 'Б.PDF']);
  expect(names('? (1) [x].*')).toEqual(['c (1) [x].txt']);
  expect(names('*.doc')).toEqual(['*.doc']);
});

test('on Windows a new data folder is local, and one that is in use stays', () => {
  const scratch = scratchForTest();
  const env = { APPDATA: scratch.path('Roaming'), LOCALAPPDATA: scratch.path('Local') };
  pretend('win32');
  fs.mkdirSync(scratch.path('Roaming/Pechat/Crashpad'), { recursive: true });
  expect(homeFolder(env)).toBe(scratch.path('Local/Pechat'));
  scratch.write('Roaming/Pechat/archive.sqlite', '');
  expect(homeFolder(env)).toBe(scratch.path('Roaming/Pechat'));
});

test('a network folder is known by its share on Windows, and by its file system on Linux', () => {
  const { folder } = scratchForTest();
  expect(isOnNetwork(folder)).toBe(false);
  pretend('linux');
  vi.spyOn(fs, 'statfsSync').mockReturnValue({ type: BigInt.asIntN(32, 0xff534d42n) } as never);
  expect(isOnNetwork(join(folder, 'not made yet'))).toBe(true);
  pretend('win32');
  expect(isOnNetwork('\\\\server\\profiles\\Pechat')).toBe(true);
  const resolved = vi.spyOn(fs.realpathSync, 'native');
  expect(
    ['\\\\?\\UNC\\server\\share', '\\\\?\\C:\\Users'].map(
      (path) => resolved.mockReturnValue(path) && isOnNetwork(folder),
    ),
  ).toEqual([true, false]);
});
