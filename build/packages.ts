// Finding installed packages and what they depend on.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Package {
  /** Relative to the project. */
  folder: string;
  name: string;
  version: string;
  license?: string;
  dependencies?: Record<string, string>;
}

export function readPackage(folder: string): Package {
  return { ...JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')), folder };
}

/** The named packages, and all that they need at run time. */
export function withDependencies(names: string[]): Package[] {
  const folders = new Set(names.map((name) => locate(name, '.')));
  for (const folder of folders) {
    for (const name of Object.keys(readPackage(folder).dependencies ?? {})) folders.add(locate(name, folder));
  }
  return [...folders].map(readPackage);
}

function locate(name: string, from: string): string {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  if (from === '.') throw new Error(`${name} is not installed.`);
  return locate(name, dirname(from));
}

/** These find native parts or data beside their own files, or are large, so they stay in node_modules. */
export const UNBUNDLED_PACKAGES = [
  '@embedpdf/pdfium',
  'better-sqlite3',
  'fontkit',
  'libxml2-wasm',
  'pdf-lib',
  'pkcs11js',
];
