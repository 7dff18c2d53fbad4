// Run by the Windows installer: `add FOLDER` puts the command's folder on the system's PATH, and `remove` takes it off.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { changePath, ENVIRONMENT_KEY, importOf, readPath } from './search-path.ts';

const [change, folder] = process.argv.slice(2);
if ((change !== 'add' && change !== 'remove') || !folder)
  throw new Error('Give "add" or "remove", and a folder.');

const reg = (...args: string[]): unknown =>
  execFileSync(join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe'), args, {
    stdio: 'ignore',
    windowsHide: true,
  });
const scratch = mkdtempSync(join(tmpdir(), 'pechat-'));
try {
  const file = join(scratch, 'environment.reg');
  reg('export', ENVIRONMENT_KEY, file, '/y');
  writeFileSync(file, importOf(changePath(readPath(readFileSync(file, 'utf16le')), change, folder)));
  reg('import', file);
} finally {
  rmSync(scratch, { recursive: true });
}
