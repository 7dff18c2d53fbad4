// Who may talk to the loopback host: the one browser that opened the launch address.
import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { sameSecret } from '../engine/crypto/bytes.ts';

const COOKIE = 'pechat';

export class SessionCheck {
  readonly origin: string;
  /** A browser sends a cookie to every port of a host, so ours is tied to a path that no other server knows. */
  readonly base = `/${randomToken()}/`;
  readonly launchAddress: string;
  readonly #session = randomToken();
  #launchSecret: string | undefined = randomToken();

  constructor(port: number) {
    this.origin = `http://127.0.0.1:${port}`;
    this.launchAddress = `${this.origin}/launch?secret=${this.#launchSecret}`;
  }

  /** The Host check stops DNS rebinding, and the Origin check stops other sites' pages. */
  isOurs({ headers, method }: IncomingMessage): boolean {
    const origin = headers.origin ?? (method === 'GET' ? this.origin : undefined);
    return `http://${headers.host}` === this.origin && origin === this.origin;
  }

  /** Gives the cookie to set, the first time that the right secret is shown. */
  trade(secret: string): string | undefined {
    if (this.#launchSecret === undefined || !isSame(secret, this.#launchSecret)) return undefined;
    this.#launchSecret = undefined;
    return `${COOKIE}=${this.#session}; Path=${this.base}; HttpOnly; SameSite=Strict`;
  }

  hasCookie({ headers }: IncomingMessage): boolean {
    const cookies = headers.cookie?.split(/;\s*/) ?? [];
    return cookies.some((cookie) => isSame(cookie, `${COOKIE}=${this.#session}`));
  }
}

function randomToken(): string {
  return randomBytes(24).toString('base64url');
}

function isSame(given: string, secret: string): boolean {
  return sameSecret(Buffer.from(given), Buffer.from(secret));
}
