// The one owner of a PKCS #11 module: it starts the driver, starts it again after a fault, and keeps
// track of its tokens.
import { isFailure } from '../../../api/errors.ts';
import { NativeError } from '../supervised/process.ts';
import { Driver } from './driver.ts';
import { explainLoadFailure } from './library-file.ts';
import { TokenFlag } from './constants.ts';
import { Token } from './token.ts';

export class ModuleOwner {
  readonly path: string;
  /** The last scan ran into its deadline. */
  silent = false;
  #driver: Driver | undefined;
  #tokens = new Map<string, Token>();
  #scan: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(path: string) {
    this.path = path;
  }

  /** As of the last scan. */
  get tokens(): Token[] {
    return [...this.#tokens.values()];
  }

  scan(): Promise<Token[]> {
    const tokens = this.#scan.then(() => this.#look());
    this.#scan = tokens.catch(() => {});
    return tokens;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#stop();
  }

  async #look(): Promise<Token[]> {
    if (this.#closed) return [];
    try {
      const driver = await this.#readyDriver();
      const present = new Map<string, Token>();
      for (const info of await driver.call('tokens', [])) {
        if (!(info.flags & TokenFlag.initialised)) continue;
        // Slot numbers change. A card with two PINs shows one serial number under two labels.
        const identity = `${info.serial}\n${info.label}`;
        const token = this.#tokens.get(identity) ?? new Token(driver, info);
        await token.refresh(info);
        present.set(identity, token);
      }
      this.#replaceTokens(present);
      this.silent = false;
      return this.tokens;
    } catch (error) {
      this.silent = isFailure(error, 'driver-silent');
      await this.#stop();
      throw error instanceof NativeError ? explainLoadFailure(this.path, error) : error;
    }
  }

  async #readyDriver(): Promise<Driver> {
    if (!this.#driver || this.#driver.ended) {
      this.#replaceTokens(new Map());
      this.#driver = new Driver(this.path);
      await this.#driver.call('load', [this.path]);
    } else if (this.#tokens.size === 0) {
      await this.#driver.call('restart', []);
    }
    return this.#driver;
  }

  #replaceTokens(present: Map<string, Token>): void {
    for (const [identity, token] of this.#tokens) if (!present.has(identity)) token.markRemoved();
    this.#tokens = present;
  }

  async #stop(): Promise<void> {
    this.#replaceTokens(new Map());
    await this.#driver?.close();
  }
}
