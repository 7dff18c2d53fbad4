import { failure } from '../../../electron/api/errors.ts';
import type { TokenRef, TokenView } from '../../../electron/api/key.ts';
import { keyring } from '../keyring.svelte.ts';
import { withTokenPin } from './token-pin.ts';

export interface KeyOrder {
  algorithm: string;
  parameterSet?: string;
  token?: TokenRef;
  pin?: string;
}

/** Tokens that can take something new. */
export function writableTokens(): TokenView[] {
  return keyring.devices?.tokens.filter(({ readOnly }) => !readOnly) ?? [];
}

/** The choices for a key that is about to be generated. */
export class NewKey {
  token = $state.raw(writableTokens().find(({ algorithms }) => algorithms.length > 0));
  algorithm = $state('');
  parameterSet = $state<string>();
  /** For the software store. */
  password = $state('');

  /** The first that the place offers is taken if it lacks the preferred algorithm. */
  constructor(preferred = 'rsa2048') {
    this.algorithm = preferred;
  }

  /** Asks for the token's PIN if one is needed. */
  order<Result>(work: (order: KeyOrder) => Promise<Result>): Promise<Result> {
    const { algorithm, parameterSet, token } = this;
    if (token?.onlyStores) throw failure('token-only-stores', { token: token.label });
    return withTokenPin(token, (place) => work({ algorithm, parameterSet, pin: this.password, ...place }));
  }
}
