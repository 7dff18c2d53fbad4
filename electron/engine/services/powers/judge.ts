// Judges by what right a signature was made. It adds warnings and notes, and so never changes the signature's verdict.
import type { Notice } from '../../../api/catalogue.ts';
import { finding } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import type { PowerOfAttorney, PowerTerms } from '../../../api/power.ts';
import type { Finding, SignatureReport } from '../../../api/report.ts';
import { conclude } from '../../validation/conclusion.ts';
import { answersTo, isEmployee, isPerson, partyOf } from './parties.ts';
import type { Party, Power } from './power.ts';

export const MAX_POWER_SIZE = 4 * 1024 * 1024;
export const MAX_PASSINGS = 6;
/** Files that all claim one parent's number. */
const MAX_NAMESAKES = 3;
const MOSCOW_OFFSET_MS = 3 * 60 * 60 * 1000;

export interface SignedPower {
  power: Power;
  source: PowerOfAttorney['source'];
  signatures: SignatureReport[];
}

/** A contradiction makes a mismatch. Whatever is merely not shown leaves a power unconfirmed. */
interface Doubt {
  isContradiction: boolean;
  reason: Notice;
}

const contradiction = (reason: Notice): Doubt => ({ isContradiction: true, reason });
const gap = (reason: Notice): Doubt => ({ isContradiction: false, reason });

/** Of the powers that name the signer, the one that fares best counts. `at` is the moment of validation. */
export function withPower(signature: SignatureReport, powers: SignedPower[], at: Date): SignatureReport {
  if (signature.kind !== 'signature' || !signature.signer) return signature;
  const signer = partyOf(signature.signer);
  const own = powers.filter(({ power }) => represents(signer, power));
  const judged = (own.length > 0 ? own : enclosedFor(signer, powers)).map((signed) => ({
    signed,
    doubts: [...checkUse(signed.power, signature, signer, at), ...checkGrant(signed, powers, 0)],
  }));
  const [best] = judged.sort((one, other) => weightOf(one.doubts) - weightOf(other.doubts));
  if (!best) return signature;
  const powerOfAttorney = describe(best.signed, best.doubts);
  return conclude({ ...signature, powerOfAttorney }, findingsOn(powerOfAttorney, best.doubts));
}

export function represents(signer: Party, { representatives }: Power): boolean {
  return representatives.some((named) => answersTo(signer, named));
}

/** A power that lies beside an employee's signature is taken to be meant for it. A company or a grantor needs none. */
function enclosedFor(signer: Party, powers: SignedPower[]): SignedPower[] {
  const grants = ({ power }: SignedPower): boolean =>
    power.grantors.some(({ signers }) =>
      signers.some(({ name, inn, snils }) => answersTo(signer, { name, inn, snils })),
    );
  return isEmployee(signer) && !powers.some(grants) ? powers : [];
}

function checkUse(power: Power, signature: SignatureReport, signer: Party, at: Date): Doubt[] {
  const { from, until } = power;
  const latest = dayOf(signature.provenTime ?? at);
  const day = signature.claimedTime ? dayOf(signature.claimedTime) : undefined;
  const isOutside = latest < from || (day !== undefined && (day < from || day > until));
  return [
    !represents(signer, power) && contradiction(notice('power-other-signer')),
    isOutside && contradiction(notice('power-outside-term', { from, until })),
    // The signer's own clock can count against them, never for them.
    !isOutside && latest > until && gap(notice('power-ended', { until })),
    signature.verdict !== 'valid' && gap(notice('power-signer-unproven')),
    power.actJointly && gap(notice('power-joint')),
  ].filter((doubt) => doubt !== false);
}

/** `depth` is how many times over it has been passed on, on the way to the document's signer. */
function checkGrant(signed: SignedPower, powers: SignedPower[], depth: number): Doubt[] {
  const { power } = signed;
  const own = checkSignatures(signed);
  if (!power.isPassedOn) return own;
  const parents = depth < MAX_PASSINGS ? powers.filter((one) => one.power.number === power.parent) : [];
  const [best] = parents
    .slice(0, MAX_NAMESAKES)
    .map((parent) => [
      ...checkPassing(power, parent.power, depth + 1),
      ...checkGrant(parent, powers, depth + 1),
    ])
    .sort((one, other) => weightOf(one) - weightOf(other));
  return [...own, ...(best ?? [gap(notice('power-parent-missing', { number: power.parent ?? '?' }))])];
}

function checkSignatures({ power: { number, grantors }, signatures }: SignedPower): Doubt[] {
  if (signatures.length === 0) return [gap(notice('power-unsigned', { number }))];
  const named = grantors.map(({ signers }) => signers.filter(isPerson));
  if (named.length === 0 || named.some((signers) => signers.length === 0))
    return [gap(notice('power-grantor-unnamed', { number }))];
  const isSignedBy = (given: SignatureReport[]): boolean => {
    const hasSigned = (one: Party): boolean =>
      given.some(({ signer }) => signer && answersTo(partyOf(signer), one));
    return named.every((signers, index) =>
      grantors[index]?.signJointly ? signers.every(hasSigned) : signers.some(hasSigned),
    );
  };
  if (isSignedBy(signatures.filter(({ verdict }) => verdict === 'valid'))) return [];
  const sound = signatures.filter(({ verdict }) => verdict !== 'invalid');
  if (isSignedBy(sound) || sound.some(({ signer }) => !signer))
    return [gap(notice('power-signature-doubtful', { number }))];
  return [
    contradiction(
      notice(sound.length < signatures.length ? 'power-signature-bad' : 'power-other-grantor', { number }),
    ),
  ];
}

function checkPassing(power: Power, parent: Power, depth: number): Doubt[] {
  const { number } = parent;
  const isByRepresentative = power.grantors.every(({ signers }) =>
    signers.every((one) => represents(one, parent)),
  );
  const isSamePrincipal =
    power.principals.length > 0 &&
    power.principals.every((one) => parent.principals.some((first) => answersTo(one, first)));
  const codes = parent.powers.flatMap(({ code }) => code ?? []);
  const isWider =
    codes.length > 0 && power.powers.some(({ code }) => code !== undefined && !codes.includes(code));
  return [
    depth > parent.passings && contradiction(notice('power-not-passable', { number })),
    !(isByRepresentative && isSamePrincipal) && contradiction(notice('power-parent-differs', { number })),
    (power.from < parent.from || power.until > parent.until || isWider) &&
      contradiction(notice('power-exceeds-parent', { number })),
    parent.actJointly && gap(notice('power-joint')),
  ].filter((doubt) => doubt !== false);
}

/** Whether the document was signed, or claims to have been, on one of the power's days. */
export function isWithinTerm(
  { from, until }: Power,
  { claimedTime, provenTime }: SignatureReport,
  at: Date,
): boolean {
  const day = dayOf(claimedTime ?? provenTime ?? at);
  return from <= day && day <= until;
}

function weightOf(doubts: Doubt[]): number {
  return doubts.reduce((sum, { isContradiction }) => sum + (isContradiction ? 100 : 1), 0);
}

function describe({ power, source }: SignedPower, doubts: Doubt[]): PowerOfAttorney {
  const doubted = doubts.some(({ isContradiction }) => isContradiction) ? 'mismatch' : 'unconfirmed';
  return { status: doubts.length > 0 ? doubted : 'confirmed', ...termsOf(power), source };
}

export function termsOf({
  number,
  from,
  until,
  principals,
  powers,
  representatives,
  parent,
}: Power): PowerTerms {
  return {
    number,
    principal: principals.map(({ name }) => name).join(', '),
    powers: powers.map(({ text }) => text),
    representatives: representatives.map(({ name }) => name),
    from,
    until,
    passedOnFrom: parent,
  };
}

function findingsOn({ number, principal, powers }: PowerOfAttorney, doubts: Doubt[]): Finding[] {
  return [
    ...doubts.map(({ isContradiction, reason }) =>
      finding(isContradiction ? 'power-mismatch' : 'power-unconfirmed', { reason }),
    ),
    ...(doubts.length === 0 ? [finding('power-confirmed', { principal, powers: powers.join('; ') })] : []),
    finding('power-revocation-unchecked', { number }),
  ];
}

/** A power's days are Moscow's, so that the answer is the same on every computer. */
export function dayOf(moment: string | Date): string {
  return new Date(new Date(moment).getTime() + MOSCOW_OFFSET_MS).toISOString().slice(0, 10);
}
