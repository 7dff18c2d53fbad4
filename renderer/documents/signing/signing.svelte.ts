// Signing the document in view: the check before the PIN, the stamp's place, and the signing itself.
import type { Box, SignCheck, SignJob } from '../../../electron/api/commands/sign.ts';
import type { FileRef } from '../../../electron/api/command.ts';
import { PechatError } from '../../../electron/api/errors.ts';
import type { KeyRef } from '../../../electron/api/key.ts';
import type { FileReport } from '../../../electron/api/report.ts';
import { fitOnPage, nearestPage } from '../../../electron/api/stamp-place.ts';
import { fileDocuments } from '../../archive/intake.ts';
import { call } from '../../bridge/engine.ts';
import { handOver } from '../../bridge/files.ts';
import { askHost } from '../../bridge/host.ts';
import { ask } from '../../common/dialogs.svelte.ts';
import { visibleName } from '../../common/look.ts';
import { toastSaved } from '../../common/saved.ts';
import { Task, type Control } from '../../common/task.svelte.ts';
import { toastWarnings } from '../../common/toasts.svelte.ts';
import { say, t } from '../../text/index.ts';
import { documents } from '../documents.svelte.ts';
import { addSignature, messagesOf } from '../messages/add-signature.ts';
import type { OpenDocument, Supplies } from '../open-document.svelte.ts';
import { Choices } from './choices.svelte.ts';
import { needsPassword } from './passwords.ts';
import SignedAlreadyDialog from './SignedAlreadyDialog.svelte';
import { acceptWarnings } from './warnings.ts';

export interface Placement {
  page: number;
  box: Box;
}

export class Signing {
  readonly document: OpenDocument;
  readonly choices = new Choices();
  readonly task = new Task();
  readonly checking = new Task();
  check = $state.raw<SignCheck>();
  readonly file = $derived(this.check?.files[0]);
  readonly pdf = $derived(this.file?.pdf);
  #isPrepared = false;

  /** Where the stamp will be, kept within the page: a remembered place may come from a larger one. */
  readonly placement = $derived.by((): Placement | undefined => {
    const { format, stamp, field } = this.choices.options;
    if (!this.pdf || (format ?? 'pades') !== 'pades') return undefined;
    const { pages, emptyFields, stamp: automatic } = this.pdf;
    const { page: fieldPage, box } = emptyFields.find(({ name }) => name === field) ?? {};
    if (field) return fieldPage && box ? { page: fieldPage, box } : undefined;
    if (stamp?.kind !== 'box') return stamp?.kind === 'auto' ? automatic : undefined;
    const page = nearestPage(stamp.page, pages.length);
    const size = pages[page - 1];
    return size && { page, box: fitOnPage(stamp, size) };
  });

  constructor(document: OpenDocument) {
    this.document = document;
  }

  /** Takes up the user's habits, the first time that the form is shown. */
  prepare(): void {
    if (this.#isPrepared) return;
    this.#isPrepared = true;
    this.choices.reset(this.document.fixed?.kind === 'pdf' ? 'pdf' : 'other');
    // The remembered place may well hold the user's earlier stamp.
    const { options } = this.choices;
    if (this.document.isSigned && options.stamp?.kind === 'box') options.stamp = { kind: 'auto' };
  }

  place({ page, box }: Placement): void {
    // Whoever stamps the last page means the last page of the next document too.
    this.choices.options.stamp = { kind: 'box', page: page === this.pdf?.pages.length ? -1 : page, ...box };
  }

  async refresh(): Promise<void> {
    const job = this.#job();
    if (!job) return;
    // A box needs no check, since `placement` fits it to the page.
    const stamp = job.stamp?.kind === 'box' ? undefined : job.stamp;
    const key = this.choices.identity?.key;
    this.check =
      (await this.checking.run(({ signal }) => call('sign.check', { ...job, stamp, key }, { signal }))) ??
      this.check;
  }

  async sign({ askWhere = false } = {}): Promise<void> {
    const key = this.choices.identity?.key;
    const proposed = this.#job();
    if (!key || !proposed || this.task.running) return;

    await this.task.run(async (control) => {
      const messages = this.#messagesToJoin();
      const way = messages.length > 0 ? await ask(SignedAlreadyDialog, { messages }) : 'apart';
      if (!way) return;
      if (way !== 'apart') return this.#cosign(way, key, control);

      let job = proposed;
      let check = await call('sign.check', { ...job, key }, control);
      const usual = check.files[0]?.outputPath?.split(/[/\\]/).at(-1) ?? this.document.file.name;
      const name = nameBeside(usual, messages);
      if (askWhere || name !== usual || check.files[0]?.error?.code === 'file-exists') {
        const out = await askHost('choose-destination', { name });
        if (!out) return;
        job = { ...job, out, outDir: undefined, replace: true };
        check = await call('sign.check', { ...job, key }, control);
      }
      const [checked] = check.files;
      if (checked?.error) throw new PechatError(checked.error);
      // A PIN asked for now would seem to be for the document that has taken this one's place.
      if (documents.current !== this.document)
        return toastWarnings([t('sign-left', { name: this.document.name })]);
      const warnings = [...check.warnings, ...(checked?.warnings ?? [])].map(say);
      if (!(await acceptWarnings(warnings))) return;

      const [signed] = (await this.choices.run(key, job, control)).files;
      if (signed?.error) throw new PechatError(signed.error);
      const { format } = this.choices.options;
      await this.choices.remember(
        this.document.fixed?.kind === 'pdf' ? { pdfFormat: format } : { otherFormat: format },
      );
      // A detached signature changes the verdict of the file beside it.
      if (format === 'detached') void this.document.load();
      for (const file of signed?.enclosed ?? []) handOver(file);
      if (signed?.output)
        announce(
          signed.output,
          signed.warnings.map(say).filter((one) => !warnings.includes(one)),
          {
            password: this.document.password,
            content: format === 'detached' ? this.document.file : undefined,
          },
        );
    });
  }

  /** Gives whether it lifts the PDF's restrictions. Any other leaves the password that opened the PDF in place. */
  async tryOwnerPassword(pdfPassword: string): Promise<boolean> {
    const file = this.document.fixed?.file;
    const checked =
      file && (await call('sign.check', { files: [file], format: 'pades', pdfPassword })).files[0];
    if (!checked?.pdf || needsPassword(checked.error)) return false;
    this.document.password = pdfPassword;
    return true;
  }

  /** The signature files that this signature could go into, rather than into one more beside them. */
  #messagesToJoin(): FileReport[] {
    const { format } = this.choices.options;
    const isOwn = (message: FileReport): boolean => message === this.document.ownReport;
    return messagesOf(this.document).filter((message) => isOwn(message) || format === 'detached');
  }

  async #cosign(message: FileReport, key: KeyRef, control: Control): Promise<void> {
    const { level, tsa, tsaPolicy, trust, archive } = this.choices.forEngine();
    const hashOnToken = key.kind === 'token' && this.choices.hashOnToken;
    const choice = { message, key, level, tsa, tsaPolicy, trust, hashOnToken };
    const files = await addSignature('cosign', this.document, choice, control);
    if (!files) return;
    await this.choices.remember();
    if (archive) await fileDocuments(files, this.document.password);
  }

  #job(): SignJob | undefined {
    const { fixed, password } = this.document;
    if (!fixed) return undefined;
    const options = this.choices.forEngine();
    const { placement } = this;
    if (options.field) options.stamp = undefined;
    else if (options.stamp?.kind === 'box' && placement)
      options.stamp = { kind: 'box', page: placement.page, ...placement.box };
    return { ...options, files: [fixed.file], pdfPassword: password };
  }
}

/** `act.xml.sig`, or `act.xml.2.sig` and so on if that is the name of an earlier signature. */
function nameBeside(usual: string, messages: FileReport[]): string {
  const taken = messages.map(({ file }) => file.name.toLowerCase());
  let name = usual;
  for (let number = 2; taken.includes(name.toLowerCase()); number++)
    name = usual.replace(/\.\w+$/, `.${number}$&`);
  return name;
}

function announce(output: FileRef, warnings: string[], supplies: Supplies): void {
  handOver(output);
  toastSaved(t('sign-done', { name: visibleName(output.name) }), output);
  toastWarnings(warnings);
  void documents.open([output], supplies);
}
