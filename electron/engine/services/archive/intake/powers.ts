// Relates newly filed documents to the archived powers of attorney under which they were signed.
import type { Notice } from '../../../../api/catalogue.ts';
import { isFailure, noticeOf } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import { documentNamed, signaturesOf } from '../../../archive/records.ts';
import type { Context } from '../../context.ts';
import { withPower, type SignedPower } from '../../powers/judge.ts';
import { isEmployee, partyOf } from '../../powers/parties.ts';
import { findArchivedPowers } from '../../verify/powers-archived.ts';
import { relate } from '../editing.ts';
import { archiveOf } from '../open.ts';
import type { Verifying } from '../reports.ts';

/** The power becomes an attachment of the document. That is filed whatever happens here, so a failure is a warning. */
export function powerRelater(verifying: Verifying, context: Context): (id: string) => Promise<Notice[]> {
  const bySigner = new Map<string, SignedPower[]>();
  async function relateTo(id: string): Promise<void> {
    const { implementations } = archiveOf(context).read((db) => documentNamed(db, id));
    for (const signature of implementations.flatMap(signaturesOf)) {
      const { signer } = signature;
      if (!signer || signature.intact !== true || !isEmployee(partyOf(signer))) continue;
      const checking = { validationContext: verifying.validationContext(), watch: verifying.watch };
      const powers =
        bySigner.get(signer.fingerprint) ??
        (await findArchivedPowers(context.home, partyOf(signer), [], checking));
      bySigner.set(signer.fingerprint, powers);

      const { status, source } = withPower(signature, powers, context.now()).powerOfAttorney ?? {};
      if (!source || !('documentId' in source) || status === 'mismatch') continue;
      const { relations } = archiveOf(context).read((db) => documentNamed(db, source.documentId));
      // A passed-on power is itself signed by an employee, but is no attachment of itself.
      if (source.documentId === id || relations.some((relation) => relation.id === id)) continue;
      await relate({ id: source.documentId, relation: { kind: 'attachment', id } }, context);
    }
  }
  return (id) =>
    relateTo(id).then(
      () => [],
      (error: unknown) => {
        if (!isFailure(error) || error.code === 'cancelled') throw error;
        return [notice('power-not-related', { reason: noticeOf(error) })];
      },
    );
}
