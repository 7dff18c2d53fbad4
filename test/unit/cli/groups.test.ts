import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMAND_GROUPS } from '../../../electron/cli/commands/index.ts';
import { Terminal } from '../../../electron/cli/terminal.ts';

test.each(COMMAND_GROUPS)(
  'the group of $names.0 declares just the commands that it is listed for',
  async (group) => {
    const program = new Command();
    (await group.load())(program, new Terminal({}));
    expect(program.commands.map((command) => command.name())).toEqual(group.names);
  },
);
