// What files that the archive already has can still do for it: mend its copy, and bring a PDF's password.
import type { Notice } from '../../../../api/catalogue.ts';
import { notice } from '../../../../api/messages/index.ts';
import { lacksPassword } from '../../../../api/record-text.ts';
import { recordAmendment } from '../../../archive/amendment.ts';
import type { Transaction } from '../../../archive/archive.ts';
import type { Connection } from '../../../archive/connection.ts';
import { sha256Of } from '../../../archive/contents.ts';
import { addReport, type NewReport } from '../../../archive/implementations.ts';
import { findHarmed, mend, type Original } from '../../../archive/mending.ts';
import { filesOf, type StoredDocument } from '../../../archive/records.ts';
import { bufferSource, type Watch } from '../../../io/source.ts';

export async function wouldMend(db: Connection, files: Original[], watch: Watch): Promise<boolean> {
  for (const { sha256 } of files) if ((await findHarmed(db, sha256, watch)).length > 0) return true;
  return false;
}

/** Gives a word for each thing that it mended. */
export async function mendFrom(
  tx: Transaction,
  files: Original[],
  evidence: Buffer[],
  watch: Watch,
): Promise<Notice[]> {
  const originals: Original[] = [
    ...files,
    ...evidence.map((bytes) => ({ sha256: sha256Of(bytes), source: bufferSource(bytes) })),
  ];
  const notices: Notice[] = [];
  for (const original of originals) {
    const { name } = original;
    if (await mend(tx, original, watch))
      notices.push(name ? notice('intake-mended', { name }) : notice('intake-evidence-mended'));
  }
  return notices;
}

/** A PDF that was filed without its password has had no verdict, and its text has not been searched. */
export async function unlockKnown(
  tx: Transaction,
  document: StoredDocument,
  { files, report, text }: { files: Original[]; report: NewReport; text: string },
): Promise<StoredDocument> {
  const hashesOf = (some: { sha256: string }[]): string => some.map(({ sha256 }) => sha256).join();
  const locked = document.implementations.find(
    (one) => hashesOf(filesOf(one)) === hashesOf(files) && lacksPassword(one.reports.at(-1)?.error),
  );
  if (!locked || lacksPassword(report.report.error)) return document;
  await addReport(tx.db, document.key, locked.id, report);
  return recordAmendment(tx, { action: 'verified', before: document, text });
}
