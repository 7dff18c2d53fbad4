// What passes between the window and its host, which is Electron's main process or the loopback server.
import * as v from 'valibot';
import { LANGUAGES } from './catalogue.ts';
import { command, FileRef, NoInput } from './command.ts';
import type { Failure } from './errors.ts';

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const MAX_READ_LENGTH = 16 * 1024 * 1024;

/** The engine checks `name` and `input` against the contract. */
export const EngineRequest = v.variant('type', [
  v.object({
    type: v.literal('call'),
    id: Count,
    name: v.string(),
    input: v.unknown(),
    language: v.picklist(LANGUAGES),
  }),
  v.object({ type: v.literal('cancel'), id: Count }),
]);
export type EngineRequest = v.InferOutput<typeof EngineRequest>;

export type EngineReply =
  | { type: 'event'; id: number; event: unknown }
  | { type: 'result'; id: number; result: unknown }
  | { type: 'failure'; id: number; failure: Failure };

export type MenuCommand =
  | 'open'
  | 'open-folder'
  | 'close'
  | 'sign'
  | 'print'
  | 'find'
  | 'zoom-in'
  | 'zoom-out'
  | 'zoom-fit'
  | 'diagnostics'
  | `screen-${'documents' | 'verify' | 'certificates' | 'archive' | 'settings'}`;

/** What the file manager's menu offers to do with the files that are selected. */
export const FILE_ACTIONS = ['sign', 'verify', 'encrypt'] as const;
export type FileAction = (typeof FILE_ACTIONS)[number];

/** Files that Pechat was started with. Without an action they are only opened. */
export interface Launch {
  files: FileRef[];
  action?: FileAction;
}

/** All that a host tells the window unasked. */
export type HostMessage =
  | EngineReply
  | { type: 'engine-restarted' }
  | ({ type: 'open' } & Launch)
  | { type: 'menu'; command: MenuCommand };

/** A file as it was at one moment: every use of `file` is refused once the file on disk has changed. */
export interface FixedFile {
  file: FileRef;
  size: number;
}

const FileName = v.pipe(v.string(), v.nonEmpty(), v.maxLength(1024));

/** Both hosts answer these. */
export const commonRequests = {
  fix: command(v.object({ file: FileRef })).returns<FixedFile>(),
  read: command(
    v.object({ file: FileRef, offset: Count, length: v.pipe(Count, v.maxValue(MAX_READ_LENGTH)) }),
  ).returns<Uint8Array<ArrayBuffer>>(),
  /** The only source of a handle that may be written over. `null` when the user declines. */
  'choose-destination': command(v.object({ name: FileName })).returns<FileRef | null>(),
  'choose-output-folder': command(NoInput).returns<FileRef | null>(),
  /** Says that the window is listening, and gives the files that Pechat was started with. */
  ready: command(NoInput).returns<Launch[]>(),
  versions: command(NoInput).returns<Record<string, string>>(),
};

export const desktopRequests = {
  pick: command(
    v.object({
      kind: v.picklist(['file', 'files', 'folder']),
      extensions: v.optional(v.array(v.pipe(v.string(), v.regex(/^\w+$/)))),
    }),
  ).returns<FileRef[]>(),
  /** The only source of a handle that may be loaded as a token driver. */
  'pick-driver': command(NoInput).returns<FileRef | null>(),
  reveal: command(v.object({ file: FileRef })).returns<undefined>(),
  /** From 0 to 1, or `null` to clear the task bar. */
  progress: command(
    v.object({ fraction: v.nullable(v.pipe(v.number(), v.minValue(0), v.maxValue(1))) }),
  ).returns<undefined>(),
  appearance: command(
    v.object({ language: v.picklist(LANGUAGES), theme: v.picklist(['system', 'light', 'dark']) }),
  ).returns<undefined>(),
};

type Requests = typeof commonRequests & typeof desktopRequests;
export type HostRequest = keyof Requests;
export type HostInput<Name extends HostRequest> = v.InferOutput<Requests[Name]['input']>;
export type HostResult<Name extends HostRequest> = NonNullable<Requests[Name]['types']>['result'];

/** An exception loses its fields on the way between processes, so a failure travels as a value. */
export type Outcome<Value = unknown> = { value: Value } | { failure: Failure };

/** The preload gives the window one of these. In a browser, the window makes its own over HTTP. */
export interface Bridge {
  send(request: EngineRequest): void;
  listen(listener: (message: HostMessage) => void): void;
  request(name: HostRequest, input: unknown): Promise<Outcome>;
}

export interface DesktopBridge extends Bridge {
  /** Takes the `File` objects of a drop. */
  takeDropped(files: unknown[]): Promise<Outcome<FileRef[]>>;
}
