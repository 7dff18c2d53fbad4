import { Option, type Command } from 'commander';
import { EXTENDED_LEVELS, type ExtendInput } from '../../api/commands/extend.ts';
import { addCriteriaOptions, readCriteria, type CriteriaOptions } from '../criteria-options.ts';
import type { Terminal } from '../terminal.ts';
import { addTimestampOptions, readTimestampService, type TimestampOptions } from '../timestamp-options.ts';

interface Options extends TimestampOptions, CriteriaOptions {
  level: ExtendInput['level'];
  content?: string;
  out?: string;
  force?: boolean;
}

export function registerExtend(program: Command, terminal: Terminal): void {
  const command = program
    .command('extend')
    .description(terminal.say('help-extend'))
    .argument('<FILE>')
    .addOption(
      new Option('--level <LEVEL>', terminal.say('help-extend-level'))
        .choices(EXTENDED_LEVELS)
        .makeOptionMandatory(),
    );
  addTimestampOptions(command, terminal).option('--content <FILE>', terminal.say('help-verify-content'));
  addCriteriaOptions(command, terminal, ['trust', 'cert', 'crl'])
    .option('--out <FILE>', terminal.say('help-extend-out'))
    .option('--force', terminal.say('help-force'))
    .action((path: string, options: Options) => extend(path, options, terminal));
}

async function extend(path: string, options: Options, terminal: Terminal): Promise<void> {
  const result = await terminal.call('extend.run', {
    ...readTimestampService(options, terminal),
    ...readCriteria(options, terminal),
    file: terminal.file(path),
    level: options.level,
    pdfPassword: terminal.pdfPassword,
    content: terminal.optionalFile(options.content),
    out: terminal.optionalFile(options.out),
    replace: options.force,
  });
  terminal.printResult(result, () => [
    terminal.say('line-extended', { path: terminal.pathOf(result.output), level: result.level }),
  ]);
}
