// Signing many files with one PIN.
import type { FileRef } from '../../../electron/api/command.ts';
import type { SignedFile, SignEvent } from '../../../electron/api/commands/sign.ts';
import type { Failure } from '../../../electron/api/errors.ts';
import { EARLIER_RESULT } from '../../../electron/api/file-names.ts';
import { call } from '../../bridge/engine.ts';
import { visibleName } from '../../common/look.ts';
import { Task } from '../../common/task.svelte.ts';
import { say } from '../../text/index.ts';
import type { OpenDocument } from '../open-document.svelte.ts';
import { Choices } from './choices.svelte.ts';
import { acceptWarnings } from './warnings.ts';

export class BatchItem {
  readonly name: string;
  /** For a document that was looked at, the file as it was shown. */
  readonly file: FileRef;
  included = $state(true);
  result = $state.raw<SignedFile>();
  /** Why it was left out before the PIN was asked for. */
  refusal = $state.raw<Failure>();

  constructor({ name, file, fixed }: OpenDocument) {
    this.name = name;
    this.file = fixed?.file ?? file;
    this.included = !EARLIER_RESULT.test(name);
  }
}

export class Batch {
  readonly items: BatchItem[];
  readonly choices = new Choices();
  readonly task = new Task();

  constructor(documents: OpenDocument[]) {
    this.items = documents.map((document) => new BatchItem(document));
    this.choices.reset();
  }

  get waiting(): BatchItem[] {
    return this.items.filter((item) => item.included && item.result?.status !== 'signed');
  }

  get outputs(): FileRef[] {
    return this.items.flatMap((item) => item.result?.output ?? []);
  }

  async sign(): Promise<void> {
    const key = this.choices.identity?.key;
    const { waiting } = this;
    if (!key || this.task.running) return;
    const options = this.choices.forEngine();
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- an index for this run, not state
    const byHandle = new Map(waiting.map((item) => [item.file.handle, item]));

    function note(result: SignedFile): void {
      const item = byHandle.get(result.file.handle);
      if (item) item.result = result;
    }

    await this.task.run(async (control) => {
      const check = await call(
        'sign.check',
        { ...options, key, files: waiting.map(({ file }) => file) },
        control,
      );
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
      const job = { ...options, files: fit.map(({ file }) => file) };
      const { files } = await this.choices.run(key, job, { ...control, onEvent });
      files.forEach(note);
      await this.choices.remember();
    });
  }
}
