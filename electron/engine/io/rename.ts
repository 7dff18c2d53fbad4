// On Windows, an antivirus, the indexer or a viewer that has a file open keeps it from being renamed or replaced.
import fs from 'node:fs';
import { failure } from '../../api/errors.ts';
import { systemCode } from './system-errors.ts';

const HELD = ['EPERM', 'EACCES', 'EBUSY'];
/** About five seconds in all. A scanner lets go sooner; a viewer must be closed. */
const WAITS_MS = [10, 20, 40, 80, 160, 320, 640, 1280, 2560];

export function renameFile(from: string, to: string): void {
  if (process.platform !== 'win32') return fs.renameSync(from, to);
  for (const wait of WAITS_MS) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!HELD.includes(systemCode(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  throw failure('file-in-use', { path: to });
}
