import js from '@eslint/js';
import regexp from 'eslint-plugin-regexp';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The engine's layers from the top down. Each may import only those after it, and the contract. */
const LAYERS = [
  'services',
  'archive',
  'keys',
  'trust',
  'containers',
  'formats',
  'validation',
  'pdf',
  'smime',
  'xml',
  'cms',
  'pki',
  'crypto',
  'asn1',
  'io',
];
/** The syntax of each format, which the validator must not know. */
const SYNTAX = ['pdf', 'smime', 'xml', 'cms'];
const HOSTS = ['main', 'preload', 'browser', 'cli', 'host', 'renderer'];

const NO_ELECTRON = { regex: '^electron$', message: 'Only main and preload run inside Electron.' };
const NO_NODE = { regex: '^node:', message: 'This code also runs in the sandboxed window.' };

function forbid(files, folders, ...others) {
  const upwards = {
    regex: `^(\\.\\./)+(electron/)?(${folders.join('|')})/`,
    message: 'Imports point down the layers: see docs/architecture.md.',
  };
  return {
    files: [files],
    rules: { 'no-restricted-imports': ['error', { patterns: [upwards, ...others] }] },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'native/build', 'release', 'test-results']),
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', { max: 450 }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, ignoreUsingDeclarations: true },
      ],
    },
  },
  {
    files: ['electron/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/return-await': ['error', 'error-handling-correctness-only'],
    },
  },
  {
    files: ['electron/**/*.ts', 'build/**/*.ts', 'renderer/**/*.{ts,svelte}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // Text from a stranger's file must not make a pattern slow.
    files: ['electron/**', 'renderer/**'],
    plugins: { regexp },
    rules: {
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': 'error',
    },
  },
  {
    files: ['renderer/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  LAYERS.map((layer, index) =>
    forbid(`electron/engine/${layer}/**`, [...HOSTS, ...LAYERS.slice(0, index)], NO_ELECTRON),
  ),
  forbid(
    'electron/engine/validation/**',
    [...HOSTS, ...LAYERS.slice(0, LAYERS.indexOf('validation')), ...SYNTAX],
    NO_ELECTRON,
  ),
  forbid('electron/api/**', [...HOSTS, 'engine'], NO_ELECTRON, NO_NODE),
  forbid('renderer/**', ['engine', 'main', 'preload', 'browser', 'cli', 'host'], NO_ELECTRON, NO_NODE),
);
