// Electron's main process: one instance, one window, and the engine under supervision.
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { app, Menu, powerMonitor, type BrowserWindow } from 'electron';
import { homeFolder } from '../engine/io/home.ts';
import { Supervisor } from '../host/supervisor.ts';
import { connectWindow } from './connection.ts';
import { APP_URL, restrictSession, restrictWindows } from './security.ts';
import { createWindow } from './window.ts';

/** Plain Node cannot read an asar archive, so an installer keeps the engine beside it. */
const ROOT = app.isPackaged ? join(process.resourcesPath, 'engine') : app.getAppPath();
const HOME = homeFolder();

function engineRuntime(): string {
  const manifest = createRequire(join(ROOT, 'package.json')).resolve('node/package.json');
  return join(dirname(manifest), 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
}

function pathsIn(argv: string[], folder: string): string[] {
  const paths = argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const named = paths.map((path) => resolve(folder, path)).filter(existsSync);
  // Unpackaged, the application's own folder is an argument too, after any of the runtime's.
  return named.slice(named.indexOf(app.getAppPath()) + 1);
}

function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

/** Someone who has left the desk must not leave a token logged in. */
function logOutWhenAway(supervisor: Supervisor): void {
  const line = supervisor.connect(() => {});
  const logOut = (): void =>
    line.send({ type: 'call', id: 0, name: 'tokens.logoutAll', input: {}, language: 'en' });
  powerMonitor.on('lock-screen', logOut).on('suspend', logOut);
  // On macOS, switching to another account locks no screen.
  powerMonitor.on('user-did-resign-active', logOut);
}

async function start(): Promise<void> {
  const entry = join(ROOT, 'dist/host/engine.entry.cjs');
  const supervisor = new Supervisor({ runtime: engineRuntime(), entry, home: HOME });
  restrictWindows();
  Menu.setApplicationMenu(null);

  const started = app.whenReady().then(() => {
    restrictSession(join(ROOT, 'dist/renderer'));
    logOutWhenAway(supervisor);
    const window = createWindow(join(ROOT, 'resources/icons/icon.png'));
    return { window, open: connectWindow(window, supervisor) };
  });
  async function openLater(paths: string[]): Promise<void> {
    const { window, open } = await started;
    open(paths);
    bringForward(window);
  }
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void openLater([path]);
  });
  // Not by `additionalData`, which several runtimes lose or mangle.
  app.on('second-instance', (_, argv, folder) => void openLater(pathsIn(argv, folder)));
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void supervisor.stop().then(() => app.exit());
  });

  const { window, open } = await started;
  open(pathsIn(process.argv, process.cwd()));
  await window.loadURL(APP_URL);
}

// The instance lock lives in this folder, so each PECHAT_HOME has an instance of its own.
const profile = join(HOME, 'window');
mkdirSync(profile, { recursive: true, mode: 0o700 });
app.setPath('userData', profile);

if (app.requestSingleInstanceLock()) void start();
else app.quit();
