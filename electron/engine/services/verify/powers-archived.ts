// Finds a signer's powers of attorney in the archive, through its search index, and verifies them anew.
import { join } from 'node:path';
import { Archive, ARCHIVE_FILE } from '../../archive/archive.ts';
import { openContent } from '../../archive/contents.ts';
import { filesOf, readDocument } from '../../archive/records.ts';
import { search } from '../../archive/search/query.ts';
import { containerOf } from '../../containers/container.ts';
import type { NamedSource } from '../../formats/format.ts';
import { bufferSource } from '../../io/source.ts';
import { MAX_PASSINGS, MAX_POWER_SIZE, represents, type SignedPower } from '../powers/judge.ts';
import type { Party } from '../powers/power.ts';
import { looksLikePower, verifyPower, type Checking } from './powers-beside.ts';

/** Of the records that match, the latest filed. */
const MAX_RECORDS = 100;

/** With their parents, and the parents of those that are `atHand`. */
export async function findArchivedPowers(
  home: string,
  signer: Party,
  atHand: SignedPower[],
  checking: Checking,
): Promise<SignedPower[]> {
  using archive = new Archive(join(home, ARCHIVE_FILE));
  const found: SignedPower[] = [];
  const asked = new Set<string>();
  async function take(text: string, isWanted: (signed: SignedPower) => boolean): Promise<void> {
    if (asked.has(text)) return;
    asked.add(text);
    for (const { documentId, files } of recordsWith(archive, text, checking.validationContext.now)) {
      const { entries, opener } = containerOf(files);
      const [file, ...signatures] = entries;
      if (!file || !looksLikePower(file, opener)) continue;
      const jobs = signatures.map((one) => ({ file: one, documents: [file], pairedBy: 'user' as const }));
      const signed = await verifyPower(file, jobs, { ...checking, opener });
      if ('power' in signed && isWanted(signed)) found.push({ ...signed, source: { documentId } });
    }
  }

  const number = signer.inn ?? signer.snils?.replace(/(...)(...)(...)/, '$1-$2-$3 ');
  if (number) await take(number, ({ power }) => represents(signer, power));
  for (let depth = 0; depth < MAX_PASSINGS; depth++) {
    for (const parent of [...atHand, ...found].flatMap(({ power }) => power.parent ?? []))
      await take(parent, ({ power }) => power.number === parent);
  }
  return found;
}

function recordsWith(
  archive: Archive,
  text: string,
  now: Date,
): { documentId: string; files: NamedSource[] }[] {
  return archive.read((db) => {
    const keys = search(db, { text: `EMCHD ${text} ` }, now).keys.subarray(0, MAX_RECORDS);
    return [...keys].flatMap((key) => {
      const { id: documentId, implementations } = readDocument(db, key);
      const small = implementations
        .map(filesOf)
        .filter((files) => files.every(({ size }) => size <= MAX_POWER_SIZE));
      return small.map((files) => ({
        documentId,
        files: files.map(({ fileName: name, sha256, size }) => ({
          name,
          source: bufferSource(openContent(db, sha256, name).read(0, size)),
        })),
      }));
    });
  });
}
