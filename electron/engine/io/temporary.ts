// Temporary files and folders, which must not outlive the process. One that is killed cannot remove them,
// so a clean-up process stands by.
import type { ChildProcessByStdio } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { dirname, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { entryPath } from './installation.ts';
import { onFile } from './system-errors.ts';

const present = new Set<string>();
let cleanUpProcess: ChildProcessByStdio<Writable, null, null> | undefined;

process.on('exit', () => {
  present.forEach(remove);
  // After a short command it is still starting, and that work is spared.
  if (present.size === 0) cleanUpProcess?.kill();
});

/**
 * Removes these files or folders when disposed of, or when the process ends. Their names must be random, and
 * they are made only after this call, so that no kill comes too early.
 */
export function temporary(...paths: string[]): Disposable {
  for (const path of paths) {
    present.add(path);
    cleanUpProcess ??= start();
    cleanUpProcess.stdin.write(`${JSON.stringify(resolve(path))}\n`);
  }
  return { [Symbol.dispose]: () => paths.forEach(remove) };
}

/** A new folder that only its owner can enter. Its path is `prefix` and random characters. */
export function temporaryFolder(prefix: string): Disposable & { path: string } {
  const path = prefix + randomBytes(8).toString('hex');
  const removal = temporary(path);
  onFile(dirname(path), () => mkdirSync(path, { mode: 0o700 }));
  return { ...removal, path };
}

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
    present.delete(path);
  } catch {
    // This must not hide why the work failed. It is tried again at exit.
  }
}

function start(): ChildProcessByStdio<Writable, null, null> {
  // Detached, so that a signal to the whole process group does not take it too.
  const child = process
    .getBuiltinModule('node:child_process')
    .spawn(process.execPath, [entryPath('engine/io/clean-up')], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
      windowsHide: true,
      env: { SystemRoot: process.env.SystemRoot },
    });
  const forget = (): void => (cleanUpProcess = undefined);
  child.on('error', forget).on('exit', forget).unref();
  (child.stdin as Socket).on('error', forget).unref();
  return child;
}
