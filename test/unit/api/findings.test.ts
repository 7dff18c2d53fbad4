import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FINDING_CODES } from '../../../electron/api/findings.ts';
import { ROOT } from '../../support/programs.ts';

/** Lines that can expect a finding: not comments, and not those that expect its absence. */
function expectations() {
  const paths = globSync('test/{unit,interop}/**/*.test.ts', { cwd: ROOT });
  const lines = paths.flatMap((path) => readFileSync(join(ROOT, path), 'utf8').split('\n'));
  return lines.filter((line) => !/^\s*(\/\/|\/?\*)|\.not\./.test(line)).join('\n');
}

test('each finding is expected by name in some test', () => {
  const expected = new Set(expectations().match(/[a-z]+(-[a-z]+)+/g));
  expect(FINDING_CODES.filter((code) => !expected.has(code))).toEqual([]);
});
