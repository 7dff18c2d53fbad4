import type { Command } from 'commander';
import type { Layer } from '../../api/commands/messages.ts';
import { isError } from '../../api/findings.ts';
import type { Finding } from '../../api/report.ts';
import { addCriteriaOptions, readCriteria, type CriteriaOptions } from '../criteria-options.ts';
import { addPinOptions, readKeyUse, type PinOptions } from '../key-option.ts';
import { collect } from '../option-values.ts';
import { addSavingCommand, readSaving, type SavingOptions } from '../saving-options.ts';
import { ExitCode, worstExitCode, type Terminal } from '../terminal.ts';
import { describeSignature } from '../verdict-text.ts';

interface ExtractOptions extends CriteriaOptions, PinOptions, SavingOptions {
  key?: string;
  originator?: string[];
  all?: boolean;
  signature?: string;
  evenIfInvalid?: boolean;
}

export function registerExtract(program: Command, terminal: Terminal): void {
  const extracting = addSavingCommand(program, terminal, 'extract', '<FILE>')
    .option('--out-dir <DIR>', terminal.say('help-extract-out-dir'))
    .option('--all', terminal.say('help-extract-all'))
    .option('--key <KEY>', terminal.say('help-extract-key'))
    .option('--originator <FILE>', terminal.say('help-decrypt-originator'), collect)
    .option('--signature <N>', terminal.say('help-extract-signature'))
    .option('--even-if-invalid', terminal.say('help-extract-invalid'));
  addCriteriaOptions(addPinOptions(extracting, terminal), terminal).action(
    (path: string, options: ExtractOptions) => extract(path, options, terminal),
  );
}

async function extract(path: string, options: ExtractOptions, terminal: Terminal): Promise<void> {
  const { key, pinFile, lastTry, signature } = options;
  const result = await terminal.call('messages.extract', {
    ...(key === undefined ? {} : await readKeyUse(terminal, { key, pinFile, lastTry })),
    ...readCriteria(options, terminal),
    ...readSaving(options, terminal),
    file: terminal.file(path),
    originators: options.originator?.map(terminal.file),
    pdfPassword: terminal.pdfPassword,
    all: options.all,
    signature: signature === undefined ? undefined : Number(signature),
    evenIfInvalid: options.evenIfInvalid,
  });
  const layers = result.layers.map((layer) => ({ ...layer, certificates: undefined }));
  terminal.printResult({ ...result, layers }, () => [
    ...result.layers.flatMap((layer) => describeLayer(layer, terminal)),
    ...(result.documents ?? [result.output]).map((one) =>
      terminal.say('line-extracted', { path: terminal.pathOf(one) }),
    ),
  ]);
  process.exitCode = worstExitCode(result.layers.map(exitCodeOfLayer));
}

function describeLayer(layer: Layer, terminal: Terminal): string[] {
  if (layer.kind === 'encrypted') return [terminal.say('layer-encrypted', { cipher: layer.cipher })];
  if (layer.kind !== 'signed') return [terminal.say(`layer-${layer.kind}`)];
  if (layer.signatures.length === 0) return [terminal.say('layer-no-signers')];
  return layer.signatures.flatMap((signature, index) =>
    describeSignature(signature, `${index + 1}.`, terminal),
  );
}

/** Whether the content is as it was signed. Whom to trust is the question of `verify`. */
function exitCodeOfLayer(layer: Layer): ExitCode {
  if (layer.kind !== 'signed') return ExitCode.done;
  if (layer.verdict === 'invalid') return ExitCode.invalid;
  const isAboutContent = ({ check, code }: Finding): boolean =>
    (check === 'content' || check === 'changes') && code !== 'text-around-document';
  const isDoubtful = layer.signatures.some(
    ({ intact, findings }) => !intact || findings.filter(isError).some(isAboutContent),
  );
  return isDoubtful || layer.signatures.length === 0 ? ExitCode.indeterminate : ExitCode.done;
}
