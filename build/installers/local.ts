// Makes installers of electron-builder's unpacked build with the system's own dpkg-deb, rpmbuild and makensis, for
// where electron-builder cannot download its helpers: `node build/installers/local.ts deb|rpm|nsis... [--from FOLDER]`.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { machine } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { APP_ID } from './desktop-integration.ts';
import { APP_FOLDER, applicationEntry, ICON, integrationFiles } from './linux-files.ts';
import { DEB_DEPENDENCIES, MAINTAINER, RPM_DEPENDENCIES } from './linux-package.ts';
import { windowsMacros } from './windows-script.ts';

const { version, description, license } = JSON.parse(readFileSync('package.json', 'utf8'));
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    from: { type: 'string' },
    out: { type: 'string', default: 'release' },
    fast: { type: 'boolean' },
  },
});
const WORK = resolve(values.out, 'installer-work');

function put(path: string, content: string | Buffer, mode = 0o644): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
}

function run(program: string, ...args: string[]): void {
  execFileSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
}

function pathsUnder(folder: string): { files: string[]; folders: string[] } {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const paths = (areFolders: boolean): string[] =>
    entries
      .filter((one) => one.isDirectory() === areFolders)
      .map((one) => relative(folder, join(one.parentPath, one.name)));
  return { files: paths(false), folders: paths(true) };
}

/** The files as they will lie on the system. */
function linuxRoot(): string {
  const root = join(WORK, 'root');
  cpSync(values.from ?? 'release/linux-unpacked', join(root, APP_FOLDER), { recursive: true });
  const files = { ...integrationFiles(), [`usr/share/applications/${APP_ID}.desktop`]: applicationEntry() };
  for (const [path, text] of Object.entries(files))
    put(join(root, path), text, path.startsWith('usr/bin/') ? 0o755 : 0o644);
  put(
    join(root, `usr/share/icons/hicolor/scalable/apps/${ICON}.svg`),
    readFileSync('resources/icons/icon.svg'),
  );
  run('chmod', '-R', 'u+w,go=rX', root);
  // Where a system allows no user namespaces, Chromium's sandbox starts through this program.
  chmodSync(join(root, APP_FOLDER, 'chrome-sandbox'), 0o4755);
  return root;
}

function makeDeb(output: string): void {
  const root = linuxRoot();
  const bytes = pathsUnder(root).files.reduce((sum, path) => sum + statSync(join(root, path)).size, 0);
  const control = {
    Package: 'pechat',
    Version: version,
    Architecture: process.arch === 'x64' ? 'amd64' : process.arch,
    Maintainer: MAINTAINER,
    'Installed-Size': Math.ceil(bytes / 1024),
    Depends: DEB_DEPENDENCIES.join(', '),
    Section: 'utils',
    Priority: 'optional',
    Description: description,
  };
  put(
    join(root, 'DEBIAN/control'),
    Object.entries(control)
      .map(([name, value]) => `${name}: ${value}\n`)
      .join(''),
  );
  run(
    'dpkg-deb',
    '--root-owner-group',
    ...(values.fast ? ['-Zgzip', '-z1'] : ['-Zxz']),
    '--build',
    root,
    output,
  );
}

function makeRpm(output: string): void {
  const root = linuxRoot();
  const outside = pathsUnder(root).files.filter((path) => !`/${path}`.startsWith(APP_FOLDER));
  const spec = [
    `%define _binary_payload ${values.fast ? 'w1.gzdio' : 'w6.xzdio'}`,
    '%define _build_id_links none',
    '%define __os_install_post %{nil}',
    ...[
      'Name: pechat',
      `Version: ${version}`,
      'Release: 1',
      `Summary: ${description}`,
      `License: ${license}`,
    ],
    'AutoReqProv: no',
    `Requires: ${RPM_DEPENDENCIES.join(', ')}`,
    ...['%description', description, '%install', `cp -al '${root}'/. '%{buildroot}'`],
    ...['%files', '%defattr(-,root,root,-)', APP_FOLDER, ...outside.map((path) => `/${path}`)],
  ];
  put(join(WORK, 'pechat.spec'), `${spec.join('\n')}\n`);
  run('rpmbuild', '-bb', '--quiet', '--define', `_topdir ${WORK}`, join(WORK, 'pechat.spec'));
  renameSync(join(WORK, 'RPMS', machine(), `pechat-${version}-1.${machine()}.rpm`), output);
}

function makeNsis(output: string): void {
  const application = resolve(values.from ?? 'release/win-unpacked');
  const { files, folders } = pathsUnder(application);
  const installed = (path: string): string =>
    `"$INSTDIR\\${path.replaceAll('/', '\\').replaceAll('$', '$$$$')}"`;
  const removals = [
    ...files.map((path) => `Delete ${installed(path)}`),
    ...folders
      .sort()
      .reverse()
      .map((path) => `RMDir ${installed(path)}`),
  ];
  const definitions = {
    APPLICATION: application,
    COMPRESSOR: values.fast ? 'zlib' : 'lzma',
    MACROS: join(WORK, 'macros.nsh'),
    OUTPUT: output,
    REMOVALS: join(WORK, 'removals.nsh'),
    VERSION: version,
  };
  put(definitions.MACROS, windowsMacros());
  put(definitions.REMOVALS, `\ufeff${removals.join('\n')}\n`);
  run(
    'makensis',
    '-V2',
    ...Object.entries(definitions).map(([name, value]) => `-D${name}=${value}`),
    'build/installers/pechat.nsi',
  );
}

const TARGETS: Record<string, [make: (output: string) => void, ending: string]> = {
  deb: [makeDeb, `linux-${process.arch}.deb`],
  rpm: [makeRpm, `linux-${process.arch}.rpm`],
  nsis: [makeNsis, 'win-x64.exe'],
};

for (const name of positionals) {
  const target = TARGETS[name];
  if (!target)
    throw new Error(`There is no installer "${name}". Choose from ${Object.keys(TARGETS).join(', ')}.`);
  const output = resolve(values.out, `pechat-${version}-${target[1]}`);
  rmSync(WORK, { recursive: true, force: true });
  target[0](output);
  rmSync(WORK, { recursive: true });
  console.log(output);
}
