// Signing many files with one PIN.
import type { FileRef } from '../../../electron/api/command.ts';
import type { SignCheck, SignedFile, SignEvent, SignJob } from '../../../electron/api/commands/sign.ts';
import type { Failure } from '../../../electron/api/errors.ts';
import { EARLIER_RESULT } from '../../../electron/api/file-names.ts';
import { call } from '../../bridge/engine.ts';
import { handOverAll } from '../../bridge/files.ts';
import { visibleName } from '../../common/look.ts';
import { Task, type Control } from '../../common/task.svelte.ts';
import { say } from '../../text/index.ts';
import { documents } from '../documents.svelte.ts';
import type { OpenDocument } from '../open-document.svelte.ts';
import { Choices } from './choices.svelte.ts';
import { needsPassword } from './passwords.ts';
import { acceptWarnings } from './warnings.ts';

export class BatchItem {
  readonly name: string;
  /** For a document that was looked at, the file as it was shown. */
  readonly file: FileRef;
  included = $state(true);
  result = $state.raw<SignedFile>();
  password: string | undefined;
  /** Why it was left out before the PIN was asked for. */
  refusal = $state.raw<Failure>();

  constructor({ name, file, fixed, password }: OpenDocument) {
    this.password = password;
    this.name = name;
    this.file = fixed?.file ?? file;
    this.included = !EARLIER_RESULT.test(name);
  }
}

export class Batch {
  readonly items: BatchItem[];
  readonly choices = new Choices();
  readonly task = new Task();
  /** Typed in the dialog, for the PDFs that none of the documents' passwords opens. */
  password = $state('');

  constructor(open: OpenDocument[]) {
    this.items = open.map((document) => new BatchItem(document));
    this.choices.reset('batch');
  }

  get waiting(): BatchItem[] {
    return this.items.filter((item) => item.included && item.result?.status !== 'signed');
  }

  get outputs(): FileRef[] {
    return this.items.flatMap((item) => item.result?.output ?? []);
  }

  get wantsPassword(): boolean {
    return this.waiting.some(({ refusal }) => needsPassword(refusal));
  }

  /** Hands the results over and shows them. Gives false if that failed. */
  async deliver(): Promise<boolean> {
    const { outputs } = this;
    if (outputs.length === 0) return true;
    const enclosed = this.items.flatMap(({ result }) => result?.enclosed ?? []);
    const once = Object.fromEntries(enclosed.map((file) => [file.handle, file]));
    await this.task.run((control) => handOverAll([...outputs, ...Object.values(once)], control));
    if (this.task.error) return false;
    const signed = this.items.flatMap(({ result, password }) =>
      result?.output ? { file: result.output, password } : [],
    );
    void documents.openEach(signed);
    return true;
  }

  async sign(): Promise<void> {
    const key = this.choices.identity?.key;
    const { waiting } = this;
    if (!key || this.task.running) return;
    const options = { ...this.choices.forEngine(), adapt: true };
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- an index for this run, not state
    const byHandle = new Map(waiting.map((item) => [item.file.handle, item]));

    function note(result: SignedFile): void {
      const item = byHandle.get(result.file.handle);
      if (item) item.result = result;
    }

    await this.task.run(async (control) => {
      const checkAll = (): Promise<SignCheck> =>
        call('sign.check', { ...options, key, ...filesOf(waiting) }, control);
      let check = await checkAll();
      const locked = check.files.flatMap(
        ({ file, error }) => (needsPassword(error) && byHandle.get(file.handle)) || [],
      );
      if (await this.#unlock(locked, control)) check = await checkAll();
      for (const { file, error } of check.files)
        Object.assign(byHandle.get(file.handle) ?? {}, { refusal: error, result: undefined });
      const fit = check.files.filter(({ error }) => !error);
      const warnings = fit.flatMap(({ file, warnings }) =>
        warnings.map((one) => `${visibleName(file.name)}: ${say(one)}`),
      );
      if (fit.length === 0 || !(await acceptWarnings([...check.warnings.map(say), ...warnings]))) return;

      const onEvent = (event: SignEvent): void => {
        control.onEvent(event);
        if (event.result) note(event.result);
      };
      const job = { ...options, ...filesOf(fit.flatMap(({ file }) => byHandle.get(file.handle) ?? [])) };
      const { files } = await this.choices.run(key, job, { ...control, onEvent });
      files.forEach(note);
      await this.choices.remember();
    });
  }

  /** Files that come together often share a password, so each that was given is tried. Gives whether any helped. */
  async #unlock(items: BatchItem[], control: Control): Promise<boolean> {
    const given = [this.password, ...this.items.map(({ password }) => password)];
    let locked = items;
    for (const pdfPassword of given.filter((one, index) => one && given.indexOf(one) === index)) {
      if (locked.length === 0) break;
      const { files } = await call(
        'sign.check',
        { files: locked.map(({ file }) => file), pdfPassword },
        control,
      );
      const opened = locked.filter((_, index) => !needsPassword(files[index]?.error));
      for (const item of opened) item.password = pdfPassword;
      locked = locked.filter((item) => !opened.includes(item));
    }
    return locked.length < items.length;
  }
}

function filesOf(items: BatchItem[]): Pick<SignJob, 'files' | 'pdfPasswords'> {
  return {
    files: items.map(({ file }) => file),
    pdfPasswords: items.flatMap(({ file, password }) => (password === undefined ? [] : { file, password })),
  };
}
