// Builds the native modules for glibc 2.28, as Node itself is, so that an installer also runs on older
// distributions. Zig's compiler can target that version from any Linux, and links its own C++ library statically.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, globSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { homedir, machine } from 'node:os';
import { basename, dirname, join } from 'node:path';

export const OLDEST_GLIBC = '2.28';

const ZIG_VERSION = '0.14.1';
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'pechat-build');
const SQLITE = 'node_modules/better-sqlite3';

/** Lets the functions that ask for 512-bit vectors have them. The rest is built for any processor. */
const ALLOW_AVX512 = process.arch === 'x64' ? ['-mcpu=x86_64+evex512'] : [];

interface NativeModule {
  /** Where it is loaded from. */
  path: string;
  /** Patterns for the files that are compiled, and for all that they include. */
  sources: string[];
  included: string[];
  flags: string[];
}

function modules(): NativeModule[] {
  const sqliteOptions = readFileSync(join(SQLITE, 'deps/defines.gypi'), 'utf8').match(
    /(?<=')[A-Z][\w=-]+(?=',)/g,
  );
  return [
    {
      path: 'native/build/Release/gost.node',
      sources: ['native/*.c'],
      included: ['native/*.h'],
      flags: ['-O3', ...ALLOW_AVX512],
    },
    {
      path: 'native/build/Release/pin_pad.node',
      sources: ['native/pin-pad/*.c'],
      included: [],
      flags: ['-O2'],
    },
    {
      path: 'node_modules/pkcs11js/build/Release/pkcs11.node',
      sources: ['node_modules/pkcs11js/src/{dl,common,main}.cpp'],
      included: ['node_modules/pkcs11js/package.json'],
      flags: ['-O1', '-Inode_modules/pkcs11js/includes', '-DNAPI_DISABLE_CPP_EXCEPTIONS'],
    },
    {
      path: `${SQLITE}/prebuilds/linux-${process.arch}.node`,
      sources: [`${SQLITE}/deps/sqlite3/sqlite3.c`, `${SQLITE}/src/better_sqlite3.cpp`],
      included: [`${SQLITE}/package.json`],
      flags: [
        ...['-O2', `-I${SQLITE}/deps/sqlite3`, '-Inode_modules/node-addon-api', '-DNAPI_VERSION=10'],
        ...['-DNAPI_DISABLE_CPP_EXCEPTIONS', '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'],
        ...(sqliteOptions ?? []).map((option) => `-D${option}`),
      ],
    },
  ];
}

/** Gives the built file for the path of each module. A module is built again only when its sources change. */
export function buildPortableModules(): Map<string, string> {
  return new Map(modules().map((module) => [module.path, build(module)]));
}

function build(module: NativeModule): string {
  const sources = globSync(module.sources).sort();
  const hash = createHash('sha256').update(JSON.stringify([module, ZIG_VERSION, OLDEST_GLIBC]));
  for (const path of [...sources, ...globSync(module.included).sort()]) hash.update(readFileSync(path));
  const folder = join(CACHE, hash.digest('hex').slice(0, 16));
  const built = join(folder, basename(module.path));
  if (existsSync(built)) return built;

  console.error(`Building ${basename(module.path)} for glibc ${OLDEST_GLIBC}`);
  mkdirSync(folder, { recursive: true });
  const objects = sources.map((source) => {
    const object = join(folder, `${basename(source)}.o`);
    const [driver, standard] = source.endsWith('.c') ? ['cc', 'gnu11'] : ['c++', 'gnu++20'];
    const flags = [`-std=${standard}`, '-fPIC', '-fvisibility=hidden', '-g0', '-w', `-I${nodeHeaders()}`];
    zig(driver, [...flags, ...module.flags, '-c', source, '-o', object]);
    return object;
  });
  const hasCpp = sources.some((source) => source.endsWith('.cpp'));
  zig(hasCpp ? 'c++' : 'cc', ['-shared', '-s', '-O2', ...objects, '-o', `${built}.part`]);
  renameSync(`${built}.part`, built);
  return built;
}

function zig(driver: string, args: string[]): void {
  const folder = join(CACHE, `zig-${ZIG_VERSION}`);
  const program = join(folder, 'ziglang/zig');
  if (!existsSync(program)) {
    const install = ['-m', 'pip', 'install', '--quiet', '--target', folder, `ziglang==${ZIG_VERSION}`];
    execFileSync('python3', install, { stdio: 'inherit' });
  }
  const target = `${machine()}-linux-gnu.${OLDEST_GLIBC}`;
  execFileSync(program, [driver, '-target', target, ...args], { stdio: 'inherit' });
}

/** Node-API is the same in every Node, so any local headers do. */
export function nodeHeaders(): string {
  const prefixes = ['node_modules/node/node_modules/*', 'node_modules/node-linux-*', '/usr/local', '/usr'];
  const [header] = prefixes.flatMap((prefix) => globSync(`${prefix}/include/node/node_api.h`));
  if (!header)
    throw new Error('Node’s headers were not found. Install a Node that has them in include/node.');
  return dirname(header);
}
