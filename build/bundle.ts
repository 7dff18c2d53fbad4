// Bundles the command, Electron's scripts and every `*.entry.ts` under electron/, each to its place under dist/.
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { forgetBytecode, recordBytecode } from './bytecode.ts';
import { UNBUNDLED_PACKAGES } from './packages.ts';

// One CommonJS file each, because resolving and linking ES modules took a third of a short command's time.
// A module that is imported dynamically still runs only when it is first asked for.
const COMMON: BuildOptions = {
  outbase: 'electron',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  format: 'cjs',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
};

const FOR_NODE_24: BuildOptions = {
  ...COMMON,
  target: 'node24',
  // Node 24 has `using`, and esbuild's rewriting of it throws one turn's error again in a loop's next turns.
  supported: { using: true },
  define: { 'import.meta.dirname': '__dirname', 'import.meta.filename': '__filename' },
  minifyWhitespace: true,
  lineLimit: 200,
  external: UNBUNDLED_PACKAGES,
};

/**
 * Node reads a file in half the time when it is all ASCII, and esbuild escapes all but regular expressions and raw
 * templates. An escape would change a raw template, so the script must have been built without templates.
 */
function escapeToAscii(path: string): void {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<!\\)[\u0080-\uffff]/g, escape));
}

await build({ ...FOR_NODE_24, entryPoints: globSync('electron/**/*.entry.ts') });

// The launcher compiles this one itself, as a function. Such a script has `require`, but no `import()`.
forgetBytecode();
await build({
  ...FOR_NODE_24,
  entryPoints: ['electron/cli/pechat.ts'],
  outExtension: {},
  supported: { ...FOR_NODE_24.supported, 'dynamic-import': false, 'template-literal': false },
  banner: { js: '(function (require, __dirname, __filename) {' },
  footer: { js: '})' },
});
escapeToAscii('dist/cli/pechat.js');
recordBytecode();

// Electron has a Node of its own, and a sandboxed preload can only be CommonJS.
await build({
  ...COMMON,
  entryPoints: ['electron/main/main.ts', 'electron/preload/preload.ts'],
  target: 'node18',
  external: ['electron'],
});
