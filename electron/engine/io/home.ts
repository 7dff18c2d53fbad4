import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Electron may make this under the roaming folder before it is told where Pechat's data is. */
const CRASH_FOLDER = 'Crashpad';

/** The folder of the archive, keys, trust store and settings. It is made by whoever first writes there. */
export function homeFolder(env: NodeJS.ProcessEnv = process.env): string {
  if (env.PECHAT_HOME) return resolve(env.PECHAT_HOME);
  switch (process.platform) {
    case 'win32':
      return windowsHome(env);
    case 'darwin':
      return join(homedir(), 'Library', 'Application Support', 'Pechat');
    default:
      return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'pechat');
  }
}

/** A roaming folder may be on a share, where SQLite's write-ahead log is unsafe. The first release used it, though. */
function windowsHome(env: NodeJS.ProcessEnv): string {
  const local = join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Pechat');
  const roaming = join(env.APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Pechat');
  const isUsed = (folder: string): boolean =>
    existsSync(folder) && readdirSync(folder).some((name) => name !== CRASH_FOLDER);
  return !isUsed(local) && isUsed(roaming) ? roaming : local;
}
