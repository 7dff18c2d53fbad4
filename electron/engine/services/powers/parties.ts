// Whether a certificate, or a party of another power, is a party that a power of attorney names.
import type { Party } from './power.ts';

const PERSON = ['inn', 'snils'] as const;
const COMPANY = ['innLe', 'ogrn'] as const;

/** From a certificate's numbers. */
export function partyOf({ name, inn, snils, innLe, ogrn }: Party): Party {
  // Until 2021 a company's number was written in the person's field, behind two zeros.
  if (inn?.startsWith('00')) return { name, snils, innLe: innLe ?? inn.slice(2), ogrn };
  return { name, inn, snils, innLe, ogrn };
}

export function isPerson(party: Party): boolean {
  return PERSON.some((kind) => party[kind]);
}

/** An employee signs with a personal certificate, which names no company. */
export function isEmployee(party: Party): boolean {
  return isPerson(party) && !COMPANY.some((kind) => party[kind]);
}

/** For the person and the company that `named` has, some number must agree and none may differ. Names do not count. */
export function answersTo(party: Party, named: Party): boolean {
  const asked = [PERSON, COMPANY].filter((kinds) => kinds.some((kind) => named[kind]));
  return (
    asked.length > 0 &&
    asked.every((kinds) => {
      const shared = kinds.filter((kind) => named[kind] && party[kind]);
      return shared.length > 0 && shared.every((kind) => named[kind] === party[kind]);
    })
  );
}
