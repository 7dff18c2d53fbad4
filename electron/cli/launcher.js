#!/usr/bin/env node
// Starts the command under Node 24, handing over to the packaged runtime when this Node is another.
import module from 'node:module';

const require = module.createRequire(import.meta.url);
// Importing these would load all that their lazy members need.
const { existsSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const ADVICE = `In a clone, run "npm run setup". If npm blocked the install scripts, run:
npm rebuild --global pechat node pkcs11js --ignore-scripts=false --dangerously-allow-all-scripts`;

/** @returns {void} */
function handOver() {
  const { spawn } = require('node:child_process');
  const runtimePackage = dirname(require.resolve('node/package.json'));
  const runtime = join(runtimePackage, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  const child = spawn(runtime, [require.resolve('./launcher.js'), ...process.argv.slice(2)], {
    stdio: 'inherit',
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (status) => process.exit(status ?? 2));
  child.on('error', (error) => {
    console.error(`pechat: cannot start its runtime (${error.message}).\n${ADVICE}`);
    process.exit(2);
  });
}

/**
 * Runs the bundle with the bytecode that its first run left, and the build makes that run a verification.
 * Node's own compile cache would lack every function that is compiled when first called, and lies in the
 * shared temporary folder, where another user could plant code.
 * @returns {void}
 */
function run() {
  const folder = join(import.meta.dirname, '../../dist/cli');
  const filename = join(folder, 'pechat.js');
  const cache = join(folder, `${process.version}-${process.platform}-${process.arch}.bytecode`);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  if (!cachedData) process.once('beforeExit', () => keepBytecode(script, cache));
  script.runInThisContext()(require, folder, filename);
}

/**
 * @param {import('node:vm').Script} script
 * @param {string} path
 * @returns {void}
 */
function keepBytecode(script, path) {
  const temporaryPath = `${path}.${process.pid}`;
  try {
    writeFileSync(temporaryPath, script.createCachedData(), { flush: true });
    renameSync(temporaryPath, path);
  } catch {
    // An installation that this user cannot write to only starts more slowly.
    if (existsSync(temporaryPath)) rmSync(temporaryPath);
  }
}

if (process.versions.node.startsWith('24.')) run();
else handOver();
