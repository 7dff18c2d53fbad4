// Proving that nothing changed: the journal, its seals, the check, and the renewal of evidence.
import type { Command } from 'commander';
import type { Problem, SealReport } from '../../../api/commands/archive.ts';
import { columns } from '../../columns.ts';
import { type CriteriaOptions } from '../../criteria-options.ts';
import { addPinOptions, readKeyUse, type KeyOptions } from '../../key-option.ts';
import { collect, countReader } from '../../option-values.ts';
import { ExitCode, type Terminal } from '../../terminal.ts';
import { addTimestampOptions, readTimestampService, type TimestampOptions } from '../../timestamp-options.ts';
import { exitCodeOfReport } from '../../verdict-text.ts';
import {
  addPageOptions,
  addReadingOptions,
  readPages,
  readReading,
  type OutputOptions,
  type PageOptions,
} from './options.ts';
import { describeEntry, printDocument, printIntake } from './text.ts';

type SealOptions = Partial<KeyOptions & OutputOptions> & TimestampOptions;

export function registerCustody(archive: Command, terminal: Terminal): void {
  const journal = archive.command('journal').description(terminal.say('help-archive-journal'));
  addPageOptions(journal, terminal).action(async (page: PageOptions) => {
    const [{ total }, entries] = await readPages(
      page,
      terminal,
      (range) => terminal.call('archive.journal', range),
      (one) => one.entries,
    );
    terminal.printResult({ entries, total }, () =>
      entries.flatMap((entry) => describeEntry(entry, terminal)),
    );
  });

  const sealing = archive
    .command('seal')
    .description(terminal.say('help-archive-seal'))
    .option('--key <KEY>', terminal.say('help-key-option'))
    .option('--cert <FILE>', terminal.say('help-key-cert'))
    .option('--out <FILE>', terminal.say('help-archive-seal-out'))
    .option('--force', terminal.say('help-force'));
  addTimestampOptions(addPinOptions(sealing, terminal), terminal).action((options: SealOptions) =>
    seal(options, terminal),
  );

  archive
    .command('check')
    .description(terminal.say('help-archive-check'))
    .option('--seal <FILE>', terminal.say('help-archive-check-seal'), collect)
    .option('--trust <FILE>', terminal.say('help-verify-trust'), collect)
    .action(({ seal = [], trust = [] }: Record<string, string[]>) => check(seal, trust, terminal));

  const verify = archive.command('verify').description(terminal.say('help-archive-verify')).argument('<ID>');
  addReadingOptions(verify, terminal).action(async (id: string, options: CriteriaOptions) => {
    const document = await terminal.call('archive.verify', { id, ...readReading(options, terminal) });
    printDocument(document, terminal);
    process.exitCode = exitCodeOfReport(document);
  });

  const expiring = archive
    .command('expiring')
    .description(terminal.say('help-archive-expiring'))
    .option('--days <N>', terminal.say('help-archive-days'), countReader(terminal), 180);
  addPageOptions(expiring, terminal).action(async ({ days, ...page }: PageOptions & { days: number }) => {
    const [{ total }, list] = await readPages(
      page,
      terminal,
      (range) => terminal.call('archive.expiring', { days, ...range }),
      (one) => one.expiring,
    );
    terminal.printResult({ expiring: list, total }, () =>
      columns(
        list.map(({ document, expiresAt, fileName }) => [
          document.id,
          expiresAt.slice(0, 10),
          fileName,
          document.reference.title,
        ]),
      ),
    );
  });

  const renew = archive.command('renew').description(terminal.say('help-archive-renew')).argument('<ID...>');
  addReadingOptions(addTimestampOptions(renew, terminal), terminal).action(
    async (ids: string[], options: CriteriaOptions & TimestampOptions) => {
      const input = { ids, ...readReading(options, terminal), ...readTimestampService(options, terminal) };
      printIntake(await terminal.call('archive.renew', input), terminal);
    },
  );
}

async function seal({ key, out, force, ...options }: SealOptions, terminal: Terminal): Promise<void> {
  const report = await terminal.call('archive.seal', {
    ...(key === undefined
      ? readTimestampService(options, terminal)
      : await readKeyUse(terminal, { ...options, key })),
    out: terminal.optionalFile(out),
    replace: force,
  });
  terminal.printResult(report, () => [describeSeal(report, terminal)]);
}

async function check(seals: string[], trust: string[], terminal: Terminal): Promise<void> {
  const result = await terminal.call('archive.check', {
    seals: seals.map(terminal.file),
    trust: trust.map(terminal.file),
  });
  const { documents, files, entries, problems } = result;
  terminal.printResult(result, () => [
    ...problems.map((problem) => describeProblem(problem, terminal)),
    ...result.seals.map((one) => describeSeal(one, terminal)),
    terminal.say('check-summary', { documents, files, entries }),
    problems.length > 0
      ? terminal.say('check-problems', { count: problems.length })
      : terminal.say('check-sound'),
  ]);
  if (problems.length > 0) process.exitCode = ExitCode.invalid;
}

export function describeProblem(problem: Problem, terminal: Terminal): string {
  return `✗ ${[problem.document, problem.title, terminal.translate(problem)].filter(Boolean).join(': ')}`;
}

function describeSeal({ entries, sealedAt, signer, verdict }: SealReport, terminal: Terminal): string {
  const name = signer?.name ?? terminal.say('signer-unknown');
  return `${terminal.say('seal-summary', { entries, at: sealedAt, name })} (${terminal.say(`verdict-${verdict}`)})`;
}
