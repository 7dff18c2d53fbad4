// Installs and builds whatever is missing or out of date. Runs on a fresh clone under Node 20, so it is
// plain JavaScript and imports no package.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  realpathSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const STAMPS = join(ROOT, 'dist', '.stamps');
const NODE_24 = join(ROOT, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node');

/** @typedef {{ name: string, inputs: string[], product: string, run: () => void }} Step */

/** @type {Step[]} */
const STEPS = [
  { name: 'packages', inputs: ['package-lock.json'], product: 'node_modules/node/bin', run: installPackages },
  { name: 'addon', inputs: addonSources(), product: 'native/build/Release/gost.node', run: buildAddon },
  {
    name: 'programs',
    inputs: ['package-lock.json', 'build/bundle.ts', 'build/bytecode.ts', 'build/packages.ts', 'electron'],
    product: 'dist/cli',
    run: () => execute(NODE_24, ['build/bundle.ts']),
  },
  {
    name: 'window',
    inputs: ['package-lock.json', 'build/renderer.ts', 'electron/api', 'renderer', 'resources/icons'],
    product: 'dist/renderer',
    run: () => execute(NODE_24, ['build/renderer.ts']),
  },
  {
    name: 'licences',
    inputs: ['package-lock.json', 'build/licences.ts'],
    product: 'dist/THIRD-PARTY-LICENCES.txt',
    run: () => execute(NODE_24, ['build/licences.ts']),
  },
];

/** @returns {void} */
function installPackages() {
  // With the local headers named, node-gyp does not try to download them.
  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, 'include/node/node_api.h')) ? { npm_config_nodedir: prefix } : {};
  // What a global installation was told does not hold for the project's own packages.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|location|allow_scripts)$/i.test(name),
  );
  const verb = existsSync(join(ROOT, 'node_modules')) ? 'install --no-save' : 'ci';
  execute(`npm ${verb} --include=dev --no-audit --no-fund --loglevel=error`, [], {
    shell: true,
    env: { ...headers, ...Object.fromEntries(inherited) },
  });
}

/**
 * For `npm install --global GIT-URL`, npm prepares its clone with a second npm, which inherits `--global`. So that
 * one installs nothing in the clone, and puts a link to the clone where Pechat is about to be unpacked. This makes
 * up for both. The link also sweeps away all that was unpacked before it; a package with `bundleDependencies` is
 * unpacked ahead of its other dependencies, which is why package.json has one.
 * @returns {void}
 */
function prepareGlobalClone() {
  if (!existsSync(NODE_24)) installPackages();
  const isSecondNpm = process.env._PACOTE_NO_PREPARE_ !== undefined;
  const prefix = process.env.npm_config_global_prefix ?? '';
  const destination = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/pechat');
  if (isSecondNpm || !existsSync(destination) || realpathSync(destination) !== realpathSync(ROOT)) return;
  unlinkSync(destination);
  mkdirSync(destination);
}

/** @returns {string[]} */
function addonSources() {
  return readdirSync(join(ROOT, 'native'))
    .filter((name) => name !== 'build')
    .map((name) => join('native', name));
}

/** @returns {void} */
function buildAddon() {
  const { resolve } = createRequire(import.meta.url);
  const runtime = join(dirname(resolve('node/package.json')), 'node_modules');
  // Node-API is the same in every Node, so any local headers do. With none, node-gyp downloads them.
  const prefixes = [
    ...(existsSync(runtime) ? readdirSync(runtime).map((name) => join(runtime, name)) : []),
    dirname(dirname(process.execPath)),
    '/usr/local',
    '/usr',
  ];
  const local = prefixes.find((prefix) => existsSync(join(prefix, 'include/node/node_api.h')));
  const options = ['--directory=native', '--jobs=max', '--loglevel=silent'];
  // Windows also needs node.lib, which comes only with the download.
  if (local && process.platform !== 'win32') options.push(`--nodedir=${local}`);
  execute(process.execPath, [resolve('node-gyp/bin/node-gyp.js'), 'rebuild', ...options], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/**
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {void}
 */
function execute(program, args, options) {
  const { status } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (status !== 0) {
    console.error(`Set-up stopped: "${[program, ...args].join(' ')}" failed.`);
    process.exit(status ?? 1);
  }
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  return readdirSync(join(ROOT, path)).flatMap((name) => filesUnder(join(path, name)));
}

/**
 * @param {string[]} inputs
 * @returns {string}
 */
function fingerprint(inputs) {
  const hash = createHash('sha256');
  for (const path of inputs.flatMap(filesUnder).sort()) {
    hash.update(path).update(readFileSync(join(ROOT, path)));
  }
  return hash.digest('hex');
}

const isGlobal = process.env.npm_config_global === 'true' || process.env.npm_config_location === 'global';
if (isGlobal && basename(ROOT).startsWith('git-clone')) prepareGlobalClone();

// Given names, only those steps run: installing Pechat as a package builds just the addon.
const named = process.argv.slice(2);
for (const step of STEPS.filter(({ name }) => named.length === 0 || named.includes(name))) {
  const stamp = join(STAMPS, step.name);
  const wanted = fingerprint(step.inputs);
  const built = existsSync(stamp) && existsSync(join(ROOT, step.product));
  if (built && readFileSync(stamp, 'utf8') === wanted) continue;
  console.error(`Setting up: ${step.name}`);
  step.run();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, wanted);
}
