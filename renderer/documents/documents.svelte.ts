// The files that are open on the Documents screen.
import type { FileRef } from '../../electron/api/command.ts';
import type { VerifyEvent } from '../../electron/api/commands/verify.ts';
import { call } from '../bridge/engine.ts';
import { isDesktop } from '../bridge/files.ts';
import { onCriteriaChange } from '../common/criteria.ts';
import { Task, type Control } from '../common/task.svelte.ts';
import { toast } from '../common/toasts.svelte.ts';
import { remember } from '../common/workspace.svelte.ts';
import { t } from '../text/index.ts';
import { OpenDocument, type Supplies } from './open-document.svelte.ts';

class Documents {
  all = $state.raw<OpenDocument[]>([]);
  current = $state.raw<OpenDocument>();
  readonly listing = new Task();
  /** Finding the verdicts for the list. */
  readonly checking = new Task();

  /** Takes files and folders, and shows the first file, with the supplies. */
  async open(chosen: FileRef[], supplies?: Supplies): Promise<OpenDocument[]> {
    const opened = await this.listing.run((control) => this.#list(chosen, supplies, control));
    void this.checking.run((control) => this.#checkWaiting(control));
    return opened ?? [];
  }

  /** Takes files whose passwords are known, such as the results of a batch. */
  async openEach(files: { file: FileRef; password?: string }[]): Promise<void> {
    const known = byHandle(this.all);
    for (const { file, password } of files) {
      const document = known.get(file.handle) ?? new OpenDocument(file);
      document.password = password;
      known.set(file.handle, document);
    }
    this.all = [...known.values()];
    await this.open(files.map(({ file }) => file));
  }

  show(document: OpenDocument | undefined, supplies?: Supplies): void {
    if (this.current !== document) this.current?.putAway();
    this.current = document;
    document?.show(supplies);
  }

  close(document: OpenDocument): void {
    const index = this.all.indexOf(document);
    document.task.cancel();
    this.all = this.all.filter((other) => other !== document);
    if (this.current === document) this.show(this.all[index] ?? this.all.at(-1));
  }

  closeAll(): void {
    this.listing.cancel();
    this.checking.cancel();
    for (const document of this.all) document.task.cancel();
    this.all = [];
    this.show(undefined);
  }

  /** The file on show is checked again whenever it comes into view. */
  recheckOthers(): void {
    for (const document of this.all) if (document !== this.current) document.outdateVerdict();
    void this.checking.run((control) => this.#checkWaiting(control));
  }

  async #list(
    chosen: FileRef[],
    supplies: Supplies | undefined,
    control: Control,
  ): Promise<OpenDocument[] | undefined> {
    const files = await call('workspace.expand', { files: chosen }, control);
    if (!files[0]) return void toast(t('documents-folder-empty'), { tone: 'warn' });
    const known = byHandle(this.all);
    for (const file of files) known.set(file.handle, known.get(file.handle) ?? new OpenDocument(file));
    this.all = [...known.values()];
    this.show(known.get(files[0].handle), supplies);
    // An upload does not outlast the session.
    if (isDesktop) void remember({ opened: chosen });
    return files.flatMap(({ handle }) => known.get(handle) ?? []);
  }

  async #checkWaiting(control: Control): Promise<void> {
    const waiting = this.all.filter((document) => document !== this.current && !document.verdict);
    if (waiting.length === 0) return;
    const known = byHandle(this.all);
    const onEvent = ({ report, ...progress }: VerifyEvent): void => {
      control.onEvent(progress);
      if (report) known.get(report.file.handle)?.noteVerdict(report);
    };
    for (const pdfPassword of new Set(waiting.map(({ password }) => password))) {
      const files = waiting.filter(({ password }) => password === pdfPassword).map(({ file }) => file);
      const { files: reports } = await call('verify.run', { files, pdfPassword }, { ...control, onEvent });
      // A document may have several signatures beside it, and has the worst verdict of them all.
      for (const report of reports) {
        if (report.content) known.get(report.content.file.handle)?.noteVerdict(report);
      }
    }
  }
}

function byHandle(all: OpenDocument[]): Map<string, OpenDocument> {
  return new Map(all.map((document) => [document.file.handle, document]));
}

export const documents = new Documents();
onCriteriaChange(() => documents.recheckOthers());
