// Electron's main process: one instance, one window, and the engine under supervision.
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { app, Menu, powerMonitor, session, type BrowserWindow } from 'electron';
import { homeFolder } from '../engine/io/home.ts';
import { Supervisor } from '../host/supervisor.ts';
import { connectWindow } from './connection.ts';
import { gatherLaunches, readLaunch, type LaunchRequest } from './launch.ts';
import { APP_URL, restrictSession, restrictWindows } from './security.ts';
import { createWindow } from './window.ts';

/** Plain Node cannot read an asar archive, so an installer keeps the engine beside it. */
const ROOT = app.isPackaged ? join(process.resourcesPath, 'engine') : app.getAppPath();
const HOME = homeFolder();

function engineRuntime(): string {
  const manifest = createRequire(join(ROOT, 'package.json')).resolve('node/package.json');
  return join(dirname(manifest), 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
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

/** In a session of its own, since the window's may make no connection. */
async function resolveProxy(url: string): Promise<string> {
  await app.whenReady();
  return session.fromPartition('system-proxy').resolveProxy(url);
}

async function start(): Promise<void> {
  const entry = join(ROOT, 'dist/host/engine.entry.cjs');
  const supervisor = new Supervisor({ runtime: engineRuntime(), entry, home: HOME, resolveProxy });
  restrictWindows();
  Menu.setApplicationMenu(null);

  const started = app.whenReady().then(() => {
    restrictSession(join(ROOT, 'dist/renderer'));
    logOutWhenAway(supervisor);
    const window = createWindow(join(ROOT, 'resources/icons/icon.png'));
    return { window, open: connectWindow(window, supervisor) };
  });
  async function openLater(request: LaunchRequest): Promise<void> {
    const { window, open } = await started;
    open(request);
    bringForward(window);
  }
  const launch = gatherLaunches((request) => void openLater(request));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    launch({ paths: [path] });
  });
  // Not by `additionalData`, which several runtimes lose or mangle.
  app.on('second-instance', (_, argv, folder) => launch(readLaunch(argv, folder, app.getAppPath())));
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void supervisor.stop().then(() => app.exit());
  });

  const first = readLaunch(process.argv, process.cwd(), app.getAppPath());
  if (first.action) launch(first);
  const { window, open } = await started;
  if (!first.action) open(first);
  await window.loadURL(APP_URL);
}

// The instance lock lives in this folder, so each PECHAT_HOME has an instance of its own.
const profile = join(HOME, 'window');
mkdirSync(profile, { recursive: true, mode: 0o700 });
app.setPath('userData', profile);

if (app.requestSingleInstanceLock()) void start();
else app.quit();
