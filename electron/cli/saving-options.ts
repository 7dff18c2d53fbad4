// For the commands that turn one message into another file.
import type { Command } from 'commander';
import type { EncryptInput } from '../api/commands/messages.ts';
import type { Terminal } from './terminal.ts';

export interface SavingOptions {
  out?: string;
  outDir?: string;
  force?: boolean;
}

export function addSavingCommand(
  program: Command,
  terminal: Terminal,
  name: 'cosign' | 'countersign' | 'extract' | 'encrypt' | 'decrypt',
  argument: string,
): Command {
  return program
    .command(name)
    .description(terminal.say(`help-${name}`))
    .argument(argument)
    .option('--out <FILE>', terminal.say('help-extend-out'))
    .option('--force', terminal.say('help-force'));
}

export function readSaving(
  { out, outDir, force }: SavingOptions,
  terminal: Terminal,
): Pick<EncryptInput, 'out' | 'outDir' | 'replace'> {
  return { out: terminal.optionalFile(out), outDir: terminal.optionalFile(outDir), replace: force };
}
