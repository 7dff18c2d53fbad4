// The launcher keeps the bytecode of the command's first run. This makes that run a verification.
import { execFileSync } from 'node:child_process';
import { copyFileSync, globSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** V8 tells a changed script only by its length, so old bytecode must never outlive its bundle. */
export function forgetBytecode(): void {
  for (const path of globSync('dist/cli/*.bytecode*')) rmSync(path);
}

export function recordBytecode(): void {
  const folder = mkdtempSync(join(tmpdir(), 'pechat-build-'));
  // V8 refuses bytecode that was made under other flags.
  const env = {
    ...process.env,
    NODE_OPTIONS: '',
    PECHAT_HOME: join(folder, 'home'),
    PECHAT_DRIVERS: '',
    PECHAT_PIN: '',
  };
  function pechat(...words: string[]): void {
    const launcher = resolve('electron/cli/launcher.js');
    execFileSync(process.execPath, [launcher, ...words], { cwd: folder, env, stdio: 'pipe' });
  }

  try {
    copyFileSync('resources/samples/sample.en.pdf', join(folder, 'sample.pdf'));
    pechat('key', 'practice', 'Sample');
    pechat('sign', 'sample.pdf', '--key', 'Sample');
    pechat('sign', 'sample.pdf', '--key', 'Sample', '--format', 'detached');
    forgetBytecode();
    pechat('verify', 'sample.signed.pdf', 'sample.pdf.sig');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
