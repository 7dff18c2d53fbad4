import type { KeyRef, TokenRef } from '../../../api/key.ts';
import type { KeyEnvironment } from '../environment.ts';
import type { KeyProvider } from '../provider.ts';
import { answeringDrivers, findToken, scanDrivers, tokensOf } from './devices.ts';
import { TokenHolder } from './token-holder.ts';

export const tokens: KeyProvider<Extract<KeyRef, { kind: 'token' }>> = {
  isRemovable: true,
  async discover(environment) {
    const scans = await scanDrivers(answeringDrivers(environment), environment);
    return tokensOf(scans).map((token) => new TokenHolder(token, environment.home));
  },
  locate: ({ token }, environment) => tokenHolder(token, environment),
};

export async function tokenHolder(ref: TokenRef, environment: KeyEnvironment): Promise<TokenHolder> {
  return new TokenHolder(await findToken(ref, environment), environment.home);
}
