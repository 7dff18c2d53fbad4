// Writes the licences of all that Pechat ships of other people's.
import { existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPackage, withDependencies, type Package } from './packages.ts';

/** Development packages whose code or data is bundled into the window. */
const IN_THE_WINDOW = ['@fontsource-variable/inter', '@lucide/svelte', 'bits-ui', 'pdfjs-dist'];
/** These only build or install something. */
const TOOLS = ['node', 'node-gyp'];

const LICENCE_FILES = '{LICENSE,LICENCE,license,licence,COPYING,NOTICE}*';

function section(title: string, files: string[]): string {
  const texts = files.map((file) => readFileSync(file, 'utf8').trim());
  return ['='.repeat(78), title, ...texts].join('\n\n');
}

function sectionOf({ name, version, license, folder }: Package): string {
  // pdf.js keeps the licences of its fonts and decoders beside them.
  const files = globSync([LICENCE_FILES, `{cmaps,iccs,standard_fonts,wasm}/${LICENCE_FILES}`], {
    cwd: folder,
  });
  return section(
    `${name} ${version} (${license ?? 'see below'})`,
    files.sort().map((file) => join(folder, file)),
  );
}

const own = Object.keys(readPackage('.').dependencies ?? {}).filter((name) => !TOOLS.includes(name));
// Svelte's dependencies belong to its compiler, but for one.
const packages = [
  ...withDependencies([...own, ...IN_THE_WINDOW, 'clsx']),
  readPackage('node_modules/svelte'),
];
const nodeLicence = globSync(
  'node_modules/{,node/node_modules/}node-{linux,darwin,win,bin}-*/LICENSE',
).filter(existsSync);

const sections = [
  'Pechat includes the software and fonts below. The licences of Electron and Chromium lie beside the application.',
  section(
    `Node.js ${process.versions.node} (MIT and others: https://github.com/nodejs/node/blob/main/LICENSE)`,
    nodeLicence,
  ),
  section('Noto Sans (OFL-1.1)', ['resources/fonts/OFL.txt']),
  section('The libraries within PDFium', ['resources/licences/pdfium-libraries.txt']),
  ...packages.sort((one, other) => one.name.localeCompare(other.name, 'en')).map(sectionOf),
];
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', `${sections.join('\n\n')}\n`);
