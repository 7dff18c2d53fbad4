import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { COMMAND_GROUPS } from './commands/index.ts';
import type { Terminal } from './terminal.ts';
import { translatedHelp } from './usage.ts';

const WRITE_THE_ARCHIVE = ['archive', 'backup', 'restore'];

/** Declaring every command takes a short one a tenth of its time, so only `wanted` is, if it is one. */
export async function createProgram(terminal: Terminal, wanted = ''): Promise<Command> {
  const program = new Command('pechat')
    .description(terminal.say('help-pechat'))
    .version(manifest.version, '--version', terminal.say('help-version'))
    .helpOption('-h, --help', terminal.say('help-help'))
    .helpCommand(false)
    .enablePositionalOptions()
    .configureHelp(translatedHelp(terminal))
    // Its complaints come back as exceptions, and are told in the user's language.
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  const group = COMMAND_GROUPS.find(({ names }) => names.includes(wanted));
  for (const { load } of group ? [group] : COMMAND_GROUPS) (await load())(program, terminal);

  for (const command of withDescendants(program)) {
    // It is taken anywhere on the line.
    command.option('--json', terminal.say('help-json')).on('option:json', () => {
      terminal.json = true;
    });
    if (command.parent && command.commands.length > 0)
      command.helpCommand('help [command]', terminal.say('help-help'));
  }
  if (process.platform === 'win32')
    program.hook('preAction', async (_, command) =>
      (await import('./wildcards.ts')).expandFileArguments(command),
    );
  if (WRITE_THE_ARCHIVE.includes(wanted)) program.hook('preAction', () => warnOfHome(terminal));
  return program;
}

async function warnOfHome(terminal: Terminal): Promise<void> {
  for (const warning of await terminal.call('workstation.warnings', {})) terminal.complain(warning);
}

function withDescendants(command: Command): Command[] {
  return [command, ...command.commands.flatMap(withDescendants)];
}
