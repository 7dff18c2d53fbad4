import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { scratchForTest } from './fixtures.ts';
import { LAUNCHER } from './programs.ts';

/** Signals the command while its output in `cwd` is half written. Gives the temporary files that it then had. */
export async function killWhileWriting(
  args: string[],
  { cwd, env }: { cwd: string; env: NodeJS.ProcessEnv },
  signal: NodeJS.Signals = 'SIGKILL',
) {
  const flags = scratchForTest();
  const hold = join(import.meta.dirname, 'hold-output.cjs');
  const child = spawn(process.execPath, ['--require', hold, LAUNCHER, ...args], {
    cwd,
    env: { ...env, RELEASE: flags.path('release') },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'exit');
  expect(String(await Promise.race([once(child.stdout, 'data'), ended]))).toBe('held\n');

  const temporaryFiles = readdirSync(cwd).filter((name) => name.startsWith('.pechat-'));
  child.kill(signal);
  flags.write('release', '');
  const [status, killedBy] = await ended;
  expect(killedBy ?? status).toBe(signal === 'SIGINT' ? 130 : signal);
  return temporaryFiles;
}
