import type { CertificateView } from '../../electron/api/certificate.ts';
import type { FileRef } from '../../electron/api/command.ts';
import type { Layer } from '../../electron/api/commands/messages.ts';
import { ignoreRefusal } from '../../electron/api/errors.ts';
import { allSignatures, worstVerdict, type FileReport, type FileVerdict } from '../../electron/api/report.ts';
import { call } from '../bridge/engine.ts';
import { askHost } from '../bridge/host.ts';
import { visibleName } from '../common/look.ts';
import { Task } from '../common/task.svelte.ts';
import { Contents, isWrapped } from './messages/contents.svelte.ts';
import { sniff, type Viewable } from './viewable.ts';

/** What the user has chosen to go with a file. */
export interface Supplies {
  /** `null` takes back the one that was chosen. */
  content?: FileRef | null;
  certificates?: FileRef[];
  /** Allows connections for this file, whatever the setting. */
  online?: boolean;
  /** A PDF's. */
  password?: string;
}

/** No certificate file is larger. */
const MAX_CERTIFICATE_FILE = 1024 * 1024;

export class OpenDocument {
  readonly file: FileRef;
  readonly name: string;
  readonly task = new Task();
  /** For a file that carries its document: what is inside. */
  readonly contents = new Contents();
  /** The file as it was when shown. Pages, verdict and signing all use this handle, so they see the same bytes. */
  fixed = $state.raw<Viewable>();
  /** For a detached signature: the document that it was checked against. */
  content = $state.raw<Viewable>();
  /** One report, or one for each detached signature beside the file. */
  reports = $state.raw<FileReport[]>();
  /** For a file that is a certificate, and no document. */
  certificate = $state.raw<CertificateView>();
  password = $state<string>();
  /** The size of the earlier revision that is being viewed. */
  revision = $state<number>();
  /** It was opened in order to sign it, whatever signatures it has. */
  isToBeSigned = $state(false);
  hasChosenOriginal = $state(false);
  /** False once the user has allowed connections for this file. Until then the setting tells. */
  offline = $state<false>();
  #listed = $state<FileVerdict>();
  #isListedEncrypted = $state(false);
  /** What was found inside still counts once it has been put away. */
  #verdictWhenLeft = $state<FileVerdict>();
  #isShown = false;
  #supplied: { content?: FileRef; certificates: FileRef[] } = { certificates: [] };

  constructor(file: FileRef) {
    this.file = file;
    this.name = visibleName(file.name);
  }

  get verdict(): FileVerdict | undefined {
    if (this.task.error) return 'error';
    if (!this.reports) return this.#listed;
    const { opened, verdicts } = this.contents;
    if (!opened && this.#verdictWhenLeft) return this.#verdictWhenLeft;
    const outer = opened?.document ? this.signatureReports : this.reports;
    return worstVerdict([...outer.map((report) => report.verdict), ...verdicts]) ?? 'unsigned';
  }

  /** Those that say something of a signature. Of a wrapped file, its layers tell more. */
  get signatureReports(): FileReport[] {
    const isOpened = (report: FileReport): boolean => report === this.ownReport && isWrapped(report);
    return this.reports?.filter((report) => report.verdict !== 'unsigned' && !isOpened(report)) ?? [];
  }

  /** The report on the file itself, and not on a signature beside it or inside it. */
  get ownReport(): FileReport | undefined {
    return this.reports?.find((report) => this.#isOwn(report));
  }

  /** It has no verdict until it is decrypted, and that is no fault of the file. */
  get isLocked(): boolean {
    const isEncrypted = this.reports
      ? this.ownReport?.error?.code === 'cms-encrypted'
      : this.#isListedEncrypted;
    return isEncrypted && !this.contents.isDecrypted && !this.contents.task.error;
  }

  /** The layers that its report does not tell of. That has the signatures down to the first encryption. */
  get innerLayers(): Layer[] {
    const { attached, inner } = this.ownReport ?? {};
    const layers = this.contents.opened?.layers.slice(attached ? 1 : 0) ?? [];
    const encrypted = layers.findIndex(({ kind }) => kind === 'encrypted');
    const isReported = (index: number): boolean =>
      inner !== undefined && (encrypted === -1 || index < encrypted);
    return layers.filter(({ kind }, index) => kind !== 'signed' || !isReported(index));
  }

  get signatureCount(): number | undefined {
    if (this.isLocked) return undefined;
    return (
      this.reports &&
      [...this.reports, ...this.innerLayers].flatMap((one) => ('signatures' in one ? allSignatures(one) : []))
        .length
    );
  }

  get isSigned(): boolean {
    return this.reports?.some((report) => report.signatures.length > 0) ?? false;
  }

  /** Takes a verdict that was found for the whole list at once. */
  noteVerdict({ verdict, error }: FileReport): void {
    this.#isListedEncrypted = error?.code === 'cms-encrypted';
    this.#listed = worstVerdict([verdict, this.#listed ?? verdict]);
  }

  /** No change of trust mends a bad signature, which may be one inside that only showing the file finds. */
  outdateVerdict(): void {
    if (this.verdict === 'invalid') return;
    this.#listed = undefined;
    if (this.reports) void this.load();
  }

  /** It is read afresh each time it is shown: the file, or what is trusted, may have changed. */
  show(supplies?: Supplies): void {
    this.#isShown = true;
    void this.load(supplies);
  }

  /** What was decrypted is kept only while it is on show. */
  putAway(): void {
    this.#isShown = false;
    this.#verdictWhenLeft = this.contents.opened?.document && this.verdict;
    this.contents.close();
  }

  /** Reads the file as it is now and verifies it, with whatever more the user has supplied. */
  async load({ content, certificates = [], online, password }: Supplies = {}): Promise<void> {
    this.password = password ?? this.password;
    const supplied = this.#supplied;
    if (content !== undefined) supplied.content = content ?? undefined;
    this.hasChosenOriginal = supplied.content !== undefined;
    if (online) this.offline = false;
    supplied.certificates.push(...certificates);

    await this.task.run(async ({ signal }) => {
      const file = await this.#fix(signal);
      const { files: reports } = await call(
        'verify.run',
        {
          files: [file],
          ...supplied,
          offline: this.offline,
          pdfPassword: this.password,
          include: ['certificates'],
        },
        { signal },
      );
      const checked = await this.#contentOf(reports);
      const certificate = await this.#certificateIn(file, reports);
      signal.throwIfAborted();
      // Together, so that no verdict stands beside a document that it is not about.
      [this.reports, this.content, this.certificate] = [reports, checked, certificate];
      this.#verdictWhenLeft = undefined;
      const source = {
        file,
        certificates: supplied.certificates,
        offline: this.offline,
        pdfPassword: this.password,
      };
      if (this.#isShown) await this.contents.load(source, this.ownReport);
    });
  }

  /** If the file has changed, nothing that was known of it holds. */
  async #fix(signal: AbortSignal): Promise<FileRef> {
    const now = await askHost('fix', { file: this.file });
    const viewable = now.file.handle === this.fixed?.file.handle ? this.fixed : await sniff(now);
    signal.throwIfAborted();
    if (viewable !== this.fixed) {
      if (this.fixed) this.#listed = undefined;
      this.reports = this.content = this.certificate = this.revision = undefined;
      this.contents.close();
      this.fixed = viewable;
    }
    return now.file;
  }

  async #contentOf(reports: FileReport[]): Promise<Viewable | undefined> {
    const content = reports.find((report) => this.#isOwn(report))?.content;
    if (!content) return undefined;
    const now = await askHost('fix', { file: content.file });
    return now.file.handle === this.content?.file.handle ? this.content : sniff(now);
  }

  /** A signature holds certificates too, and is not shown as one. */
  async #certificateIn(file: FileRef, reports: FileReport[]): Promise<CertificateView | undefined> {
    const { kind, size = Infinity } = this.fixed ?? {};
    const isSignature = reports.some((report) => this.#isOwn(report) && report.signatures.length > 0);
    if (isSignature || size > MAX_CERTIFICATE_FILE || (kind !== 'text' && kind !== 'other')) return undefined;
    const found = await call('certificates.recognise', { file }).catch(ignoreRefusal);
    return found?.kind === 'certificate' ? found.certificate : undefined;
  }

  #isOwn({ member, file }: FileReport): boolean {
    return !member && file.handle === this.file.handle;
  }
}
