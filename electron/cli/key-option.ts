// `--key` in all its forms, `--token`, and asking for what opens them.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { failure } from '../api/errors.ts';
import { isContainerFile } from '../api/file-names.ts';
import type { KeyRef, KeyUse, PinPrompt, TokenRef, TokenView } from '../api/key.ts';
import { notice } from '../api/messages/index.ts';
import { isTokenUri, parseTokenUri } from '../api/token-uri.ts';
import { promptHidden, readPin, readSecret } from './secrets.ts';
import { printable, type Terminal } from './terminal.ts';

export interface PinOptions {
  pinFile?: string;
  lastTry?: boolean;
}

export interface KeyOptions extends PinOptions {
  key: string;
  cert?: string;
  hashOnToken?: boolean;
}

export const SYSTEM_PREFIX = 'system:';

export function addPinOptions(command: Command, terminal: Terminal): Command {
  return command
    .option('--pin-file <FILE>', terminal.say('help-pin-file'))
    .option('--last-try', terminal.say('help-last-try'));
}

export function addKeyOptions(command: Command, terminal: Terminal): Command {
  command
    .requiredOption('--key <KEY>', terminal.say('help-key-option'))
    .option('--cert <FILE>', terminal.say('help-key-cert'))
    .option('--hash-on-token', terminal.say('help-hash-on-token'));
  return addPinOptions(command, terminal);
}

/** With `token`, a name is looked for on that token alone. */
export async function readKeyRef(
  terminal: Terminal,
  { key, cert }: KeyOptions,
  token?: TokenRef,
): Promise<KeyRef> {
  const certificate = terminal.optionalFile(cert);
  if (isTokenUri(key)) {
    const { id, label } = parseTokenUri(key);
    return { kind: 'token', token: readTokenRef(terminal, key), id, label, certificate };
  }
  if (token) return { kind: 'token', token, label: key, certificate };
  if (key.startsWith(SYSTEM_PREFIX)) return { kind: 'system', id: readThumbprint(key), certificate };
  if (namesContainer(key)) return { kind: 'container', folder: terminal.file(key), certificate };
  if (existsSync(key) || /\.(p12|pfx|pem|key|p8|der)$/i.test(key))
    return { kind: 'file', file: terminal.file(key), certificate };
  const found = (await terminal.call('keys.find', { which: key })).key;
  return certificate ? { ...found, fingerprint: undefined, certificate } : found;
}

/** Windows shows a thumbprint with spaces, and puts an invisible mark in front of one that is copied. */
function readThumbprint(key: string): string {
  const text = key.slice(SYSTEM_PREFIX.length);
  const digits = text.replace(/[\s:\p{Cf}]/gu, '').toLowerCase();
  if (!/^[0-9a-f]{40}$/.test(digits)) throw failure('system-thumbprint-malformed', { text });
  return digits;
}

/** A folder, one of a container's files, or the path of a container whose drive is unplugged. */
export function namesContainer(key: string): boolean {
  if (!existsSync(key)) return basename(key) !== key && /\.\d{3}$/.test(basename(key));
  if (statSync(key).isDirectory()) return true;
  return isContainerFile(basename(key)) && existsSync(join(dirname(key), 'masks.key'));
}

/** Asks for the PIN only if one is needed. */
export async function readKeyUse(terminal: Terminal, options: KeyOptions): Promise<KeyUse> {
  const key = await readKeyRef(terminal, options);
  const pinFile = options.pinFile ?? pinSourceOf(options.key);
  return {
    key,
    ...(await readSecrets(terminal, key, { ...options, pinFile })),
    hashOnToken: options.hashOnToken,
  };
}

/** The file that a token's URI names for its PIN. */
export function pinSourceOf(key: string): string | undefined {
  return isTokenUri(key) ? parseTokenUri(key).pinSource : undefined;
}

export async function readSecrets(
  terminal: Terminal,
  key: KeyRef,
  options: PinOptions,
): Promise<Pick<KeyUse, 'pin' | 'signaturePin'>> {
  const pin = await askForPin(terminal, await terminal.call('keys.prompt', { key }), options);
  return { pin, signaturePin: await askForSignaturePin(terminal, key, pin) };
}

/** Takes a URI or a bare label. */
export function readTokenRef(terminal: Terminal, text: string): TokenRef {
  if (!isTokenUri(text)) return { label: text };
  const { token, modulePath } = parseTokenUri(text);
  return { ...token, driver: terminal.optionalFile(modulePath) };
}

/** For an option that may be absent. */
export function optionalTokenRef(terminal: Terminal, text: string | undefined): TokenRef | undefined {
  return text === undefined ? undefined : readTokenRef(terminal, text);
}

export function promptOf({ loggedIn, pinPad, label, serial, pinWarning }: TokenView): PinPrompt {
  return { need: loggedIn ? 'none' : pinPad ? 'pad' : 'pin', label: label || serial, warning: pinWarning };
}

/** The PIN of the token, if there is one. */
export async function readTokenPin(
  terminal: Terminal,
  token: TokenRef | undefined,
  options: PinOptions,
): Promise<string | undefined> {
  return token && askForPin(terminal, promptOf(await terminal.call('tokens.info', { token })), options);
}

export async function askForPin(
  terminal: Terminal,
  prompt: PinPrompt,
  options: PinOptions,
): Promise<string | undefined> {
  const { need, label } = prompt;
  const isGiven = (terminal.env.PECHAT_PIN ?? options.pinFile) !== undefined;
  if (need === 'none' || (need === 'dialog' && !isGiven)) return undefined;
  if (prompt.warning === 'locked') throw failure('pin-locked', { token: label });
  const question =
    need === 'password'
      ? terminal.say('prompt-key-password', { key: label })
      : terminal.say('prompt-token-pin', { token: label });
  return askWithWarning(terminal, prompt, { ...options, variable: 'PECHAT_PIN', question });
}

/** A script that loops with a wrong PIN must not be able to spend the last try. */
export async function askWithWarning(
  terminal: Terminal,
  { need, label, warning }: PinPrompt,
  { variable, question, pinFile, lastTry }: PinOptions & { variable: string; question: string },
): Promise<string | undefined> {
  const isTyped = need === 'pad' || (terminal.env[variable] ?? pinFile) === undefined;
  if (warning === 'final-try' && !isTyped && !lastTry) throw failure('pin-last-try', { token: label });
  if (warning) terminal.complain(notice(`pin-warning-${warning}`), label);
  if (need !== 'pad') return readSecret(terminal, { variable, file: pinFile, prompt: printable(question) });
  terminal.complain(notice('pin-on-pad', { token: label }));
  return undefined;
}

/** A PIN or password that is being set. It is typed twice, because a slip would lock the key away. */
export async function readNewSecret(terminal: Terminal, prompt: string): Promise<string | undefined> {
  if (terminal.env.PECHAT_NEW_PIN !== undefined || !process.stdin.isTTY) return terminal.env.PECHAT_NEW_PIN;
  const secret = await promptHidden(prompt);
  if (secret !== (await promptHidden(terminal.say('prompt-again')))) throw failure('secrets-differ');
  return secret;
}

/** For making a key: the token's PIN, or the password that a stored key will have. */
export async function readNewKeyPin(
  terminal: Terminal,
  token: TokenRef | undefined,
  options: PinOptions,
): Promise<string | undefined> {
  if (token) return readTokenPin(terminal, token, options);
  const isGiven =
    terminal.env.PECHAT_NEW_PIN === undefined && (terminal.env.PECHAT_PIN ?? options.pinFile) !== undefined;
  return isGiven ? readPin(terminal, options) : readNewSecret(terminal, terminal.say('prompt-new-password'));
}

async function askForSignaturePin(
  terminal: Terminal,
  key: KeyRef,
  pin: string | undefined,
): Promise<string | undefined> {
  const given = terminal.env.PECHAT_SIGNATURE_PIN;
  if (given !== undefined || key.kind !== 'token' || !process.stdin.isTTY) return given;
  const { signaturePin } = await terminal.call('keys.prompt', { key, pin });
  return signaturePin ? promptHidden(terminal.say('prompt-signature-pin')) : undefined;
}
