import type { Command } from 'commander';
import type { Devices } from '../../api/commands/tokens.ts';
import { failure } from '../../api/errors.ts';
import type { PinWarning, TokenRef, TokenView } from '../../api/key.ts';
import { columns } from '../columns.ts';
import {
  addPinOptions,
  askForPin,
  askWithWarning,
  promptOf,
  readNewSecret,
  readTokenRef,
  type PinOptions,
} from '../key-option.ts';
import type { Terminal } from '../terminal.ts';

interface Options extends PinOptions {
  token?: string;
}

export function registerToken(program: Command, terminal: Terminal): void {
  const group = program.command('token').description(terminal.say('help-token'));
  const verb = (name: 'list' | 'info' | 'change-pin' | 'unblock'): Command =>
    group
      .command(name)
      .description(terminal.say(`help-token-${name}`))
      .option('--token <URI>', terminal.say('help-token-uri'));
  const refOf = ({ token }: Options): TokenRef => (token === undefined ? {} : readTokenRef(terminal, token));

  verb('list').action(async (options: Options) => {
    printDevices(terminal, await terminal.call('tokens.list', { token: refOf(options) }));
  });

  verb('info').action(async (options: Options) => {
    const view = await terminal.call('tokens.info', { token: refOf(options) });
    terminal.printResult(view, () => describe(terminal, view));
    if (view.onlyStores) terminal.complain(failure('token-only-stores', { token: view.label }));
  });

  addPinOptions(verb('change-pin'), terminal).action(async (options: Options) => {
    const { view, token } = await pinDown(terminal, refOf(options));
    const pin = await askForPin(terminal, promptOf(view), options);
    await terminal.call('tokens.changePin', { token, pin, newPin: await readNewPin(terminal, view) });
    terminal.printResult({ token: view.ref }, () => [terminal.say('pin-changed', { token: view.label })]);
  });

  addPinOptions(verb('unblock'), terminal).action(async (options: Options) => {
    const { view, token } = await pinDown(terminal, refOf(options));
    if (view.adminPinWarning === 'locked') throw failure('admin-pin-locked', { token: view.label });
    // PECHAT_PIN is never taken here: the user's PIN would spend one of the administrator's tries.
    const isGiven = (terminal.env.PECHAT_ADMIN_PIN ?? options.pinFile) !== undefined;
    if (!isGiven && !view.pinPad && !process.stdin.isTTY)
      throw failure('admin-pin-needed', { token: view.label });
    const question = terminal.say('prompt-admin-pin', { token: view.label });
    const prompt = { ...promptOf(view), warning: view.adminPinWarning };
    const adminPin = await askWithWarning(terminal, prompt, {
      ...options,
      variable: 'PECHAT_ADMIN_PIN',
      question,
    });
    await terminal.call('tokens.unblock', { token, adminPin, newPin: await readNewPin(terminal, view) });
    terminal.printResult({ token: view.ref }, () => [terminal.say('pin-changed', { token: view.label })]);
  });

  group
    .command('add-driver <FILE>')
    .description(terminal.say('help-token-add-driver'))
    .action(async (path: string) => {
      printDevices(terminal, await terminal.call('tokens.addDriver', { driver: terminal.file(path) }));
    });

  group
    .command('remove-driver <FILE>')
    .description(terminal.say('help-token-remove-driver'))
    .action(async (path: string) => {
      terminal.printResult(await terminal.call('tokens.removeDriver', { path }), () => []);
    });
}

/** Names the token by its serial number, so that a PIN cannot go to another that is plugged in meanwhile. */
async function pinDown(terminal: Terminal, ref: TokenRef): Promise<{ view: TokenView; token: TokenRef }> {
  const view = await terminal.call('tokens.info', { token: ref });
  return { view, token: { ...ref, ...view.ref } };
}

async function readNewPin(terminal: Terminal, { pinPad }: TokenView): Promise<string | undefined> {
  return pinPad ? undefined : readNewSecret(terminal, terminal.say('prompt-new-pin'));
}

function printDevices(terminal: Terminal, devices: Devices): void {
  const row = (view: TokenView): string[] => [
    view.label,
    typeOf(terminal, view),
    view.uri,
    warning(terminal, view.pinWarning),
  ];
  terminal.printResult(devices, () => columns(devices.tokens.map(row)));
  for (const { error } of devices.drivers) if (error) terminal.complain(error);
  for (const { onlyStores, label } of devices.tokens)
    if (onlyStores) terminal.complain(failure('token-only-stores', { token: label }));
  if (devices.tokens.length === 0)
    terminal.complain(failure(devices.drivers.length > 0 ? 'token-none' : 'driver-none'));
}

function describe(terminal: Terminal, view: TokenView): string[] {
  const entry = view.pinPad ? terminal.say('token-pin-pad') : terminal.say('token-pin-size', view.pinLength);
  const rows = [
    [terminal.say('token-field-label'), view.label],
    [terminal.say('token-field-type'), typeOf(terminal, view)],
    [terminal.say('token-field-model'), view.model],
    [terminal.say('token-field-manufacturer'), view.manufacturer],
    [terminal.say('token-field-serial'), view.serial],
    ['PIN', [entry, warning(terminal, view.pinWarning)].filter(Boolean).join('. ')],
    [terminal.say('token-field-admin-pin'), warning(terminal, view.adminPinWarning)],
    [terminal.say('token-field-algorithms'), view.algorithms.join(', ')],
    [terminal.say('token-field-driver'), view.driver],
    ['URI', view.uri],
  ];
  return columns(rows.filter(([, value]) => value));
}

function typeOf(terminal: Terminal, { type }: TokenView): string {
  return terminal.say(`token-type-${type}`);
}

function warning(terminal: Terminal, kind: PinWarning | undefined): string {
  return kind ? terminal.say(`pin-warning-${kind}`) : '';
}
