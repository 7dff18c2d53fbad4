import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT, run } from '../support/programs.ts';
import { Scratch } from '../support/scratch.ts';
import { commandLine, NODE, PROJECT, windowsPath, WINE } from './windows.ts';

/** They read the sources, which are the same on every system. */
const LEFT_OUT = ['test/unit/build/**', 'test/unit/api/findings.test.ts'];
/** How a test fails that starts OpenSSL or another Linux program. */
const LACKS_PROGRAM = /\bspawn(Sync)? [\w-]+ ENOENT/;

test('the unit tests pass, the GOST vectors among them, but for those that start a Linux program', async () => {
  test.slow();
  const scratch = new Scratch();
  const args = [
    windowsPath(join(ROOT, 'node_modules/vitest/vitest.mjs')),
    ...['run', 'test/unit', '--config', 'test/vitest.config.ts', '--maxWorkers=1', '--no-isolate'],
    ...['--reporter=json', '--outputFile', windowsPath(scratch.path('report.json'))],
    ...LEFT_OUT.flatMap((pattern) => ['--exclude', pattern]),
  ];
  const env = WINE ? { NAPI_RS_NATIVE_LIBRARY_PATH: process.env.WINDOWS_BUNDLER } : {};
  const { stdout, stderr } = await run(...commandLine(NODE, args), { cwd: PROJECT, env });
  expect(stdout, stderr).toContain('report written');
  const report = JSON.parse(readFileSync(scratch.path('report.json'), 'utf8'));
  scratch.remove();

  const failures = report.testResults
    .filter(({ status }) => status === 'failed')
    .flatMap(({ name, message, assertionResults }) => {
      const failed = assertionResults.filter(({ status }) => status === 'failed');
      if (failed.length === 0) return `${name}: ${message}`;
      return failed.map(({ fullName, failureMessages }) => `${name}: ${fullName}: ${failureMessages}`);
    });
  expect(failures.filter((failure) => !LACKS_PROGRAM.test(failure))).toEqual([]);
  const vectors = report.testResults.filter(({ name }) => /crypto\/(gost|addon)\.test/.test(name));
  expect(vectors).toMatchObject([{ status: 'passed' }, { status: 'passed' }]);
  console.log(`${report.numPassedTests} of ${report.numTotalTests} unit tests ran and passed on Windows.`);
});
