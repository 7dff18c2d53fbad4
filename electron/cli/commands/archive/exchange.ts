// Documents in and out in bulk: bags, registers, inventories and backups.
import { Option, type Command } from 'commander';
import type { Query, Register } from '../../../api/commands/archive.ts';
import { failure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { isFolder } from '../../../engine/io/folder.ts';
import { columns } from '../../columns.ts';
import type { CriteriaOptions } from '../../criteria-options.ts';
import { ExitCode, type Terminal } from '../../terminal.ts';
import {
  addOutputOptions,
  addQueryOptions,
  addReadingOptions,
  readOutput,
  readQuery,
  readReading,
  type OutputOptions,
} from './options.ts';
import { addRestoreOptions, reportDamage, restore, type RestoreOptions } from './restoring.ts';
import { printIntake } from './text.ts';

interface ImportOptions extends CriteriaOptions, Pick<Register, 'type' | 'dateOrder' | 'encoding'> {
  folder?: string;
  preview?: boolean;
  skipProblems?: boolean;
}

export function registerExchange(archive: Command, terminal: Terminal): void {
  const exporting = archive
    .command('export')
    .description(terminal.say('help-archive-export'))
    .argument('[ID...]')
    .option('--out-dir <DIR>', terminal.say('help-archive-out-dir'))
    .addOption(new Option('--out <DIR>').hideHelp());
  addQueryOptions(exporting, terminal).action(
    async (ids: string[], options: Query & { outDir?: string; out?: string }) => {
      const folder = options.outDir ?? options.out;
      if (folder === undefined) throw failure('input-invalid', { problem: '--out-dir' });
      const query = readQuery([], options);
      const selection = ids.length > 0 ? { ids } : Object.values(query).some(Boolean) ? { query } : {};
      const result = await terminal.call('archive.export', { ...selection, outDir: terminal.file(folder) });
      terminal.printResult(result, () => [
        terminal.say('export-done', { count: result.documents, path: terminal.pathOf(result.bag) }),
      ]);
      reportDamage(result.problems, 'export-left-out', terminal);
    },
  );

  const importing = archive
    .command('import')
    .description(terminal.say('help-archive-import'))
    .argument('<BAG|REGISTER>')
    .option('--preview', terminal.say('help-archive-preview'))
    .option('--folder <DIR>', terminal.say('help-archive-folder'))
    .option('--type <TYPE>', terminal.say('help-archive-type-option'))
    .addOption(
      new Option('--date-order <ORDER>', terminal.say('help-archive-date-order')).choices(['dmy', 'mdy']),
    )
    .option('--encoding <NAME>', terminal.say('help-archive-encoding'))
    .option('--skip-problems', terminal.say('help-archive-skip-problems'));
  addReadingOptions(importing, terminal).action((path: string, options: ImportOptions) =>
    takeIn(path, options, terminal),
  );

  const inventory = archive
    .command('inventory')
    .description(terminal.say('help-archive-inventory'))
    .argument('[TEXT...]');
  addOutputOptions(addQueryOptions(inventory, terminal), terminal).action(
    async (words: string[], options: Query & OutputOptions) => {
      const format = /\.pdf$/i.test(options.out) ? 'pdf' : 'csv';
      const result = await terminal.call('archive.inventory', {
        query: readQuery(words, options),
        format,
        ...readOutput(options, terminal),
      });
      terminal.printResult(result, () => [
        terminal.say('export-done', { count: result.documents, path: options.out }),
      ]);
    },
  );

  const backup = archive.command('backup').description(terminal.say('help-archive-backup'));
  addOutputOptions(backup, terminal).action(async (options: OutputOptions) => {
    const result = await terminal.call('archive.backup', readOutput(options, terminal));
    terminal.printResult(result, () => [terminal.say('backup-done', { count: result.documents })]);
    reportDamage(result.problems, 'backup-damaged', terminal);
  });

  addRestoreOptions(archive.command('restore'), terminal)
    .description(terminal.say('help-archive-restore'))
    .action((path: string, options: RestoreOptions) =>
      restore('archive.restore', { file: terminal.file(path) }, options, terminal),
    );
}

async function takeIn(path: string, options: ImportOptions, terminal: Terminal): Promise<void> {
  const reading = readReading(options, terminal);
  if (isFolder(path)) {
    if (options.preview) throw failure('file-is-folder', { path });
    return printIntake(
      await terminal.call('archive.import', { ...reading, bag: terminal.file(path) }),
      terminal,
    );
  }

  const { type, dateOrder, encoding, folder, skipProblems } = options;
  const register = {
    register: terminal.file(path),
    folder: terminal.optionalFile(folder),
    type,
    dateOrder,
    encoding,
  };
  const preview = await terminal.call('archive.previewRegister', register);
  const problems = preview.rows.flatMap(({ row, problems }) =>
    problems.map((reason) => notice('register-row', { row, reason })),
  );
  const isImporting = !options.preview && (skipProblems || problems.length === 0);
  for (const remark of [...preview.warnings, ...(isImporting ? [] : problems)])
    terminal.complain(remark, path);
  if (!options.preview)
    return printIntake(
      await terminal.call('archive.importRegister', { ...register, ...reading, skipProblems }),
      terminal,
    );

  terminal.printResult(preview, () =>
    columns(
      preview.rows.map(({ row, files, type, reference, problems }) => [
        String(row),
        problems.length > 0 ? '✗' : '',
        files.join(', '),
        type,
        Object.entries(reference)
          .flatMap(([name, value]) => (value ? `${name}=${value}` : []))
          .join('; '),
      ]),
    ),
  );
  if (problems.length > 0) process.exitCode = ExitCode.refused;
}
