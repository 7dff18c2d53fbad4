// The whole data folder: backing it up, restoring it, and repairing it.
import type { Command } from 'commander';
import type { Damage } from '../../api/commands/backup.ts';
import type { Result } from '../../api/contract.ts';
import { addConfirmation, confirm, type ConfirmationOptions } from '../confirmation.ts';
import { ExitCode, type Terminal } from '../terminal.ts';
import { addOutputOptions, readOutput, type OutputOptions } from './archive/options.ts';
import { addRestoreOptions, reportDamage, restore, type RestoreOptions } from './archive/restoring.ts';

export function registerBackup(program: Command, terminal: Terminal): void {
  addOutputOptions(program.command('backup'), terminal)
    .description(terminal.say('help-backup'))
    .action(async (options: OutputOptions) => {
      const result = await terminal.call('backup.create', readOutput(options, terminal));
      const { documents, keys, problems } = result;
      terminal.printResult(result, () => [terminal.say('backup-whole-done', { documents, keys })]);
      reportDamage(problems, 'backup-damaged', terminal);
    });

  addRestoreOptions(program.command('restore'), terminal)
    .description(terminal.say('help-restore'))
    .action((path: string, options: RestoreOptions) => {
      const file = terminal.file(path);
      return restore('backup.restore', { file, driversFrom: file }, options, terminal);
    });

  addConfirmation(program.command('repair'), terminal)
    .description(terminal.say('help-repair'))
    .action((options: ConfirmationOptions) => repair(options, terminal));
}

async function repair(options: ConfirmationOptions, terminal: Terminal): Promise<void> {
  const isRepairable = (one: Damage): boolean => one.isRepairable;
  let result: Result<'backup.repair'> = await terminal.call('backup.findDamage', {});
  terminal.inform(result.damage.map(({ remedy }) => terminal.translate(remedy)));
  if (result.damage.some(isRepairable)) {
    await confirm(terminal.say('prompt-repair'), options);
    result = await terminal.call('backup.repair', {});
  }
  const { damage, setAside } = result;
  terminal.printResult(result, () => [
    ...(damage.length === 0 ? [terminal.say('line-repair-none')] : []),
    ...(setAside ? [terminal.say('set-aside', { path: setAside })] : []),
  ]);
  if (!damage.every(isRepairable)) process.exitCode = ExitCode.invalid;
}
