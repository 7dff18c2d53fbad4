// Picks the key and the certificate that the user means.
import { hash } from 'node:crypto';
import { failure, PechatError } from '../../api/errors.ts';
import type { KeyRef } from '../../api/key.ts';
import type { PublicKey } from '../crypto/public-key.ts';
import { readSmallFile } from '../io/source.ts';
import {
  distinct,
  isCurrent,
  isSelfIssued,
  ownerName,
  readCertificates,
  type Certificate,
} from '../pki/certificate.ts';
import { isSignedBy } from '../pki/signature.ts';
import type { KeyEnvironment } from './environment.ts';
import { certifies, type HeldKey, type Inventory, type KeyPurpose } from './provider.ts';

/** What tells one key of a holder from another. With none of it, every key fits. */
type KeyChoice = KeyRef | { id: string; fingerprint?: undefined };

const SHORTEST_PREFIX = 8;

export function fittingKeys(ref: KeyChoice, { keys }: Inventory): HeldKey[] {
  // A certificate's id need not be its key's, and before logging in only the certificate may be seen.
  const certified = keys.filter((key) =>
    key.certificates.some(({ fingerprint }) => fingerprint === ref.fingerprint),
  );
  if (certified.length > 0) return certified.slice(0, 1);
  const { id, label } = namesIn(ref);
  const isNamed = (key: HeldKey): boolean =>
    label === undefined || key.label === label || key.aliases.includes(label);
  return keys.filter((key) => (id === undefined || key.id === id) && isNamed(key));
}

export function selectKey(ref: KeyChoice, inventory: Inventory, purpose: KeyPurpose = 'signature'): HeldKey {
  const [key, ...others] = preferredKeys(fittingKeys(ref, inventory), purpose);
  if (!key) throw explainAbsence(ref, inventory);
  if (others.length > 0) throw ambiguity([key, ...others]);
  return key;
}

/** Of a holder's keys for different purposes: one that has a certificate, and then the one for `purpose`. */
export function preferredKeys(keys: HeldKey[], purpose: KeyPurpose): HeldKey[] {
  if (!keys.every((key) => key.purpose)) return keys;
  const rank = (key: HeldKey): number =>
    (key.certificates.length > 0 ? 2 : 0) + Number(key.purpose === purpose);
  const best = Math.max(...keys.map(rank));
  return keys.filter((key) => rank(key) === best);
}

export function ambiguity(keys: HeldKey[]): PechatError {
  return failure('key-ambiguous', { keys: keys.map(({ id, label }) => `${label} (${id})`).join(', ') });
}

export function namesIn(ref: KeyChoice): { id?: string; label?: string } {
  return { id: 'id' in ref ? ref.id : undefined, label: 'label' in ref ? ref.label : undefined };
}

function explainAbsence(ref: KeyChoice, { holder, problems }: Inventory): PechatError {
  const { id, label: key = id } = namesIn(ref);
  const problem = problems.find(({ params }) => key && String(params.path).endsWith(`${key}.json`));
  return problem ? new PechatError(problem) : holder.explainAbsence(key);
}

export function givenCertificates(
  ref: Pick<KeyRef, 'certificate'>,
  environment: KeyEnvironment,
): Certificate[] {
  return ref.certificate ? readCertificates(readSmallFile(environment.files.pathOf(ref.certificate))) : [];
}

/** One that was given in a file wins over the key's own, and must be for this key. */
export function selectCertificate(
  ref: KeyRef,
  key: { publicKey: PublicKey | undefined; certificates: Certificate[] },
  environment: KeyEnvironment,
): Certificate | undefined {
  const { publicKey } = key;
  const given = givenCertificates(ref, environment);
  const offered = given.length > 0 ? given : key.certificates;
  const fitting = publicKey ? offered.filter((one) => certifies(one, publicKey)) : leavesOf(offered);
  if (given[0] && fitting.length === 0)
    throw failure('certificate-not-of-key', { name: ownerName(given[0]) });
  if (ref.fingerprint === undefined) return byPreference(fitting, environment.now())[0];
  const named = fitting.find(({ fingerprint }) => fingerprint === ref.fingerprint);
  if (!named) throw failure('certificate-not-found', { which: ref.fingerprint });
  return named;
}

/** Those in force first, and of them the newest. */
export function byPreference(certificates: Certificate[], now: Date): Certificate[] {
  return certificates.toSorted(
    (one, other) =>
      Number(isCurrent(other, now)) - Number(isCurrent(one, now)) ||
      other.notBefore.getTime() - one.notBefore.getTime(),
  );
}

/** The certificates that issued none of the others. */
export function leavesOf(certificates: Certificate[]): Certificate[] {
  const all = distinct(certificates);
  return all.filter(
    (one) => !all.some((other) => other !== one && isIssuedBy(other, one) && !isSelfIssued(other)),
  );
}

/** Upwards, as far as `pool` goes. Whether the chain is to be trusted is the verifier's question. */
export function issuersOf(certificate: Certificate, pool: Certificate[], now: Date): Certificate[] {
  const chain: Certificate[] = [];
  const unused = new Set(byPreference(distinct(pool), now));
  for (let last = certificate; !isIssuedBy(last, last);) {
    const issuer = [...unused].find((candidate) => isIssuedBy(last, candidate));
    if (!issuer) break;
    unused.delete(issuer);
    chain.push((last = issuer));
  }
  return chain;
}

function isIssuedBy(certificate: Certificate, issuer: Certificate): boolean {
  return certificate.issuer.key === issuer.subject.key && isSignedBy(certificate.signed, issuer.spki);
}

/** Whether the user's words are one of the names, or the start of one of the hex values. */
export function answersTo(which: string, names: string[], hexValues: string[]): boolean {
  const plain = (text: string): string => text.normalize('NFC').trim().toLowerCase();
  // Windows puts an invisible mark in front of a thumbprint that is copied.
  const hex = plain(which).replace(/[\s:\p{Cf}]/gu, '');
  const isStart = (value: string): boolean => hex.length >= SHORTEST_PREFIX && value.startsWith(hex);
  return names.some((name) => plain(name) === plain(which)) || hexValues.some(isStart);
}

export function certificateAnswersTo(which: string, certificate: Certificate): boolean {
  return answersTo(
    which,
    [ownerName(certificate)],
    [certificate.fingerprint, hash('sha1', certificate.der, 'hex')],
  );
}
