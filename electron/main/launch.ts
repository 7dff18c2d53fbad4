// What a start of the application asks for: `[--sign | --verify | --encrypt] FILE-OR-URL...`.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FILE_ACTIONS, type FileAction } from '../api/host.ts';

/** Windows Explorer starts a process for each selected file. Starts that follow within this time are one request. */
const GATHERING_MS = process.platform === 'win32' ? 1000 : 0;

export interface LaunchRequest {
  paths: string[];
  action?: FileAction;
}

/** Unpackaged, `appPath` is an argument too, after any of the runtime's. */
export function readLaunch(argv: string[], folder: string, appPath: string): LaunchRequest {
  const names = argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const paths = names.flatMap((name) => pathOf(name, folder) ?? []).filter(existsSync);
  return {
    paths: paths.slice(paths.indexOf(appPath) + 1),
    action: FILE_ACTIONS.find((action) => argv.includes(`--${action}`)),
  };
}

/** Gives a function that takes requests, and passes on those for one action together. */
export function gatherLaunches(
  open: (request: LaunchRequest) => void,
  wait = GATHERING_MS,
): (request: LaunchRequest) => void {
  const waiting = new Map<FileAction, { paths: string[]; timer: NodeJS.Timeout }>();
  return ({ paths: added, action }) => {
    if (!action) return open({ paths: added });
    const earlier = waiting.get(action);
    clearTimeout(earlier?.timer);
    const paths = [...(earlier?.paths ?? []), ...added];
    const timer = setTimeout(() => {
      waiting.delete(action);
      open({ paths, action });
    }, wait);
    waiting.set(action, { paths, timer });
  };
}

function pathOf(name: string, folder: string): string | undefined {
  if (!/^file:\/\//i.test(name)) return resolve(folder, name);
  try {
    return fileURLToPath(name);
  } catch {
    // It names another computer, or is malformed: no file of ours, like any other argument that names none.
    return undefined;
  }
}
