import type { Command } from 'commander';
import type { KeptPower } from '../../api/commands/powers.ts';
import { notice } from '../../api/messages/index.ts';
import { columns } from '../columns.ts';
import type { Terminal } from '../terminal.ts';

export function registerPowers(program: Command, terminal: Terminal): void {
  const power = program.command('power').description(terminal.say('help-power'));
  function print(powers: KeptPower[]): void {
    terminal.printResult({ powers }, () =>
      columns(powers.map((one) => [one.number, one.until, one.principal, one.representatives.join(', ')])),
    );
    for (const { expiry, number, until } of powers)
      if (expiry) terminal.complain(notice(`power-${expiry}`, { number, until }));
  }

  power
    .command('list')
    .description(terminal.say('help-power-list'))
    .action(async () => print(await terminal.call('powers.list', {})));
  power
    .command('add')
    .description(terminal.say('help-power-add'))
    .argument('<FILE...>')
    .action(async (paths: string[]) =>
      print(await terminal.call('powers.add', { files: paths.map(terminal.file) })),
    );
  power
    .command('remove')
    .description(terminal.say('help-power-remove'))
    .argument('<NUMBER>')
    .action(async (number: string) => {
      await terminal.call('powers.remove', { number });
      terminal.printResult({ removed: number }, () => []);
    });
}
