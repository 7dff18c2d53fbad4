import { spawn } from 'node:child_process';
import { chmodSync, linkSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { base64Lines, base64Source } from '../../../electron/engine/io/base64.ts';
import { produceFile, writeFile } from '../../../electron/engine/io/output.ts';
import {
  bufferSource,
  chunks,
  collect,
  openFile,
  readSmallFile,
} from '../../../electron/engine/io/source.ts';
import { changeStored, readStored, writeStored } from '../../../electron/engine/io/stored-json.ts';
import { withLineEnds } from '../../../electron/engine/smime/canonical.ts';
import { engineForTest, scratchForTest } from '../../support/fixtures.ts';
import { ROOT, run, succeed } from '../../support/programs.ts';

/** Windows has no permission bits, devices in the file system, or signals. */
const isPosix = process.platform !== 'win32';

describe('an output file', () => {
  test('is not there, under any name, when its producer fails', async () => {
    const scratch = scratchForTest();
    const attempt = produceFile({ path: scratch.path('out') }, (sink) => {
      sink.append(Buffer.from('half'));
      throw new Error('stopped');
    });
    await expect(attempt).rejects.toThrow('stopped');
    expect(readdirSync(scratch.folder)).toEqual([]);
  });

  test('does not replace one that appeared in the meantime', async () => {
    const path = scratchForTest().path('out');
    await expect(produceFile({ path }, () => writeFileSync(path, 'theirs'))).rejects.toMatchObject({
      code: 'file-exists',
    });
    expect(readFileSync(path, 'utf8')).toBe('theirs');
  });

  test.runIf(isPosix)('is no more open to others than the one that it replaces', async () => {
    const path = scratchForTest().write('out', 'old');
    chmodSync(path, 0o600);
    await writeFile({ path, replace: true }, [Buffer.from('new')]);
    expect(statSync(path).mode & 0o777).toBe(0o600);
  });

  test('never replaces an input, even by another name and with leave to replace', async () => {
    const scratch = scratchForTest();
    linkSync(scratch.write('in', 'original'), scratch.path('alias'));
    const destination = { path: scratch.path('alias'), replace: true, inputs: [scratch.path('in')] };
    await expect(writeFile(destination, [])).rejects.toMatchObject({ code: 'output-is-input' });
  });
});

test('a file that changes while it is open is noticed', () => {
  const scratch = scratchForTest();
  using source = openFile(scratch.write('in', 'original'));
  scratch.write('in', 'cut');
  expect(() => source.read(0, 8)).toThrow(expect.objectContaining({ code: 'file-changed' }));
  expect(() => source.assertUnchanged()).toThrow(expect.objectContaining({ code: 'file-changed' }));
});

test('a pipe is read up to its limit, and a longer one is refused', async () => {
  const path = scratchForTest().path('pipe');
  await succeed('mkfifo', [path]);
  function readPiped(size: number) {
    spawn('sh', ['-c', 'head -c "$1" /dev/zero > "$0"', path, String(size)]);
    return readSmallFile(path, 1_000_000);
  }
  expect(readPiped(1_000_000).equals(Buffer.alloc(1_000_000))).toBe(true);
  expect(() => readPiped(1_000_001)).toThrow(expect.objectContaining({ code: 'file-too-large' }));
});

test.runIf(isPosix)('a device that never ends is refused', () => {
  expect(() => openFile('/dev/zero')).toThrow(expect.objectContaining({ code: 'file-too-large' }));
});

test.runIf(isPosix)('a stored file is private, and one from a newer release is refused', async () => {
  const path = scratchForTest().path('home/store.json');
  const schema = v.object({ name: v.string() });
  await writeStored(path, { version: 2, schema }, { name: 'a' });
  expect([statSync(path).mode & 0o777, statSync(dirname(path)).mode & 0o777]).toEqual([0o600, 0o700]);
  expect(() => readStored(path, { version: 1, schema })).toThrow(
    expect.objectContaining({ code: 'store-newer' }),
  );
});

test('changes to stored files that are asked for at once all take effect', async () => {
  const call = engineForTest(scratchForTest().path('home'));
  await Promise.all([
    call('settings.set', { theme: 'dark' }),
    call('settings.set', { offline: true }),
    call('sign.saveProfile', { name: 'One' }),
    call('sign.saveProfile', { name: 'Two' }),
  ]);
  expect(await call('settings.get', {})).toEqual({ theme: 'dark', offline: true });
  expect(await call('sign.profiles', {})).toMatchObject([{ name: 'One' }, { name: 'Two' }]);
});

describe('changes to a stored file from several processes', () => {
  const format = { version: 1, schema: v.object({ count: v.number() }) };
  const inProcess = (path: string, script: string) =>
    run(
      process.execPath,
      [
        '-e',
        `const { changeStored } = await import(process.argv[1]);
      const format = { version: 1, schema: (await import('valibot')).any() };
      const change = (how) => changeStored(process.argv[2], format, how);
      ${script}`,
        pathToFileURL(join(ROOT, 'electron/engine/io/stored-json.ts')).href,
        path,
      ],
      { cwd: ROOT },
    );

  test('all take effect', async () => {
    const path = scratchForTest().path('home/store.json');
    const counting =
      'for (let n = 0; n < 50; n++) await change((was) => ({ count: (was?.count ?? 0) + 1 }));';
    await Promise.all([1, 2, 3].map(() => inProcess(path, counting)));
    expect(readStored(path, format)).toEqual({ count: 150 });
  });

  test('go on after one of them was killed in its turn', async () => {
    const path = scratchForTest().path('home/store.json');
    const { status } = await inProcess(path, `await change(() => process.kill(process.pid, 'SIGKILL'));`);
    expect(status).toBe(isPosix ? null : 1);
    await changeStored(path, format, () => ({ count: 1 }));
    expect(readStored(path, format)).toEqual({ count: 1 });
  });

  test('do not depend on a sound lock file', async () => {
    const scratch = scratchForTest();
    scratch.write('changes.lock', 'not what was left here '.repeat(100));
    await changeStored(scratch.path('store.json'), format, () => ({ count: 1 }));
    expect(readStored(scratch.path('store.json'), format)).toEqual({ count: 1 });
  });
});

test('Base64 of several pieces agrees with the system’s in both directions', async () => {
  const bytes = Buffer.alloc(6_000_001, 'a pattern of 23 bytes..');
  const theirs = (await succeed('base64', ['-w', '64'], { input: bytes })).bytes;
  expect((await collect(base64Lines(chunks(bufferSource(bytes))))).equals(theirs)).toBe(true);
  expect((await collect(chunks(base64Source(bufferSource(theirs))))).equals(bytes)).toBe(true);
});

test('line ends come out the same wherever a piece happens to end', async () => {
  const tail = fc.string({ unit: fc.constantFrom('a', ' ', '\r', '\n'), maxLength: 12, size: 'max' });
  const property = fc.asyncProperty(tail, fc.nat(12), async (text, shift) => {
    const whole = 'x'.repeat(512 * 1024 - shift) + text;
    const convert = async (form: 'crlf' | 'ascii') =>
      String(await collect(chunks(withLineEnds(bufferSource(Buffer.from(whole)), form)))).replace(/^x+/, '');
    const trimmed = text.replace(/\r+$/, '');
    expect(await convert('crlf')).toBe(trimmed.replace(/\r*\n/g, '\r\n'));
    expect(await convert('ascii')).toBe(trimmed.replace(/[ \r]*\n/g, '\r\n').replace(/(\r\n)+$/, '\r\n'));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
