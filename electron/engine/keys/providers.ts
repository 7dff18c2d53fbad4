// The table of key providers, and looking through what they hold.
import { isFailure, toFailure, type Failure } from '../../api/errors.ts';
import type { KeyRef, TokenRef } from '../../api/key.ts';
import { containers } from './cryptopro/provider.ts';
import type { KeyEnvironment } from './environment.ts';
import { keyFiles } from './files/provider.ts';
import { tokenHolder, tokens } from './pkcs11/provider.ts';
import { takeInventory, whileOpen, type Inventory, type KeyHolder, type KeyProvider } from './provider.ts';
import { storedKeys } from './store/provider.ts';
import { SoftwareStore } from './store/software-store.ts';
import { systemKeys } from './system/provider.ts';

/** In the order in which they are searched: a later one is asked only if no earlier one has the name. */
const PROVIDERS: { [Kind in KeyRef['kind']]: KeyProvider<Extract<KeyRef, { kind: Kind }>> } = {
  stored: storedKeys,
  token: tokens,
  container: containers,
  system: systemKeys,
  file: keyFiles,
};

export function providerOf(ref: KeyRef): KeyProvider {
  return PROVIDERS[ref.kind];
}

export function holderOf(ref: KeyRef, environment: KeyEnvironment): Promise<KeyHolder> {
  return providerOf(ref).locate(ref, environment);
}

/** Where a command puts a new key or certificate: on the token that it names, or by default in the software store. */
export async function destinationOf(
  token: TokenRef | undefined,
  environment: KeyEnvironment,
): Promise<KeyHolder> {
  return token ? tokenHolder(token, environment) : new SoftwareStore(environment.home);
}

/** One token if it is named, and otherwise all that every provider shows without a PIN. */
export async function survey(
  { token, pin }: { token?: TokenRef; pin?: string },
  environment: KeyEnvironment,
): Promise<Inventory[]> {
  if (!token) {
    const surveys = Object.values(PROVIDERS).map((provider) => surveyProvider(provider, environment));
    return (await Promise.all(surveys)).flat();
  }
  const holder = await tokenHolder(token, environment);
  return [
    await (pin === undefined ? takeInventory(holder) : whileOpen(holder, pin, () => takeInventory(holder))),
  ];
}

/** Stops at the first provider that has an answer, because drivers are slow to start. */
export async function search<Found>(
  environment: KeyEnvironment,
  pick: (inventory: Inventory) => Found[],
): Promise<Found[]> {
  for (const provider of Object.values(PROVIDERS)) {
    const found = (await surveyProvider(provider, environment)).flatMap(pick);
    if (found.length > 0) return found;
  }
  return [];
}

export function problemsOf(inventories: Inventory[]): Failure[] {
  return inventories.flatMap(({ problems }) => problems);
}

/** A removable holder that fails has only `problems`. */
export async function surveyProvider(
  provider: KeyProvider,
  environment: KeyEnvironment,
): Promise<Inventory[]> {
  const holders = (await provider.discover?.(environment)) ?? [];
  return Promise.all(
    holders.map((holder) =>
      takeInventory(holder).catch((error: unknown) => {
        if (!provider.isRemovable || !isFailure(error)) throw error;
        return { holder, keys: [], certificates: [], problems: [toFailure(error)] };
      }),
    ),
  );
}
