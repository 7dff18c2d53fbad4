import { spawn } from 'node:child_process';
import { copyFileSync, globSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { launchAddress } from '../e2e/hosts.ts';
import { Authority } from '../support/pki.ts';
import { ROOT, run, succeed } from '../support/programs.ts';
import { Scratch } from '../support/scratch.ts';
import { SoftHsm } from '../support/softhsm.ts';

const QUIETLY = ['--no-audit', '--no-fund', '--loglevel=error', '--prefer-offline'];
const WITH_SCRIPTS = ['--ignore-scripts=false', '--dangerously-allow-all-scripts'];

let scratch: Scratch;
let env: NodeJS.ProcessEnv;
/** With npm 12, which blocks install scripts and git URLs. */
let strictEnv: NodeJS.ProcessEnv;
let tarball: string;
let gitUrl: string;

test.beforeAll(async () => {
  test.setTimeout(300_000);
  scratch = new Scratch();
  // The oldest Node that Pechat supports runs both npm and the command.
  await succeed('npm', ['install', '--prefix', scratch.path('node20'), 'node@20', ...QUIETLY]);
  const [headers] = globSync(scratch.path('node20/node_modules/**/include/node/node_api.h'));
  const outside = process.env.PATH!.split(delimiter).filter((folder) => !folder.startsWith(ROOT));
  env = {
    PATH: [scratch.path('node20/node_modules/node/bin'), ...outside].join(delimiter),
    npm_config_nodedir: join(dirname(headers), '../..'),
    PECHAT_HOME: scratch.path('home'),
    PECHAT_DRIVERS: '',
  };
  expect((await succeed('node', ['--version'], { env })).stdout).toMatch(/^v20\./);

  await succeed('npm', ['install', '--prefix', scratch.path('npm12'), 'npm@12', ...QUIETLY]);
  const programs = scratch.path('npm12/node_modules/.bin');
  symlinkSync(join(ROOT, 'node_modules/node/bin/node'), join(programs, 'node'));
  strictEnv = { ...env, PATH: [programs, ...outside].join(delimiter) };
  expect((await succeed('npm', ['--version'], { env: strictEnv })).stdout).toMatch(/^12\./);

  const packed = await succeed('npm', ['pack', '--silent', '--pack-destination', scratch.folder], {
    cwd: ROOT,
  });
  tarball = scratch.path(packed.stdout.trim().split('\n').at(-1)!);
  const commit = (await succeed('git', ['rev-parse', 'HEAD'], { cwd: ROOT })).stdout.trim();
  gitUrl = `git+${pathToFileURL(ROOT)}#${commit}`;
});
test.afterAll(() => scratch.remove());

/** Runs `npm … --global`, with the folder of this name as the place for global packages. */
function npmGlobal(name: string, words: string[], npmEnv = env) {
  const prefix = scratch.path(name);
  mkdirSync(join(prefix, 'lib'), { recursive: true });
  return succeed('npm', [...words, '--global', '--prefix', prefix, ...QUIETLY], { cwd: prefix, env: npmEnv });
}

/** Signs, verifies, starts a token's driver and serves the window. */
async function expectWorking(name: string) {
  const cwd = scratch.path(name);
  const command = join(cwd, 'bin/pechat');

  const root = await Authority.root(join(cwd, 'ca'), 'Test Root', { kind: 'gost256' });
  const { key, cert } = await root.issue('Test Signer');
  copyFileSync(join(ROOT, 'resources/samples/sample.en.pdf'), join(cwd, 'a.pdf'));
  await succeed(command, ['sign', 'a.pdf', '--key', key, '--cert', cert, '--stamp', 'auto', '--archive'], {
    cwd,
    env,
  });
  const { stdout } = await succeed(
    command,
    ['verify', 'a.signed.pdf', '--trust', root.cert, '--offline', '--json'],
    { cwd, env },
  );
  expect(JSON.parse(stdout).files[0].verdict).toBe('valid');

  const tokens = await succeed(command, ['token', 'list'], {
    cwd,
    env: { ...env, ...(await SoftHsm.create(cwd)).env },
  });
  expect(tokens.stdout).toContain('SoftHSM');

  const server = spawn(command, ['ui', '--browser'], { cwd, env: { ...process.env, ...env } });
  try {
    const address = await launchAddress(server.stdout);
    const { headers } = await fetch(address, { redirect: 'manual' });
    const page = await fetch(new URL(headers.get('location')!, address), {
      headers: { cookie: headers.get('set-cookie')! },
    });
    expect(await page.text()).toContain('<title>Pechat</title>');
  } finally {
    server.kill();
  }
}

test('the packed tarball installs globally, and then the last commit from a git URL over it', async () => {
  await npmGlobal('upgraded', ['install', tarball]);
  await succeed(scratch.path('upgraded/bin/pechat'), ['--version'], { env });
  await npmGlobal('upgraded', ['install', gitUrl]);
  await expectWorking('upgraded');
});

test('where npm blocks install scripts, the command says what to run, and that mends it', async () => {
  await npmGlobal('blocked', ['install', tarball], strictEnv);
  const { status, stderr } = await run(scratch.path('blocked/bin/pechat'), ['--version'], { env });
  const advice = ['rebuild', '--global', 'pechat', 'node', 'pkcs11js', ...WITH_SCRIPTS];
  expect([status, stderr]).toEqual([2, expect.stringContaining(`npm ${advice.join(' ')}`)]);
  await npmGlobal('blocked', advice, strictEnv);
  await expectWorking('blocked');
});

test('npm 12 installs from a git URL with the flags that the manual gives', async () => {
  await npmGlobal('from-git', ['install', gitUrl, '--allow-git=root', ...WITH_SCRIPTS], strictEnv);
  await expectWorking('from-git');
});
