import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { MESSAGE_ENCODINGS, type Converted, type EncryptInput } from '../../api/commands/messages.ts';
import { confirm } from '../confirmation.ts';
import { readCriteria, type CriteriaOptions } from '../criteria-options.ts';
import {
  addKeyOptions,
  addPinOptions,
  optionalTokenRef,
  readKeyUse,
  readTokenPin,
  type KeyOptions,
  type PinOptions,
} from '../key-option.ts';
import { collect } from '../option-values.ts';
import { addSavingCommand, readSaving, type SavingOptions } from '../saving-options.ts';
import { exitCodeOf, worstExitCode, type Terminal } from '../terminal.ts';

interface EncryptOptions
  extends CriteriaOptions, PinOptions, SavingOptions, Pick<EncryptInput, 'cipher' | 'oaep' | 'encoding'> {
  to: string[];
  onToken?: string;
  yes?: boolean;
}

interface DecryptOptions extends KeyOptions, SavingOptions {
  originator?: string[];
}

export function registerEncryption(program: Command, terminal: Terminal): void {
  const encrypting = addSavingCommand(program, terminal, 'encrypt', '<FILE...>')
    .requiredOption('--to <CERT...>', terminal.say('help-encrypt-to'))
    .option('--out-dir <DIR>', terminal.say('help-messages-out-dir'))
    .option('--cipher <NAME>', terminal.say('help-encrypt-cipher'))
    .option('--oaep', terminal.say('help-encrypt-oaep'))
    .addOption(
      new Option('--encoding <ENCODING>', terminal.say('help-encrypt-encoding')).choices(MESSAGE_ENCODINGS),
    )
    .option('--trust <FILE>', terminal.say('help-verify-trust'), collect)
    .option('--crl <FILE>', terminal.say('help-verify-crl'), collect)
    .option('--offline', terminal.say('help-verify-offline'))
    .option('-y, --yes', terminal.say('help-yes'))
    .option('--on-token <URI>', terminal.say('help-encrypt-on-token'));
  addPinOptions(encrypting, terminal).action((paths: string[], options: EncryptOptions) =>
    encrypt(paths, options, terminal),
  );

  addKeyOptions(addSavingCommand(program, terminal, 'decrypt', '<FILE...>'), terminal)
    .option('--out-dir <DIR>', terminal.say('help-messages-out-dir'))
    .option('--originator <FILE>', terminal.say('help-decrypt-originator'), collect)
    .action((paths: string[], options: DecryptOptions) => decrypt(paths, options, terminal));
}

async function encrypt(paths: string[], options: EncryptOptions, terminal: Terminal): Promise<void> {
  const certificates: string[] = [];
  for (const which of options.to) certificates.push(...(await readRecipients(which, terminal)));
  const { trust, crls, offline } = readCriteria(options, terminal);
  const audience = { recipients: certificates, trust, crls, offline };
  const { recipients } = await terminal.call('messages.recipients', audience);
  const warnings = recipients.flatMap((one) => one.warnings);
  for (const warning of warnings) terminal.complain(warning);
  if (warnings.length > 0 && process.stdin.isTTY) await confirm(terminal.say('prompt-encrypt'), options);

  const { cipher, oaep, encoding } = options;
  const onToken = optionalTokenRef(terminal, options.onToken);
  const { files } = await terminal.call('messages.encrypt', {
    ...audience,
    ...readSaving(options, terminal),
    files: paths.map(terminal.file),
    cipher,
    oaep,
    encoding,
    onToken,
    pin: await readTokenPin(terminal, onToken, options),
  });
  report({ files, recipients }, 'line-encrypted', terminal);
}

/** In a file, the authorities that come with the people are not recipients. */
async function readRecipients(which: string, terminal: Terminal): Promise<string[]> {
  if (!existsSync(which) && !/\.(cer|crt|pem|der|p7b)$/i.test(which)) {
    return [(await terminal.call('certificates.find', { which })).certificate.der];
  }
  const { certificates } = await terminal.call('certificates.read', { file: terminal.file(which) });
  const people = certificates.filter(({ authority }) => !authority);
  return (people.length > 0 ? people : certificates.slice(0, 1)).map(({ der }) => der);
}

async function decrypt(paths: string[], options: DecryptOptions, terminal: Terminal): Promise<void> {
  const result = await terminal.call('messages.decrypt', {
    ...(await readKeyUse(terminal, options)),
    ...readSaving(options, terminal),
    files: paths.map(terminal.file),
    originators: options.originator?.map(terminal.file),
  });
  report(result, 'line-decrypted', terminal);
}

function report<Result extends { files: Converted[] }>(
  result: Result,
  line: 'line-encrypted' | 'line-decrypted',
  terminal: Terminal,
): void {
  const { files } = result;
  for (const { file, error } of files) if (error) terminal.complain(error, terminal.pathOf(file));
  terminal.printResult(result, () =>
    files.flatMap(({ output, cipher = '' }) =>
      output ? terminal.say(line, { path: terminal.pathOf(output), cipher }) : [],
    ),
  );
  process.exitCode = worstExitCode(files.flatMap(({ error }) => (error ? exitCodeOf(error) : [])));
}
