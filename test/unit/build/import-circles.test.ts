import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchForTest } from '../../support/fixtures.ts';
import { ROOT, run } from '../../support/programs.ts';

test('the linter finds a circle among files, and one that only their folders make', async () => {
  const scratch = scratchForTest();
  for (const folder of ['a', 'b']) mkdirSync(scratch.path(folder));
  const lint = () =>
    run(process.execPath, [join(ROOT, 'build/import-circles.ts'), '**/*.ts'], { cwd: scratch.folder });
  scratch.write('a/one.ts', "import '../b/one.ts';");
  expect((await lint()).status).toBe(0);

  scratch.write('b/two.ts', "import type { T } from '../a/two.ts';");
  scratch.write('x.ts', "import './y.ts';");
  scratch.write('y.ts', "await import('./x.ts');");
  const { status, stderr } = await lint();
  expect(status).toBe(1);
  expect(stderr).toMatch(/a\/ → b\/ → a\/|b\/ → a\/ → b\//);
  expect(stderr).toMatch(/x.ts → y.ts → x.ts|y.ts → x.ts → y.ts/);
});
