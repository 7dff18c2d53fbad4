// Filing, finding, reading and editing records.
import { Argument, type Command } from 'commander';
import type { Query } from '../../../api/commands/archive.ts';
import { RELATIONS, type RelationKind } from '../../../api/record.ts';
import { isFolder } from '../../../engine/io/folder.ts';
import { type CriteriaOptions } from '../../criteria-options.ts';
import { collect } from '../../option-values.ts';
import type { Terminal } from '../../terminal.ts';
import {
  addPageOptions,
  addQueryOptions,
  addReadingOptions,
  readAssignment,
  readPages,
  readQuery,
  readReading,
  sortOption,
  type PageOptions,
} from './options.ts';
import { describeRecord, listDocuments, printDocument, printIntake } from './text.ts';

interface AddOptions extends CriteriaOptions {
  type?: string;
  set?: string[];
  into?: string;
  relation?: string;
}

interface GetOptions {
  outDir: string;
  implementation?: string;
  force?: boolean;
}

export function registerRecords(archive: Command, terminal: Terminal): void {
  const add = archive
    .command('add')
    .description(terminal.say('help-archive-add'))
    .argument('<FILE...>')
    .option('--type <TYPE>', terminal.say('help-archive-type-option'))
    .option('--set <NAME=VALUE>', terminal.say('help-archive-set-option'), collect)
    .option('--into <ID>', terminal.say('help-archive-into'))
    .option('--relation <KIND=ID>', terminal.say('help-archive-relation'));
  addReadingOptions(add, terminal).action((paths: string[], options: AddOptions) =>
    file(paths, options, terminal),
  );

  const find = archive
    .command('search')
    .description(terminal.say('help-archive-search'))
    .argument('[TEXT...]');
  addPageOptions(addQueryOptions(find, terminal).addOption(sortOption(terminal)), terminal).action(
    (words: string[], options: Query & PageOptions) => search(readQuery(words, options), options, terminal),
  );

  archive
    .command('show')
    .description(terminal.say('help-archive-show'))
    .argument('<ID>')
    .action((id: string) => show(id, terminal));
  archive
    .command('set')
    .description(terminal.say('help-archive-set'))
    .argument('<ID>')
    .argument('<NAME=VALUE...>')
    .action(async (id: string, assignments: string[]) => {
      printDocument(await terminal.call('archive.set', { id, ...readDescription(assignments) }), terminal);
    });
  archive
    .command('get')
    .description(terminal.say('help-archive-get'))
    .argument('<ID>')
    .requiredOption('--out-dir <DIR>', terminal.say('help-archive-out-dir'))
    .option('--implementation <ID>', terminal.say('help-archive-implementation'))
    .option('--force', terminal.say('help-force'))
    .action(async (id: string, { outDir, implementation, force }: GetOptions) => {
      const result = await terminal.call('archive.get', {
        id,
        implementation,
        outDir: terminal.file(outDir),
        replace: force,
      });
      terminal.printResult(result, () => result.files.map(terminal.pathOf));
    });
  archive
    .command('split')
    .description(terminal.say('help-archive-split'))
    .argument('<ID>')
    .argument('<IMPLEMENTATION>')
    .action(async (id: string, implementation: string) => {
      const result = await terminal.call('archive.split', {
        id,
        implementation,
        pdfPassword: terminal.pdfPassword,
      });
      terminal.printResult(result, () => listDocuments([result.kept, result.made], terminal));
    });
  archive
    .command('relate')
    .description(terminal.say('help-archive-relate'))
    .argument('<ID>')
    .addArgument(new Argument('<KIND>').choices(RELATIONS))
    .argument('<OTHER-ID>')
    .option('--remove', terminal.say('help-archive-remove-relation'))
    .action(async (id: string, kind: RelationKind, other: string, { remove }: { remove?: boolean }) => {
      printDocument(
        await terminal.call('archive.relate', { id, relation: { kind, id: other }, remove }),
        terminal,
      );
    });
}

async function file(paths: string[], options: AddOptions, terminal: Terminal): Promise<void> {
  const { type = options.type, reference } = readDescription(options.set ?? []);
  const [kind, id] = options.relation === undefined ? [] : readAssignment(options.relation);
  const intake = await terminal.call('archive.add', {
    ...readReading(options, terminal),
    files: paths.map(terminal.file),
    type,
    detectType: paths.some(isFolder),
    reference,
    into: options.into,
    relation: id === undefined ? undefined : { kind: kind as RelationKind, id },
  });
  printIntake(intake, terminal);
}

export async function search(query: Query, page: PageOptions, terminal: Terminal): Promise<void> {
  const [result, documents] = await readPages(
    page,
    terminal,
    (range) => terminal.call('archive.search', { ...query, ...range }),
    (one) => one.documents,
  );
  terminal.printResult({ ...result, documents }, () => listDocuments(documents, terminal));
}

async function show(id: string, terminal: Terminal): Promise<void> {
  const record = await terminal.call('archive.show', { id });
  const properties = await terminal.call('archive.examine', {
    id,
    pdfPassword: terminal.pdfPassword,
  });
  const types = await terminal.call('archive.types', {});
  terminal.printResult({ ...record, properties }, () => describeRecord(record, properties, types, terminal));
}

function readDescription(assignments: string[]): { type?: string; reference: Record<string, string> } {
  const { type, ...reference } = Object.fromEntries(assignments.map(readAssignment));
  return { type, reference };
}
