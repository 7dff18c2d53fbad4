// Relates documents to the archived powers of attorney under which they were signed, whichever is filed first.
import type { Notice } from '../../../../api/catalogue.ts';
import { isFailure, noticeOf, unlessRefused } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import { documentNamed, readDocument, signaturesOf } from '../../../archive/records.ts';
import { search } from '../../../archive/search/query.ts';
import { containerOf } from '../../../containers/container.ts';
import type { Context } from '../../context.ts';
import { MAX_POWER_SIZE, withPower, type SignedPower } from '../../powers/judge.ts';
import { isEmployee, partyOf } from '../../powers/parties.ts';
import { findArchivedPowers } from '../../verify/powers-archived.ts';
import { looksLikePower } from '../../verify/powers-beside.ts';
import { relate } from '../editing.ts';
import { archiveOf } from '../open.ts';
import { storedFiles, type Verifying } from '../reports.ts';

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
  async function relateBothWays(id: string): Promise<void> {
    for (const one of [id, ...(await recordsOfRepresentatives(id, context))]) await relateTo(one);
  }
  return (id) =>
    relateBothWays(id).then(
      () => [],
      (error: unknown) => {
        if (!isFailure(error) || error.code === 'cancelled') throw error;
        return [notice('power-not-related', { reason: noticeOf(error) })];
      },
    );
}

/** If the record is a power: the records that have the numbers of its representatives. */
async function recordsOfRepresentatives(id: string, context: Context): Promise<Set<string>> {
  const archive = archiveOf(context);
  const files = archive.read((db) =>
    documentNamed(db, id).implementations.map((one) => storedFiles(db, one)[0]),
  );
  const power = files.find((file) => {
    const { entries, opener } = containerOf([file]);
    return file.source.size <= MAX_POWER_SIZE && entries.some((entry) => looksLikePower(entry, opener));
  })?.source;
  if (!power) return new Set();

  const { readPower } = await import('../../powers/power.ts');
  const representatives = unlessRefused(() => readPower(power.read(0, power.size)).representatives) ?? [];
  const numbers = representatives.flatMap(({ inn, snils }) => [inn ?? [], snils ?? []].flat());
  return archive.read((db) => {
    const keys = numbers.flatMap((number) => [...search(db, { text: `${number} ` }, context.now()).keys]);
    return new Set(keys.map((key) => readDocument(db, key).id));
  });
}
