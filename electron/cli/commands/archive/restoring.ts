// What `pechat restore` and `archive restore` share, and so do the two commands that back up.
import { Option, type Command } from 'commander';
import type { Problem } from '../../../api/commands/archive.ts';
import type { Input, Result } from '../../../api/contract.ts';
import { isFailure } from '../../../api/errors.ts';
import { describeRestored } from '../../../api/record-text.ts';
import { confirm } from '../../confirmation.ts';
import { ExitCode, type Terminal } from '../../terminal.ts';
import { describeProblem } from './custody.ts';

export interface RestoreOptions {
  yes?: boolean;
  acceptDamage?: boolean;
}

export function addRestoreOptions(command: Command, terminal: Terminal): Command {
  return command
    .argument('<FILE>')
    .option('-y, --yes', terminal.say('help-archive-restore-yes'))
    .addOption(new Option('--force').hideHelp().implies({ yes: true }))
    .option('--accept-damage', terminal.say('help-archive-accept-damage'));
}

/** Unless told to go ahead, says what restoring would do, and asks. */
export async function restore(
  name: 'backup.restore' | 'archive.restore',
  backup: Input<'backup.preview'>,
  { yes, acceptDamage }: RestoreOptions,
  terminal: Terminal,
): Promise<void> {
  const run = (confirmed?: boolean): Promise<Result<'backup.restore'>> =>
    terminal.call(name, { ...backup, acceptDamage, confirmed });
  const result = await run(yes).catch(async (error: unknown) => {
    if (!isFailure(error, 'restore-unconfirmed')) throw error;
    const { consequences } = await terminal.call('backup.preview', backup);
    terminal.inform(consequences.map((one) => terminal.translate(one)));
    if (!process.stdin.isTTY) throw error;
    await confirm(terminal.say('prompt-archive-restore'), {});
    return run(true);
  });
  terminal.printResult(result, () => [
    ...result.problems.map((problem) => describeProblem(problem, terminal)),
    ...[...result.consequences, ...describeRestored(result)].map((one) => terminal.translate(one)),
  ]);
}

/** For output that was written in spite of damage. */
export function reportDamage(
  problems: Problem[],
  summary: 'backup-damaged' | 'export-left-out',
  terminal: Terminal,
): void {
  if (problems.length === 0) return;
  terminal.inform([
    ...problems.map((problem) => describeProblem(problem, terminal)),
    terminal.say(summary, { count: problems.length }),
  ]);
  process.exitCode = ExitCode.invalid;
}
