// Builds the native parts for 64-bit Windows with Debian's MinGW-w64, and fetches packages that npm installs only there.
import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { nodeHeaders } from './portable-modules.ts';

export const MINGW_PACKAGES = ['g++-mingw-w64-x86-64-win32'];

const ROOT = join(import.meta.dirname, '..');
const CACHE = join(ROOT, 'node_modules/.cache/pechat-windows');
const LIBUV_IMPORTS = ['uv_once', 'uv_dlopen', 'uv_dlsym', 'uv_dlclose'];

interface Addon {
  /** Where node-gyp would put it. */
  product: string;
  compiler: 'gcc' | 'g++';
  /** Patterns. Headers are among them, so that a change to one is noticed. */
  sources: string[];
  flags: string[];
}

const ADDONS: Addon[] = [
  {
    product: 'native/build/Release/gost.node',
    compiler: 'gcc',
    sources: ['native/*.[ch]'],
    // GCC for Windows does not align the stack for wide vectors (its bug 54412).
    flags: ['-O3', '-Wa,-muse-unaligned-vector-move'],
  },
  {
    product: 'native/build/Release/pin_pad.node',
    compiler: 'gcc',
    sources: ['native/pin-pad/*.c'],
    flags: ['-O2'],
  },
  {
    product: 'native/build/Release/windows_store.node',
    compiler: 'gcc',
    sources: ['native/windows/*.c'],
    flags: ['-O2', '-Wall', '-Werror', '-lcrypt32', '-lncrypt'],
  },
  {
    product: 'node_modules/pkcs11js/build/Release/pkcs11.node',
    compiler: 'g++',
    sources: ['node_modules/pkcs11js/src/{dl,common,main}.cpp', 'node_modules/pkcs11js/package.json'],
    flags: ['-O1', '-w', '-fpermissive', '-Inode_modules/pkcs11js/includes'],
  },
];

const execute = promisify(execFile);

export async function mingw(tool: 'gcc' | 'g++' | 'dlltool', args: string[]): Promise<void> {
  await execute(`x86_64-w64-mingw32-${tool}`, args, { cwd: ROOT });
}

/** Writes each addon under `root`, where a build on Windows would have put it. */
export async function crossBuildAddons(root: string): Promise<void> {
  await Promise.all(
    ADDONS.map(async (addon) => fs.cpSync(await crossBuild(addon), join(root, addon.product))),
  );
}

/** Gives the package's folder. */
export function fetchPackage(name: string, version: string): Promise<string> {
  return cached(`${name.replace('/', '-')}-${version}`, async (folder) => {
    const { stdout } = await execute('npm', ['pack', '--silent', `${name}@${version}`], { cwd: folder });
    await execute('tar', ['--extract', '--strip-components=1', '--file', stdout.trim()], { cwd: folder });
    fs.rmSync(join(folder, stdout.trim()));
  });
}

async function crossBuild(addon: Addon): Promise<string> {
  const inputs = fs.globSync(addon.sources, { cwd: ROOT }).sort();
  const contents = inputs.map((path) => fs.readFileSync(join(ROOT, path), 'latin1'));
  const built = await cached(hash('sha256', JSON.stringify([addon, contents])), async (folder) => {
    const headers = nodeHeaders();
    await mingw(addon.compiler, [
      ...['-shared', '-static', '-s', '-DBUILDING_NODE_EXTENSION', '-isystem', headers],
      ...['-o', join(folder, 'addon.node'), ...inputs.filter((path) => /\.c(pp)?$/.test(path))],
      await makeImportLibrary(headers, folder),
      ...addon.flags,
    ]);
  });
  return join(built, 'addon.node');
}

/** Stands in for node.lib, which comes only with a download from Node's site. */
async function makeImportLibrary(headers: string, folder: string): Promise<string> {
  const declarations = ['js_native_api.h', 'node_api.h'].map((name) => fs.readFileSync(join(headers, name)));
  const names = new Set(declarations.join('').match(/\b(napi|node_api)_\w+(?=\()/g));
  const [definition, library] = [join(folder, 'node.def'), join(folder, 'libnode.a')];
  fs.writeFileSync(definition, ['NAME node.exe', 'EXPORTS', ...names, ...LIBUV_IMPORTS, ''].join('\n'));
  await mingw('dlltool', ['--input-def', definition, '--output-lib', library, '--temp-prefix', library]);
  return library;
}

/** Gives a folder that `make` has filled, now or in an earlier run. */
async function cached(name: string, make: (folder: string) => Promise<void>): Promise<string> {
  const folder = join(CACHE, name);
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  const unfinished = fs.mkdtempSync(`${folder}.`);
  await make(unfinished);
  fs.renameSync(unfinished, folder);
  return folder;
}
