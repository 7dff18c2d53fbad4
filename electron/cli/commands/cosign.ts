import { Option, type Command } from 'commander';
import { EXTENDED_LEVELS } from '../../api/commands/extend.ts';
import type { AddSignatureInput } from '../../api/commands/messages.ts';
import { addKeyOptions, readKeyUse, type KeyOptions } from '../key-option.ts';
import { collect } from '../option-values.ts';
import { addSavingCommand, readSaving, type SavingOptions } from '../saving-options.ts';
import type { Terminal } from '../terminal.ts';
import { addTimestampOptions, readTimestampService, type TimestampOptions } from '../timestamp-options.ts';

interface CosignOptions extends KeyOptions, TimestampOptions, SavingOptions {
  content?: string;
  level?: AddSignatureInput['level'];
  trust?: string[];
  signature?: string[];
}

export function registerCosign(program: Command, terminal: Terminal): void {
  for (const kind of ['cosign', 'countersign'] as const) {
    const command = addKeyOptions(addSavingCommand(program, terminal, kind, '<SIGNATURE>'), terminal)
      .option('--content <FILE>', terminal.say('help-verify-content'))
      .addOption(
        new Option('--level <LEVEL>', terminal.say('help-extend-level')).choices(['B', ...EXTENDED_LEVELS]),
      )
      .option('--trust <FILE>', terminal.say('help-verify-trust'), collect);
    if (kind === 'countersign')
      command.option('--signature <N>', terminal.say('help-countersign-signature'), collect);
    addTimestampOptions(command, terminal).action((path: string, options: CosignOptions) =>
      addSignature(kind, path, options, terminal),
    );
  }
}

async function addSignature(
  kind: 'cosign' | 'countersign',
  path: string,
  options: CosignOptions,
  terminal: Terminal,
): Promise<void> {
  const result = await terminal.call(`messages.${kind}`, {
    ...(await readKeyUse(terminal, options)),
    ...readTimestampService(options, terminal),
    ...readSaving(options, terminal),
    file: terminal.file(path),
    content: terminal.optionalFile(options.content),
    level: options.level,
    trust: options.trust?.map(terminal.file),
    signatures: options.signature?.map(Number),
  });
  for (const warning of result.warnings) terminal.complain(warning);
  terminal.printResult(result, () => [
    terminal.say(`line-${kind}ed`, { path: terminal.pathOf(result.output) }),
  ]);
}
