// One token while it stays plugged in: its session, and who is logged in to it.
import { createHmac, randomBytes } from 'node:crypto';
import { failure, isFailure } from '../../../api/errors.ts';
import { IDLE_MINUTES, type PinWarning } from '../../../api/key.ts';
import { TokenFlag, User } from './constants.ts';
import type { Driver } from './driver.ts';
import type { Calls, Handle, TokenInfo } from './module.ts';
import { explainReturnValue, hasReturnValue } from './return-values.ts';

const WARNINGS: [PinWarning, user: number, administrator: number][] = [
  ['locked', TokenFlag.pinLocked, TokenFlag.adminLocked],
  ['final-try', TokenFlag.pinFinalTry, TokenFlag.adminFinalTry],
  ['count-low', TokenFlag.pinCountLow, TokenFlag.adminCountLow],
  ['must-change', TokenFlag.pinMustChange, TokenFlag.adminMustChange],
];

interface Login {
  /** Tells whether a later caller has the same PIN, without keeping the PIN. */
  proof: string;
  /** The user asked to stay logged in. Otherwise the login ends with its last operation. */
  kept: boolean;
}

export class Token {
  readonly driver: Driver;
  info: TokenInfo;
  readonly #proofKey = randomBytes(32);
  #session: Handle | undefined;
  #login: Login | undefined;
  #operations = 0;
  #idleTimer: NodeJS.Timeout | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #removed = false;

  constructor(driver: Driver, info: TokenInfo) {
    this.driver = driver;
    this.info = info;
  }

  get name(): string {
    return this.info.label || this.info.serial;
  }

  /** Whether a new operation may go ahead without a PIN. */
  get loggedIn(): boolean {
    return !this.has('loginRequired') || (this.#login?.kept ?? false);
  }

  /** Whether private objects can be seen at this moment. */
  get unlocked(): boolean {
    return !this.has('loginRequired') || this.#login !== undefined;
  }

  get pinWarning(): PinWarning | undefined {
    return WARNINGS.find(([, flag]) => this.info.flags & flag)?.[0];
  }

  get adminPinWarning(): PinWarning | undefined {
    return WARNINGS.find(([, , flag]) => this.info.flags & flag)?.[0];
  }

  has(flag: keyof typeof TokenFlag): boolean {
    return (this.info.flags & TokenFlag[flag]) !== 0;
  }

  offers(mechanism: number): boolean {
    return this.info.mechanisms.includes(mechanism);
  }

  async call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<ReturnType<Calls[Name]>> {
    if (this.#removed) throw failure('token-removed', { token: this.name });
    const asksPerson = this.has('pinPad') && /^(login|setPin|initPin|sign|decrypt)$/.test(name);
    try {
      return await this.driver.call(name, args, { slow: asksPerson || name === 'generate' });
    } catch (error) {
      throw explainReturnValue(error, this.name, name);
    }
  }

  /** The session that is shared by all calls that finish in one step. */
  session(): Promise<Handle> {
    return this.#inTurn(() => this.#openSession());
  }

  /** For an operation that spans calls, or that a refused PIN would leave half begun. */
  async ownSession(): Promise<{ handle: Handle } & AsyncDisposable> {
    const handle = await this.call('openSession', this.info.slot, !this.has('writeProtected'));
    return { handle, [Symbol.asyncDispose]: () => this.call('closeSession', handle).catch(() => {}) };
  }

  /** Takes in a new look at the slot. The token may have been pulled out and put back since the last. */
  refresh(info: TokenInfo): Promise<void> {
    return this.#inTurn(async () => {
      this.info = info;
      const state = this.#session && (await this.call('sessionState', this.#session));
      if (state === 'closed') this.#session = undefined;
      if (state !== 'user') this.#login = undefined;
    });
  }

  markRemoved(): void {
    this.#removed = true;
    clearTimeout(this.#idleTimer);
  }

  /** The PIN is tried once. */
  async whileLoggedIn<Result>(pin: string | undefined, work: () => Promise<Result>): Promise<Result> {
    this.#operations++;
    clearTimeout(this.#idleTimer);
    try {
      await this.#inTurn(() => this.#logIn(pin));
      return await work();
    } finally {
      if (--this.#operations === 0) await this.#rest();
    }
  }

  stayLoggedIn(pin: string | undefined): Promise<void> {
    return this.whileLoggedIn(pin, async () => {
      if (this.#login) this.#login.kept = true;
    });
  }

  logOut(): Promise<void> {
    return this.#inTurn(() => this.#logOut());
  }

  changePin(pin: string | undefined, newPin: string | undefined): Promise<void> {
    const replacement = this.#checkNewPin(newPin);
    const change = async (): Promise<void> =>
      this.call('setPin', await this.session(), this.pinToSend(pin, 'pin-needed'), replacement);
    return this.whileLoggedIn(pin, change).catch((error: unknown) => {
      // C_Login may refuse an expired PIN, and C_SetPIN needs no login (PKCS #11 §5.5).
      if (isFailure(error, 'pin-expired')) return change();
      throw error;
    });
  }

  unblock(adminPin: string | undefined, newPin: string | undefined): Promise<void> {
    const replacement = this.#checkNewPin(newPin);
    const pin = this.pinToSend(adminPin, 'admin-pin-needed');
    return this.#inTurn(async () => {
      const session = await this.#openSession();
      await this.#logOut();
      await this.call('login', session, User.administrator, pin).catch((error: unknown) => {
        if (isFailure(error, 'pin-incorrect')) throw failure('admin-pin-incorrect', { token: this.name });
        throw isFailure(error, 'pin-locked') ? failure('admin-pin-locked', { token: this.name }) : error;
      });
      try {
        await this.call('initPin', session, replacement);
      } finally {
        await this.call('logout', session);
      }
    });
  }

  /** An empty PIN would waste a try, except that it asks a PIN pad to take over. */
  pinToSend(pin: string | undefined, missing: `${'' | 'admin-' | 'signature-' | 'new-'}pin-needed`): string {
    if (this.has('pinPad')) return '';
    if (!pin) throw failure(missing, { token: this.name });
    return pin;
  }

  #checkNewPin(newPin: string | undefined): string {
    const pin = this.pinToSend(newPin, 'new-pin-needed');
    const { min, max } = this.info.pinLength;
    const length = Buffer.byteLength(pin);
    if (pin && (length < min || (max >= min && max > 0 && length > max)))
      throw failure('pin-length', { token: this.name, min, max });
    return pin;
  }

  async #openSession(): Promise<Handle> {
    return (this.#session ??= await this.call('openSession', this.info.slot, !this.has('writeProtected')));
  }

  async #logIn(given: string | undefined): Promise<void> {
    if (!this.has('loginRequired') || (this.loggedIn && given === undefined)) return;
    if (this.has('pinLocked')) throw failure('pin-locked', { token: this.name });
    const pin = this.pinToSend(given, 'pin-needed');
    const proof = createHmac('sha256', this.#proofKey).update(pin).digest('hex');
    if (this.#login?.proof === proof) return;

    // A token that is logged in accepts any PIN, so another PIN is put to it afresh.
    await this.#logOut();
    const session = await this.#openSession();
    await this.call('login', session, User.user, pin).catch(async (error: unknown) => {
      if (!isFailure(error)) throw error;
      if (hasReturnValue(error, 'PIN_LEN_RANGE', 'PIN_INVALID'))
        throw failure('pin-incorrect', { token: this.name });
      if (!hasReturnValue(error, 'USER_ALREADY_LOGGED_IN')) throw error;
      await this.call('logout', session);
      await this.call('login', session, User.user, pin);
    });
    this.#login = { proof, kept: false };
  }

  async #logOut(): Promise<void> {
    if (!this.#login || !this.#session) return;
    this.#login = undefined;
    await this.call('logout', this.#session).catch(async (error: unknown) => {
      // A module that will not log out must not stay open.
      if (!isFailure(error, 'token-removed')) await this.driver.close();
    });
  }

  async #rest(): Promise<void> {
    const logOutIfUnused = (): Promise<void> =>
      this.#inTurn(async () => (this.#operations === 0 ? this.#logOut() : undefined));
    if (!this.#login?.kept) return logOutIfUnused();
    this.#idleTimer = setTimeout(() => void logOutIfUnused(), IDLE_MINUTES * 60_000).unref();
  }

  /** Changes of session and login never overlap. */
  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(step);
    this.#turn = result.catch(() => {});
    return result;
  }
}
