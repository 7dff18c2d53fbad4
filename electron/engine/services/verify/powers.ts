// Adds to each file's signatures what the powers of attorney beside it, or in the archive, say of them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isFailure, noticeOf } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding, InnerReport, SignatureReport } from '../../../api/report.ts';
import { keyOf } from '../../containers/located.ts';
import { conclude } from '../../validation/conclusion.ts';
import { isWithinTerm, represents, withPower, type SignedPower } from '../powers/judge.ts';
import { isEmployee, partyOf } from '../powers/parties.ts';
import type { Party } from '../powers/power.ts';
import type { Outcome } from './outcomes.ts';
import { placeOf, type Checking, type PowersBeside } from './powers-beside.ts';

/** Named here, since the archive's own module would load SQLite for every verification. */
const ARCHIVE_FILE = 'archive.sqlite';

export function powerJudge(
  beside: PowersBeside,
  home: string,
  checking: Checking,
): (outcome: Outcome) => Promise<Outcome> {
  const { at } = checking.validationContext;
  const lookUps = new Map<string, Promise<SignedPower[]>>();
  function archivedFor(signer: Party, atHand: SignedPower[]): Promise<SignedPower[]> {
    const key = JSON.stringify([signer, atHand.map(({ power }) => power.parent)]);
    const found =
      lookUps.get(key) ??
      import('./powers-archived.ts').then((module) =>
        module.findArchivedPowers(home, signer, atHand, checking),
      );
    lookUps.set(key, found);
    return found;
  }

  async function judge(
    signature: SignatureReport,
    atHand: SignedPower[],
    unread: Finding[],
  ): Promise<SignatureReport> {
    if (signature.kind !== 'signature' || !signature.signer) return signature;
    const signer = partyOf(signature.signer);
    let judged = withPower(signature, atHand, at);
    const remarks = [...unread];
    if (!isConfirmed(judged) && isEmployee(signer) && existsSync(join(home, ARCHIVE_FILE))) {
      try {
        // Nobody enclosed these, so one from another time is no mismatch.
        const archived = (await archivedFor(signer, atHand)).filter(
          ({ power }) => !represents(signer, power) || isWithinTerm(power, signature, at),
        );
        const all = [...atHand, ...archived];
        if (all.some(({ power }) => represents(signer, power))) judged = withPower(signature, all, at);
      } catch (error) {
        if (!isFailure(error)) throw error;
        remarks.push(finding('power-archive-unread', { reason: noticeOf(error) }));
      }
    }
    return isConfirmed(judged) || remarks.length === 0 ? judged : conclude(judged, remarks);
  }

  return async (outcome) => {
    const { located, content } = outcome;
    const places = new Set(beside.size > 0 ? [located, content?.located ?? located].map(placeOf) : []);
    const found = [...places].flatMap((place) => beside.get(place) ?? []);
    // The signature on a power is judged as part of that power.
    if (content && found.some(({ file }) => keyOf(file) === keyOf(content.located))) return outcome;

    const atHand = found.flatMap(({ signed }) => ('power' in signed ? signed : []));
    const unread = found.flatMap(({ file, signed }) =>
      'power' in signed ? [] : finding('power-unread', { name: file.name, reason: signed }),
    );
    return mapSignatures(outcome, (signature) => judge(signature, atHand, unread));
  };
}

/** A file's own signatures, and those inside its signed content. */
async function mapSignatures<Given extends Pick<InnerReport, 'signatures' | 'inner' | 'members'>>(
  report: Given,
  change: (signature: SignatureReport) => Promise<SignatureReport>,
): Promise<Given> {
  const changed = { ...report, signatures: await Array.fromAsync(report.signatures, change) };
  if (report.inner) changed.inner = await mapSignatures(report.inner, change);
  if (report.members)
    changed.members = await Array.fromAsync(report.members, (member) => mapSignatures(member, change));
  return changed;
}

function isConfirmed({ powerOfAttorney }: SignatureReport): boolean {
  return powerOfAttorney?.status === 'confirmed';
}
