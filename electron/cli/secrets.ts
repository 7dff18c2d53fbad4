// PINs and passwords come from the environment, a file or a hidden prompt: never from the command line.
import { failure, type Failure } from '../api/errors.ts';
import { readSmallFile } from '../engine/io/source.ts';
import { decodeText } from '../engine/io/text.ts';
import type { Terminal } from './terminal.ts';

export interface SecretSources {
  variable: string;
  file?: string;
  prompt: string;
}

export function readPin(terminal: Terminal, options: { pinFile?: string }): Promise<string> {
  return readSecret(terminal, {
    variable: 'PECHAT_PIN',
    file: options.pinFile,
    prompt: terminal.say('prompt-pin'),
  });
}

export async function readSecret(
  terminal: Terminal,
  { variable, file, prompt }: SecretSources,
): Promise<string> {
  const given = terminal.env[variable];
  if (given !== undefined) return given;
  if (file !== undefined) return readSecretFile(file);
  if (!process.stdin.isTTY) throw failure('secret-needed');
  return promptHidden(prompt);
}

/** The secret is the file's first line. */
export function readSecretFile(path: string): string {
  const [line = ''] = decodeText(readSmallFile(path)).split(/\r\n?|\n/, 1);
  return line;
}

/** Asks only a person, and only if one of the files was refused for want of it. */
export async function askForPdfPassword(
  terminal: Terminal,
  files: { error?: Failure }[],
): Promise<string | undefined> {
  const isNeeded = files.some(({ error }) => error?.code === 'pdf-password-needed');
  return isNeeded && process.stdin.isTTY ? promptHidden(terminal.say('prompt-pdf-password')) : undefined;
}

export async function promptHidden(prompt: string): Promise<string> {
  const { createInterface } = await import('node:readline');
  // With no output stream the line is edited as usual, but nothing is echoed.
  const lines = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(prompt);
  try {
    for await (const line of lines) return line;
    throw failure('cancelled');
  } finally {
    lines.close();
    process.stderr.write('\n');
  }
}
