// A signer's own powers of attorney, each with its signatures, byte for byte as the principal gave them.
import { hash } from 'node:crypto';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { KeptPower } from '../../../api/commands/powers.ts';
import { failure, isRefusal, noticeOf } from '../../../api/errors.ts';
import { selectPaths } from '../../containers/folders.ts';
import { pairSignatures } from '../../containers/pairing.ts';
import { RecordFolder } from '../../io/record-folder.ts';
import { readSmallFile, type Watch } from '../../io/source.ts';
import { dayOf, MAX_POWER_SIZE, termsOf } from './judge.ts';
import { readPower, type Power } from './power.ts';

const REMINDER_MS = 30 * 24 * 60 * 60 * 1000;

const StoredFile = v.object({ name: v.string(), base64: v.pipe(v.string(), v.base64()) });
/** The power comes first. */
const PowerRecord = v.object({ files: v.tupleWithRest([StoredFile], StoredFile) });
type PowerRecord = v.InferOutput<typeof PowerRecord>;

export interface PowerFiles extends PowerRecord {
  power: Power;
}

export function readKeptPowers(home: string): PowerFiles[] {
  return recordsIn(home).readAll(withPower);
}

/** One of the same number is replaced. */
export function keepPower(home: string, { power, files }: PowerFiles): Promise<void> {
  return recordsIn(home).write(hash('sha256', power.number), { files });
}

export function forgetPower(home: string, { power }: PowerFiles): void {
  recordsIn(home).remove(hash('sha256', power.number));
}

export function keptNumbered(kept: PowerFiles[], number: string): PowerFiles {
  const found = kept.find(({ power }) => power.number === number.trim().toLowerCase());
  if (!found) throw failure('power-not-kept', { number });
  return found;
}

/** Each path must be a power that has a signature beside it, or such a signature. */
export async function readPowerFiles(paths: string[], watch: Watch): Promise<PowerFiles[]> {
  if (paths.length === 0) return [];
  const selection = selectPaths(paths);
  const pairings = [...(await pairSignatures(selection, watch))].filter(
    ([, { documents }]) => documents.length === 1,
  );
  const signatures = Map.groupBy(pairings, ([, { documents }]) => resolve(documents[0]?.path ?? ''));
  const stored = ({ path, name }: { path: string; name: string }): PowerRecord['files'][0] => ({
    name,
    base64: readSmallFile(path, MAX_POWER_SIZE).toString('base64'),
  });
  const named = selection.entries.map(
    (file) => pairings.find(([one]) => one === file)?.[1].documents[0] ?? file,
  );
  return [...new Map(named.map((file) => [resolve(file.path), file]))].map(([path, file]) => {
    try {
      const own = (signatures.get(path) ?? []).map(([signature]) => stored(signature));
      const read = withPower({ files: [stored(file), ...own] });
      if (own.length === 0) throw failure('power-signature-absent');
      return read;
    } catch (error) {
      throw isRefusal(error) ? failure('file-unusable', { path, reason: noticeOf(error) }) : error;
    }
  });
}

export function describeKept({ power }: PowerFiles, now: Date): KeptPower {
  const endsSoon = power.until <= dayOf(new Date(now.getTime() + REMINDER_MS)) ? 'soon' : undefined;
  return { ...termsOf(power), expiry: power.until < dayOf(now) ? 'expired' : endsSoon };
}

function withPower({ files }: PowerRecord): PowerFiles {
  return { files, power: readPower(Buffer.from(files[0].base64, 'base64')) };
}

function recordsIn(home: string): RecordFolder<PowerRecord> {
  return new RecordFolder(join(home, 'powers'), { version: 1, schema: PowerRecord });
}
