// Joins the window to the engine and the desktop. Every message is checked for its sender first.
import { ipcMain, type BrowserWindow } from 'electron';
import * as v from 'valibot';
import type { HostMessage, Launch } from '../api/host.ts';
import { answerRequest } from '../host/requests.ts';
import type { Line, Supervisor } from '../host/supervisor.ts';
import { CHANNELS } from '../preload/channels.ts';
import { desktopAnswers } from './desktop.ts';
import type { LaunchRequest } from './launch.ts';
import { isFrom } from './security.ts';

const Paths = v.array(v.string());

/** Gives a function that opens files in the window, now or as soon as it is listening. */
export function connectWindow(
  window: BrowserWindow,
  supervisor: Supervisor,
): (request: LaunchRequest) => void {
  const contents = window.webContents;
  const { handles } = supervisor;
  let unopened: Launch[] | undefined = [];
  let line: Line | undefined;

  function tell(message: HostMessage): void {
    if (!contents.isDestroyed()) contents.send(CHANNELS.message, message);
  }

  function ready(): Launch[] {
    const launches = unopened ?? [];
    unopened = undefined;
    return launches;
  }

  // A reloaded page numbers its calls anew, and must not be handed the old page's answers.
  contents.on('did-navigate', () => {
    line?.close();
    line = undefined;
  });

  const answers = { ...desktopAnswers(window, handles, (command) => tell({ type: 'menu', command })), ready };

  ipcMain.on(CHANNELS.send, (event, request: unknown) => {
    if (!isFrom(contents, event)) return;
    if (!line) {
      const opened: Line = supervisor.connect((message) => line === opened && tell(message));
      line = opened;
    }
    line.send(request);
  });
  ipcMain.handle(CHANNELS.request, (event, name: unknown, input: unknown) =>
    isFrom(contents, event) ? answerRequest(answers, name, input) : undefined,
  );
  ipcMain.handle(CHANNELS.dropped, (event, paths: unknown) =>
    isFrom(contents, event) ? { value: v.parse(Paths, paths).map(handles.refer) } : undefined,
  );

  return ({ paths, action }) => {
    const files = paths.map(handles.refer);
    if (unopened) unopened.push({ files, action });
    else if (files.length > 0) tell({ type: 'open', files, action });
  };
}
