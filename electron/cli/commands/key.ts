import { Option, type Command } from 'commander';
import { failure } from '../../api/errors.ts';
import type { KeyRef, KeyView, TokenRef } from '../../api/key.ts';
import { notice } from '../../api/messages/index.ts';
import { signsUntil } from '../../api/signer.ts';
import { formatTokenUri } from '../../api/token-uri.ts';
import { columns } from '../columns.ts';
import { addConfirmation, confirm, type ConfirmationOptions } from '../confirmation.ts';
import {
  addPinOptions,
  askForPin,
  namesContainer,
  optionalTokenRef,
  readKeyRef,
  readNewKeyPin,
  readNewSecret,
  readTokenPin,
  SYSTEM_PREFIX,
  type PinOptions,
} from '../key-option.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends PinOptions, ConfirmationOptions {
  token?: string;
  cert?: string;
  key?: string;
}

type Verb = 'list' | 'generate' | 'import' | 'export' | 'change-password' | 'delete' | 'practice';

export function registerKey(program: Command, terminal: Terminal): void {
  const group = program.command('key').description(terminal.say('help-key'));
  const verb = (name: Verb): Command =>
    addPinOptions(group.command(name).description(terminal.say(`help-key-${name}`)), terminal);
  const tokenOption = new Option('--token <URI>', terminal.say('help-token-uri'));
  const labelOption = (): Option => new Option('--label <TEXT>', terminal.say('help-key-label'));
  const tokenOf = ({ token }: Options): TokenRef | undefined => optionalTokenRef(terminal, token);
  const print = (key: KeyView, token?: TokenRef): void =>
    terminal.printResult(key, () => describe(terminal, [key], token));
  const newPassword = (): Promise<string | undefined> =>
    readNewSecret(terminal, terminal.say('prompt-new-password'));
  const pinOf = async (key: KeyRef, options: Options): Promise<string | undefined> =>
    askForPin(terminal, await terminal.call('keys.prompt', { key }), options);

  /** The key may be given as an argument or, as everywhere else, with `--key`. */
  const verbOnKey = <More>(
    name: Verb,
    act: (key: KeyRef, options: Options & More, given: string) => Promise<void>,
  ): Command =>
    verb(name)
      .argument('[KEY]', terminal.say('help-key-option'))
      .addOption(new Option('--key <KEY>').hideHelp())
      .action(async (argument: string | undefined, options: Options & More, command: Command) => {
        const key = argument ?? options.key ?? command.help({ error: true });
        await act(await readKeyRef(terminal, { key }, tokenOf(options)), options, key);
      });

  verb('list')
    .addOption(tokenOption)
    .option('--login', terminal.say('help-key-login'))
    .action(async (options: Options & { login?: boolean }) => {
      const token = tokenOf(options) ?? (options.login ? {} : undefined);
      const logsIn = options.login || (terminal.env.PECHAT_PIN ?? options.pinFile) !== undefined;
      const pin = logsIn ? await readTokenPin(terminal, token, options) : undefined;
      const result = await terminal.call('keys.list', { token, pin: pin ?? (logsIn ? '' : undefined) });
      terminal.printResult(result, () => describe(terminal, result.keys, token));
      for (const problem of result.problems) terminal.complain(problem);
      if (result.keys.length === 0) terminal.complain(notice('key-none'));
      for (const { expiry, certificate } of result.keys) {
        const params = certificate && { name: certificate.name, date: signsUntil(certificate) };
        if (expiry && params)
          terminal.complain(notice(expiry === 'soon' ? 'key-expires-soon' : 'key-expired', params));
      }
    });

  verb('generate')
    .requiredOption('--algorithm <NAME>', terminal.say('help-key-algorithm'))
    .option('--parameter-set <NAME>', terminal.say('help-key-parameter-set'))
    .addOption(labelOption().makeOptionMandatory())
    .addOption(tokenOption)
    .action(async (options: Options & { algorithm: string; parameterSet?: string; label: string }) => {
      const { algorithm, parameterSet, label } = options;
      const token = tokenOf(options);
      const pin = await readNewKeyPin(terminal, token, options);
      print(await terminal.call('keys.generate', { algorithm, parameterSet, label, token, pin }), token);
    });

  verb('import')
    .argument('<FILE>')
    .option('--cert <FILE>', terminal.say('help-key-cert'))
    .addOption(labelOption())
    .action(async (path: string, options: Options & { label?: string }) => {
      if (namesContainer(path)) throw failure('cryptopro-stays');
      const file = terminal.file(path);
      const certificate = terminal.optionalFile(options.cert);
      const pin = await pinOf({ kind: 'file', file }, options);
      const newPin = pin ? terminal.env.PECHAT_NEW_PIN : await readNewKeyPin(terminal, undefined, options);
      print(await terminal.call('keys.import', { file, certificate, label: options.label, pin, newPin }));
    });

  verbOnKey<{ out: string; force?: boolean }>('export', async (key, options) => {
    const pin = key.kind === 'stored' ? await pinOf(key, options) : undefined;
    const newPin =
      pin || key.kind !== 'stored'
        ? terminal.env.PECHAT_NEW_PIN
        : await readNewKeyPin(terminal, undefined, options);
    const out = terminal.file(options.out);
    await terminal.call('keys.export', { key, pin, newPin, out, replace: options.force });
    terminal.printResult({ out }, () => []);
  })
    .requiredOption('--out <FILE>', terminal.say('help-key-out'))
    .option('--force', terminal.say('help-force'));

  verbOnKey('change-password', async (key, options, given) => {
    const pin = key.kind === 'stored' ? await pinOf(key, options) : undefined;
    await terminal.call('keys.changePassword', { key, pin, newPin: (await newPassword()) ?? '' });
    terminal.printResult({ key }, () => [terminal.say('key-password-changed', { key: given })]);
  });

  const deletion = verbOnKey('delete', async (key, options, given) => {
    await confirm(terminal.say('ask-delete-key', { key: given }), options);
    await terminal.call('keys.delete', {
      key,
      pin: key.kind === 'token' ? await pinOf(key, options) : undefined,
    });
    terminal.printResult({ key }, () => [terminal.say('key-deleted', { key: given })]);
  });
  addConfirmation(deletion.addOption(tokenOption), terminal);

  group
    .command('add-container <FOLDER>')
    .description(terminal.say('help-key-add-container'))
    .action(async (path: string) => {
      const { keys } = await terminal.call('keys.addContainers', { files: [terminal.file(path)] });
      if (keys.length === 0) throw failure('cryptopro-not-container', { path });
      terminal.printResult({ keys }, () => describe(terminal, keys));
    });

  group
    .command('remove-container <FOLDER>')
    .description(terminal.say('help-key-remove-container'))
    .action(async (path: string) => {
      const folder = terminal.file(path);
      await terminal.call('keys.removeContainer', { folder });
      terminal.printResult({ folder }, () => []);
    });

  group
    .command('practice <NAME>')
    .description(terminal.say('help-key-practice'))
    .addOption(
      new Option('--algorithm <NAME>', terminal.say('help-key-practice-algorithm'))
        .choices(['rsa', 'gost'])
        .default('rsa'),
    )
    .action(async (name: string, { algorithm }: { algorithm: 'rsa' | 'gost' }) => {
      print(await terminal.call('keys.practice', { name, algorithm }));
    });
}

/** The last column is what `--key` takes. */
function describe(terminal: Terminal, keys: KeyView[], asked?: TokenRef): string[] {
  return columns(
    keys.map(({ id, label, algorithm, certificate, practice, provider, token }) => {
      const owner = certificate?.name ?? terminal.say('key-no-certificate');
      const query = asked?.driver && token ? `?module-path=${encodeURI(token.driver)}` : '';
      const prefix = provider === 'system' ? SYSTEM_PREFIX : '';
      const name = token ? formatTokenUri(token.ref, id ? { id } : { label }) + query : prefix + id;
      const revoked = certificate?.revoked && terminal.say('ca-revoked-on', certificate.revoked);
      const mark = practice ? terminal.say('key-practice') : revoked;
      return [label, algorithm, mark ? `${owner} (${mark})` : owner, name];
    }),
  );
}
