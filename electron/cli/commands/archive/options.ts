// Options that several of the archive's commands take.
import { Option, type Command } from 'commander';
import type { FileRef } from '../../../api/command.ts';
import { MAX_PAGE_SIZE, SORT_ORDERS, type Query, type Reading } from '../../../api/commands/archive.ts';
import { failure } from '../../../api/errors.ts';
import { readRange, type FetchPage } from '../../../api/paging.ts';
import { RETENTION_STATES } from '../../../api/record.ts';
import { VERDICTS_WORST_FIRST } from '../../../api/report.ts';
import { addCriteriaOptions, readCriteria, type CriteriaOptions } from '../../criteria-options.ts';
import { countReader } from '../../option-values.ts';
import type { Terminal } from '../../terminal.ts';

export interface OutputOptions {
  out: string;
  force?: boolean;
}

export interface PageOptions {
  limit: number;
  offset: number;
  all?: boolean;
}

export function addOutputOptions(command: Command, terminal: Terminal): Command {
  return command
    .requiredOption('--out <FILE>', terminal.say('help-archive-out'))
    .option('--force', terminal.say('help-force'));
}

export function readOutput(
  { out, force }: OutputOptions,
  terminal: Terminal,
): { out: FileRef; replace?: boolean } {
  return { out: terminal.file(out), replace: force };
}

/** The archive verifies as of now, so there is no `--at`. */
export function addReadingOptions(command: Command, terminal: Terminal): Command {
  return addCriteriaOptions(command, terminal, ['cert', 'trust', 'crl', 'revocation', 'offline']);
}

export function readReading(options: CriteriaOptions, terminal: Terminal): Reading {
  return { ...readCriteria(options, terminal), pdfPassword: terminal.pdfPassword };
}

export function addQueryOptions(command: Command, terminal: Terminal): Command {
  return command
    .option('--type <TYPE>', terminal.say('help-archive-type-option'))
    .option('--from <DATE>', terminal.say('help-archive-from'), readDay)
    .option('--to <DATE>', terminal.say('help-archive-to'), readDay)
    .option('--signer <NAME>', terminal.say('help-archive-signer'))
    .addOption(
      new Option('--verdict <VERDICT>', terminal.say('help-archive-verdict')).choices(VERDICTS_WORST_FIRST),
    )
    .addOption(
      new Option('--retention <STATE>', terminal.say('help-archive-retention')).choices(RETENTION_STATES),
    );
}

/** A command takes whole words, but its last may be cut short, as in the window. */
export function readQuery(
  words: string[],
  { type, from, to, signer, verdict, retention, sort }: Query,
): Query {
  return { text: words.join(' '), type, from, to, signer, verdict, retention, sort };
}

export function sortOption(terminal: Terminal): Option {
  return new Option('--sort <ORDER>', terminal.say('help-archive-sort')).choices(SORT_ORDERS);
}

export function addPageOptions(command: Command, terminal: Terminal): Command {
  return command
    .option('--limit <N>', terminal.say('help-archive-limit'), countReader(terminal), MAX_PAGE_SIZE)
    .option('--offset <N>', terminal.say('help-archive-offset'), countReader(terminal), 0)
    .option('--all', terminal.say('help-archive-all'));
}

/** Gives the first page's result, and the items of all the pages asked for. */
export async function readPages<Result extends { total: number }, Item>(
  { limit, offset, all }: PageOptions,
  terminal: Terminal,
  fetch: FetchPage<Result>,
  itemsOf: (result: Result) => Item[],
): Promise<[Result, Item[]]> {
  const end = all ? Infinity : offset + limit;
  const [first, items] = await readRange(fetch, itemsOf, { offset, end });
  if (first.total === 0 && !terminal.json) terminal.inform([terminal.say('line-archive-none')]);
  if (first.total > end)
    terminal.inform([terminal.say('line-archive-more', { shown: items.length, total: first.total })]);
  return [first, items];
}

export function readAssignment(text: string): [name: string, value: string] {
  const sign = text.indexOf('=');
  if (sign < 1) throw failure('archive-argument-assignment', { text });
  return [text.slice(0, sign).trim(), text.slice(sign + 1)];
}

function readDay(text: string): string {
  return text.replace(/^(\d\d)\.(\d\d)\.(\d{4})$/, '$3-$2-$1');
}
