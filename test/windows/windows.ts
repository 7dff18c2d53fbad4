// Starts programs on Windows: through the command in `WINE`, or directly where this is Windows.
import { join } from 'node:path';
import { ROOT, run, succeed, type RunOptions } from '../support/programs.ts';

export const WINE = process.env.WINE;

/** Under Wine, a copy of the project with the native parts for Windows. Other packages are found above it. */
export const PROJECT = WINE ? join(ROOT, 'release/windows-test') : ROOT;
export const NODE = WINE ? join(PROJECT, 'bin/node.exe') : process.execPath;
export const LAUNCHER = windowsPath(join(PROJECT, 'electron/cli/launcher.js'));
/** Where the programs and libraries of doubles/ are built. */
export const DOUBLES = join(PROJECT, 'doubles');

export const NEEDS_WINE = 'It registers providers, or has OpenSSL for Linux stand behind one.';

export function windowsPath(path: string) {
  return WINE ? `Z:${path.replaceAll('/', '\\')}` : path;
}

export function commandLine(program: string, args: string[]): [string, string[]] {
  // Node under Wine cannot open a Unix pipe as its input.
  return WINE ? ['sh', ['-c', 'exec "$@" </dev/null', 'sh', WINE, program, ...args]] : [program, args];
}

export function succeedOnWindows(program: string, args: string[], options?: RunOptions) {
  return succeed(...commandLine(program, args), options);
}

export function environmentIn(folder: string) {
  return {
    PECHAT_HOME: windowsPath(join(folder, 'home')),
    PECHAT_LANG: 'en',
    PECHAT_DRIVERS: '',
    PECHAT_DRIVES: '',
  };
}

/** The built command, working in `folder` with its data in `folder/home`. */
export function pechatOnWindows(folder: string, common: NodeJS.ProcessEnv = {}) {
  return (args: string[], env: NodeJS.ProcessEnv = {}) =>
    run(...commandLine(NODE, [LAUNCHER, ...args]), {
      cwd: folder,
      env: { ...environmentIn(folder), ...common, ...env },
    });
}
