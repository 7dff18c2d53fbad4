// What is inside a signed or encrypted file, once its layers are off.
import type { FileRef } from '../../../electron/api/command.ts';
import type { Held, Opened } from '../../../electron/api/commands/messages.ts';
import type { KeyRef, KeyUse } from '../../../electron/api/key.ts';
import type { FileReport, FileVerdict } from '../../../electron/api/report.ts';
import { call } from '../../bridge/engine.ts';
import { asFile } from '../../bridge/held.ts';
import { withPin } from '../../common/pin.ts';
import { Task, type Control } from '../../common/task.svelte.ts';
import { sniff, type Viewable } from '../viewable.ts';

/** Verification says these of a message whose outermost layer is not a signature. */
const WRAPPED = ['cms-encrypted', 'cms-not-signed'];

export interface Source {
  file: FileRef;
  certificates: FileRef[];
  offline: boolean | undefined;
  pdfPassword: string | undefined;
}

export function isWrapped(report: FileReport | undefined): boolean {
  return WRAPPED.includes(report?.error?.code ?? '');
}

export class Contents {
  readonly task = new Task();
  opened = $state.raw<Opened>();
  /** The document, or the attachment that the user chose. For a letter itself there is none. */
  shown = $state.raw<Held & { viewable: Viewable }>();
  #source: Source | undefined;
  /** The key that opened it. Its PIN is not kept. */
  #key: KeyRef | undefined;

  /** Of the signatures inside. */
  get verdicts(): FileVerdict[] {
    return this.opened?.layers.flatMap((layer) => (layer.kind === 'signed' ? layer.verdict : [])) ?? [];
  }

  get isDecrypted(): boolean {
    return this.opened?.layers.some(({ kind }) => kind === 'encrypted') ?? false;
  }

  /** Takes off what needs no key. What was decrypted already is opened again with the same key. */
  async load(source: Source, report: FileReport | undefined): Promise<void> {
    const key = source.file.handle === this.#source?.file.handle ? this.#key : undefined;
    if (!key) this.close();
    if (!report?.attached && !isWrapped(report)) return;
    this.#source = source;
    await this.task.run((control) => (key ? this.#unlockAgain(key, control) : this.#open({}, control)));
  }

  async unlock(key: KeyRef, control: Control): Promise<void> {
    await withPin(key, (use) => this.#open(use, control));
    this.#key = key;
  }

  async show(part: Held | undefined): Promise<void> {
    const { opened } = this;
    const shown = part && { ...part, viewable: await sniff(asFile(part)) };
    if (opened === this.opened) this.shown = shown;
  }

  /** The engine forgets what was decrypted. */
  close(): void {
    this.task.cancel();
    release(this.opened);
    this.opened = this.shown = this.#key = this.#source = undefined;
  }

  /** The verdicts inside may no longer hold, so without the key the file is locked again. */
  async #unlockAgain(key: KeyRef, control: Control): Promise<void> {
    try {
      await this.unlock(key, control);
    } catch (error) {
      control.signal.throwIfAborted();
      this.#key = undefined;
      await this.#open({}, control);
      throw error;
    }
  }

  async #open(use: Partial<KeyUse>, control: Control): Promise<void> {
    const source = this.#source;
    if (!source) return;
    const opened = (await call('messages.open', { ...source, ...use }, control)) ?? undefined;
    if (source !== this.#source) return release(opened);
    release(this.opened);
    [this.opened, this.shown] = [opened, undefined];
    if (!opened?.letter && !opened?.parts) await this.show(opened?.document);
  }
}

function release(opened: Opened | undefined): void {
  // An engine that has stopped has forgotten it already.
  if (opened?.document) call('messages.close', { id: opened.document.id }).catch(() => {});
}
