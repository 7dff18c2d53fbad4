import type { Handlers } from '../context.ts';
import { represents } from './judge.ts';
import {
  describeKept,
  forgetPower,
  keepPower,
  keptNumbered,
  readKeptPowers,
  readPowerFiles,
} from './kept.ts';
import { partyOf } from './parties.ts';

export const handlers: Handlers<'powers'> = {
  'powers.list': ({ signer }, { home, now }) =>
    readKeptPowers(home)
      .filter(({ power }) => !signer || represents(partyOf({ name: '', ...signer }), power))
      .map((kept) => describeKept(kept, now()))
      .sort((one, other) => other.until.localeCompare(one.until)),

  async 'powers.add'(input, { home, files, signal, now }) {
    const powers = await readPowerFiles(input.files.map(files.pathOf), { signal });
    for (const power of powers) await keepPower(home, power);
    return powers.map((kept) => describeKept(kept, now()));
  },

  'powers.remove'({ number }, { home }) {
    forgetPower(home, keptNumbered(readKeptPowers(home), number));
    return null;
  },
};
