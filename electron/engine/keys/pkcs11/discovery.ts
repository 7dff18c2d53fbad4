// Where vendors install their PKCS #11 modules. Nothing is loaded here.
import { existsSync, globSync, readFileSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';

export interface System {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  /** The root of the file system. */
  root: string;
}

const TRIPLET = process.arch === 'arm64' ? 'aarch64-linux-gnu' : 'x86_64-linux-gnu';
const LINUX_FOLDERS = [
  `usr/lib/${TRIPLET}`,
  'usr/lib64',
  'usr/lib',
  'usr/local/lib',
  'opt/aktivco/rutokenecp/*',
  `opt/cprocsp/lib/${process.arch === 'arm64' ? 'aarch64' : 'amd64'}`,
];
const MAC_FOLDERS = [
  'usr/local/lib',
  'opt/homebrew/lib',
  'Library/Frameworks',
  'Library/OpenSC/lib',
  'opt/cprocsp/lib',
];

/** A token that two modules show is used through the earlier, so vendors' own come before OpenSC. */
const MODULES = {
  linux: [
    'librtpkcs11ecp.so',
    'libjcPKCS11-2.so',
    'libisbc_pkcs11_main.so',
    'libcppkcs11.so',
    'libeTPkcs11.so',
    'libeToken.so',
    'libykcs11.so',
    'libykcs11.so.2',
    'opensc-pkcs11.so',
    'softhsm/libsofthsm2.so',
    'pkcs11/libsofthsm2.so',
  ],
  darwin: [
    'librtpkcs11ecp.dylib',
    'rtpkcs11ecp.framework/rtpkcs11ecp',
    'jcPKCS11-2.framework/jcPKCS11-2',
    'libisbc_pkcs11_main.dylib',
    'libcppkcs11.dylib',
    'libeTPkcs11.dylib',
    'libykcs11.dylib',
    'opensc-pkcs11.so',
    'softhsm/libsofthsm2.so',
  ],
  win32: [
    'rtPKCS11ECP.dll',
    'jcPKCS11-2.dll',
    'isbc_pkcs11_main.dll',
    'eTPKCS11.dll',
    'Yubico/Yubico PIV Tool/bin/libykcs11.dll',
    'OpenSC Project/OpenSC/pkcs11/opensc-pkcs11.dll',
    'SoftHSM2/lib/softhsm2-x64.dll',
  ],
};

/** These hold the desktop's trust anchors and passwords, not signing keys. */
const NOT_TOKENS = /^(p11-kit-trust|gnome-keyring)/;

const THIS_SYSTEM: System = { platform: process.platform, env: process.env, root: '/' };

/** `PECHAT_DRIVERS`, when it is set, replaces the search. */
export function installedDrivers(system: System = THIS_SYSTEM): string[] {
  const named = system.env.PECHAT_DRIVERS;
  if (named !== undefined) return named.split(delimiter).filter(Boolean).map(canonicalPath);

  const folders = libraryFolders(system);
  const names = system.platform === 'win32' || system.platform === 'darwin' ? system.platform : 'linux';
  const usual = MODULES[names].flatMap((name) => folders.map((folder) => join(folder, name)));
  const registered = registeredModules(system).flatMap((name) =>
    isAbsolute(name) ? [join(system.root, name)] : folders.map((folder) => join(folder, 'pkcs11', name)),
  );
  return [...new Set([...usual, ...registered].filter((path) => existsSync(path)).map(canonicalPath))];
}

/** A module may be initialised only once, so all links to it must give one name. */
export function canonicalPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

function libraryFolders({ platform, env, root }: System): string[] {
  if (platform === 'win32') {
    const folders = [env.SystemRoot && join(env.SystemRoot, 'System32'), env.ProgramFiles, env.SystemDrive];
    return folders.filter((folder) => folder !== undefined).map((folder) => join(folder, '/'));
  }
  const patterns = platform === 'darwin' ? MAC_FOLDERS : LINUX_FOLDERS;
  return patterns.flatMap((pattern) => globSync(pattern, { cwd: root })).map((folder) => join(root, folder));
}

/** p11-kit's list: see pkcs11.conf(5). */
function registeredModules({ platform, env, root }: System): string[] {
  if (platform === 'win32') return [];
  const folders = [
    join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'pkcs11/modules'),
    join(root, 'etc/pkcs11/modules'),
    join(root, 'usr/share/p11-kit/modules'),
  ];
  return folders
    .flatMap((folder) => globSync('*.module', { cwd: folder }).map((name) => join(folder, name)))
    .flatMap((file) => moduleNamedIn(file) ?? [])
    .filter((name) => !NOT_TOKENS.test(basename(name)));
}

function moduleNamedIn(file: string): string | undefined {
  try {
    return /^[ \t]*module[ \t]*:[ \t]*(\S(?:.*\S)?)/m.exec(readFileSync(file, 'utf8'))?.[1];
  } catch {
    // An administrator may keep a module's file from other users.
    return undefined;
  }
}
