// What the user can sign with, kept current as tokens come and go.
import type { Failure } from '../../electron/api/errors.ts';
import type { Identity, TokenView } from '../../electron/api/key.ts';
import { call } from '../bridge/engine.ts';
import { watchContainers, watchDevices } from './devices.ts';
import { placeId } from './places.ts';
import { noteError } from './recent-errors.ts';

class Identities {
  /** `undefined` until the first answer. */
  all = $state.raw<Identity[]>();
  error = $state.raw<Failure>();
  /** Those that are plugged in, with certificates or without. */
  tokens = $state.raw<TokenView[]>([]);
  #lastAsked = 0;

  /** Call this after adding or deleting a key or a certificate. */
  async refresh(): Promise<void> {
    const asked = ++this.#lastAsked;
    try {
      const { identities } = await call('keys.identities', {});
      if (asked !== this.#lastAsked) return;
      this.all = identities;
      this.error = undefined;
    } catch (error) {
      if (asked !== this.#lastAsked) return;
      this.all ??= [];
      this.error = noteError(error);
    }
  }

  /** Follows tokens and drives until the function that it gives is called. Fit for `onMount`. */
  watch(): () => void {
    void this.refresh();
    const stopContainers = watchContainers(() => void this.refresh());
    const stopDevices = watchDevices(({ tokens }) => {
      this.tokens = tokens;
      void this.refresh();
    });
    return () => {
      stopContainers();
      stopDevices();
    };
  }
}

export const identities = new Identities();

/** One certificate may be on two tokens, so the place is part of it. */
export function identityId(identity: Identity): string {
  return `${identity.certificate.fingerprint} ${placeId(identity)}`;
}
