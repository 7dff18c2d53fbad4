import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT, run } from '../support/programs.ts';
import { commandLine, NODE, PROJECT, windowsPath, WINE } from './windows.ts';

/** These start a compiler, OpenSSL or other Linux programs. */
const NEED_LINUX = ['test/unit/crypto/addon.test.ts'];

test('the unit tests pass, the GOST vectors among them', async () => {
  const vitest = windowsPath(join(ROOT, 'node_modules/vitest/vitest.mjs'));
  const excluded = NEED_LINUX.flatMap((path) => ['--exclude', path]);
  const args = [vitest, 'run', '--config', 'test/vitest.config.ts', '--maxWorkers=1', 'test/unit', ...excluded];
  const env = { NO_COLOR: '1', ...(WINE && { NAPI_RS_NATIVE_LIBRARY_PATH: process.env.WINDOWS_BUNDLER }) };
  const { status, stdout, stderr } = await run(...commandLine(NODE, args), { cwd: PROJECT, env });
  console.log(stdout.slice(stdout.lastIndexOf('Test Files')));
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toContain('crypto/gost.test.ts');
});
