import type { Command } from 'commander';
import type { SignProfile } from '../../api/commands/sign.ts';
import { readKeyRef, type KeyOptions } from '../key-option.ts';
import { addSignOptions, readSignOptions, type SignFlags } from '../sign-options.ts';
import type { Terminal } from '../terminal.ts';

export function registerProfiles(program: Command, terminal: Terminal): void {
  const group = program.command('profile').description(terminal.say('help-profile'));
  const print = (profiles: SignProfile[]): void =>
    terminal.printResult({ profiles }, () => profiles.map(({ name }) => name));

  group
    .command('list')
    .description(terminal.say('help-profile-list'))
    .action(async () => print(await terminal.call('sign.profiles', {})));
  const save = group
    .command('save')
    .description(terminal.say('help-profile-save'))
    .argument('<NAME>')
    .option('--key <KEY>', terminal.say('help-key-option'))
    .option('--cert <FILE>', terminal.say('help-key-cert'));
  addSignOptions(save, terminal).action(async (name: string, flags: SignFlags & Partial<KeyOptions>) => {
    const key =
      flags.key === undefined ? undefined : await readKeyRef(terminal, { ...flags, key: flags.key });
    print(await terminal.call('sign.saveProfile', { name, key, ...readSignOptions(terminal, flags) }));
  });
  group
    .command('delete')
    .description(terminal.say('help-profile-delete'))
    .argument('<NAME>')
    .action(async (name: string) => print(await terminal.call('sign.deleteProfile', { name })));
}
