// Lays out under release/stage what an installer holds: `app` for Electron's archive, and `engine`, which
// has the same shape as an npm installation and stays unpacked, because plain Node runs it.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { integrationFiles } from './installers/linux-files.ts';
import { windowsMacros } from './installers/windows-script.ts';
import { UNBUNDLED_PACKAGES, withDependencies } from './packages.ts';
import { buildPortableModules } from './portable-modules.ts';

const STAGE = 'release/stage';

const APP_FILES = ['dist/main', 'dist/preload'];
const ENGINE_FILES = [
  'LICENSE',
  'dist',
  'electron/cli/launcher.js',
  'native/build/Release/gost.node',
  'native/build/Release/pin_pad.node',
  ...(process.platform === 'win32' ? ['native/build/Release/windows_store.node'] : []),
  'node_modules/node/bin',
  'node_modules/node/package.json',
  'resources',
];

/** Sources, build leftovers, and binaries for other systems. */
const NEEDLESS = new RegExp(
  `(^|/)(\\.stamps|obj\\.target|node_modules)$|^(deps|src/.*\\.[ch]pp)$|\\.(map|d\\.ts)$|^prebuilds/(?!${process.platform}-${process.arch})`,
);

function copy(path: string, into: string): void {
  const filter = (file: string): boolean => !NEEDLESS.test(relative(path, file).replaceAll(sep, '/'));
  cpSync(path, join(STAGE, into, path), { recursive: true, dereference: true, filter });
}

const { name, productName, version, description, license, type, main } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);
const manifest = { name, productName, version, description, license, type, main };

rmSync(STAGE, { recursive: true, force: true });
for (const part of ['app', 'engine']) {
  mkdirSync(join(STAGE, part), { recursive: true });
  writeFileSync(join(STAGE, part, 'package.json'), JSON.stringify(manifest, null, 2));
}
for (const path of APP_FILES) copy(path, 'app');
for (const path of ENGINE_FILES) copy(path, 'engine');
for (const { folder } of withDependencies(UNBUNDLED_PACKAGES)) copy(folder, 'engine');

if (process.platform === 'win32') writeFileSync(join(STAGE, 'macros.nsh'), windowsMacros());
if (process.platform === 'linux') {
  for (const [path, built] of buildPortableModules()) cpSync(built, join(STAGE, 'engine', path));
  for (const [name, text] of Object.entries(integrationFiles())) {
    const path = join(STAGE, 'linux', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode: name.startsWith('usr/bin/') ? 0o755 : 0o644 });
  }
}
