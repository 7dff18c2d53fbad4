// What is being checked, on which terms, and what has come of it. The engine holds the full results.
import { SvelteMap } from 'svelte/reactivity';
import type { FileRef } from '../../electron/api/command.ts';
import {
  withoutChosenOriginals,
  type AuditEvent,
  type AuditRow,
  type AuditTerms,
  type Supplement,
} from '../../electron/api/commands/audit.ts';
import type { Criteria } from '../../electron/api/commands/verify.ts';
import type { FileReport } from '../../electron/api/report.ts';
import { call } from '../bridge/engine.ts';
import { onCriteriaChange } from '../common/criteria.ts';
import { Task } from '../common/task.svelte.ts';
import { withRows } from './rows.ts';

export interface Options extends Criteria {
  pdfPassword?: string;
}

const NO_OPTIONS: Options = { certificates: [], trust: [], crls: [] };

class Audit {
  files = $state.raw<FileRef[]>([]);
  options = $state.raw(NO_OPTIONS);
  terms = $state.raw<AuditTerms>();
  /** Worst first. */
  #allRows = $state.raw<AuditRow[]>([]);
  readonly rows = $derived(withoutChosenOriginals(this.#allRows));
  isComplete = $state(false);
  readonly task = new Task();

  /** The file that is open, and its report once that has come. */
  opened = $state.raw<AuditRow>();
  report = $state.raw<FileReport>();
  readonly fileTask = new Task();

  readonly #supplements = new SvelteMap<string, Supplement>();
  #latestRun: symbol | undefined;

  get id(): string {
    return this.terms?.id ?? '';
  }

  /** The password that opens the open file. */
  get password(): string | undefined {
    return this.#supplements.get(this.opened?.key ?? '')?.pdfPassword ?? this.options.pdfPassword;
  }

  get hasChosenOriginal(): boolean {
    return this.#supplements.get(this.opened?.key ?? '')?.content !== undefined;
  }

  /** Takes the place of what was being checked. */
  start(files: FileRef[]): Promise<void> {
    this.close();
    this.#supplements.clear();
    // Going online was allowed for the files that were being checked.
    if (this.options.offline === false) this.options = { ...this.options, offline: undefined };
    this.files = files;
    return this.run();
  }

  /** Options bear on every verdict, so every file is checked again. */
  change(options: Partial<Options>): Promise<void> {
    this.options = { ...this.options, ...options };
    return this.run();
  }

  async run(): Promise<void> {
    this.#discardResults();
    if (this.files.length === 0) return;
    const supplements = [...this.#supplements.values()];
    const input = { ...this.options, files: this.files, supplements, first: this.opened?.key };
    const run = (this.#latestRun = Symbol());
    const terms = await this.task.run((control) => {
      const onEvent = ({ terms, rows, ...progress }: AuditEvent): void => {
        if (run !== this.#latestRun) return void call('audit.close', { audit: terms.id });
        control.onEvent(progress);
        if (terms.id !== this.id) this.terms = terms;
        if (rows.length > 0) this.#add(rows);
      };
      return call('audit.run', input, { ...control, onEvent });
    });
    if (run !== this.#latestRun) return;
    this.isComplete = terms !== undefined;
    if (!this.rows.some(({ key }) => key === this.opened?.key)) this.close();
  }

  async open(row: AuditRow): Promise<void> {
    this.opened = row;
    this.report = undefined;
    await this.fileTask.run(async (control) => {
      const report = await call('audit.file', { audit: this.id, key: row.key }, control);
      if (!control.signal.aborted) this.report = report;
    });
  }

  close(): void {
    this.fileTask.cancel();
    this.opened = this.report = undefined;
  }

  /** Checks the open file again with what bears on it alone. */
  async supply(more: Omit<Supplement, 'key'>): Promise<void> {
    const { id, opened } = this;
    if (!opened) return;
    const supplement = { ...this.#supplements.get(opened.key), ...more, key: opened.key };
    await this.fileTask.run(async (control) => {
      const row = await call('audit.recheck', { audit: id, ...supplement }, control);
      if (id !== this.id) return;
      this.#supplements.set(row.key, supplement);
      this.#allRows = this.#allRows.filter(({ key }) => key !== row.key);
      this.#add([row]);
    });
  }

  /** The open file is paired as if the user had chosen nothing. */
  forgetOriginal(): Promise<void> {
    const supplement = this.#supplements.get(this.opened?.key ?? '');
    if (supplement) this.#supplements.set(supplement.key, { ...supplement, content: undefined });
    return this.run();
  }

  #add(rows: AuditRow[]): void {
    this.#allRows = withRows(this.#allRows, rows);
    const opened = rows.find(({ key }) => key === this.opened?.key);
    if (opened) void this.open(opened);
  }

  #discardResults(): void {
    this.#latestRun = undefined;
    this.task.cancel();
    this.task.error = undefined;
    this.fileTask.cancel();
    if (this.terms) void call('audit.close', { audit: this.id });
    this.terms = this.report = undefined;
    this.#allRows = [];
    this.isComplete = false;
  }
}

export const audit = new Audit();
onCriteriaChange(() => void audit.run());
