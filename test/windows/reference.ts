// OpenSSL as the other party to what Pechat signs and decrypts on Windows.
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { openssl } from '../support/programs.ts';
import { Scratch } from '../support/scratch.ts';
import { pechatOnWindows } from './windows.ts';

export const TEXT = 'Договор № 1\r\n\x1a\n';

/** A folder with a document in it, whose name has a space and Cyrillic letters. */
export class Desk extends Scratch {
  readonly document = 'Договор 1.txt';
  env: NodeJS.ProcessEnv = {};
  #count = 0;

  constructor() {
    super();
    this.write(this.document, TEXT);
  }

  pechat(args: string[], env: NodeJS.ProcessEnv = {}) {
    return pechatOnWindows(this.folder, this.env)(args, env);
  }

  async succeed(args: string[], env: NodeJS.ProcessEnv = {}) {
    const outcome = await this.pechat(args, env);
    expect(outcome.status, outcome.stderr).toBe(0);
    return outcome.stdout;
  }

  /** OpenSSL must accept the signature, with no certificate but `root` beside those that it carries. */
  async expectToSign(key: string, root: string, env: NodeJS.ProcessEnv = {}) {
    await this.succeed(['sign', this.document, '--key', key, '--force'], env);
    await this.expectAccepted(`${this.document}.sig`, root);
  }

  async expectAccepted(signature: string, root: string) {
    const files = ['-in', signature, '-content', this.document, '-CAfile', root];
    const { stdout } = await openssl(
      ['cms', '-verify', '-binary', '-inform', 'DER', '-purpose', 'any', ...files],
      { cwd: this.folder },
    );
    expect(stdout).toBe(TEXT);
  }

  /** Gives the message's name. */
  async encrypt(certificate: string, options: string[]) {
    const message = `message-${++this.#count}.p7m`;
    const files = ['-in', this.document, '-out', message, '-recip', certificate];
    await openssl(['cms', '-encrypt', '-binary', '-outform', 'DER', ...files, ...options], {
      cwd: this.folder,
    });
    return message;
  }

  async expectToDecrypt(key: string, messages: string[], env: NodeJS.ProcessEnv = {}) {
    await this.succeed(['decrypt', ...messages, '--key', key], env);
    for (const message of messages)
      expect(readFileSync(this.path(message.replace(/\.p7m$/, '')), 'utf8')).toBe(TEXT);
  }
}
