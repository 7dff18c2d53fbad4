import { Option, type Command } from 'commander';
import { collect } from '../option-values.ts';
import type { Terminal } from '../terminal.ts';

interface CopyFlags {
  trust?: string[];
  out?: string;
  force?: boolean;
  template?: 'russian' | 'international';
  offline?: boolean;
}

export function registerPrintCopy(program: Command, terminal: Terminal): void {
  program
    .command('print-copy')
    .description(terminal.say('help-print-copy'))
    .argument('<PDF>')
    .argument('[SIGNATURE...]')
    .addOption(
      new Option('--template <NAME>', terminal.say('help-sign-template')).choices([
        'russian',
        'international',
      ]),
    )
    .option('--trust <FILE>', terminal.say('help-sign-trust'), collect)
    .option('--offline', terminal.say('help-print-copy-offline'))
    .option('--out <FILE>', terminal.say('help-sign-out'))
    .option('--force', terminal.say('help-force'))
    .action(async (path: string, signatures: string[], flags: CopyFlags) => {
      const result = await terminal.call('sign.copy', {
        file: terminal.file(path),
        signatures: signatures.map(terminal.file),
        trust: flags.trust?.map(terminal.file),
        offline: flags.offline,
        template: flags.template,
        pdfPassword: terminal.pdfPassword,
        out: terminal.optionalFile(flags.out),
        replace: flags.force,
      });
      terminal.printResult(result, () => [terminal.pathOf(result.output)]);
    });
}
