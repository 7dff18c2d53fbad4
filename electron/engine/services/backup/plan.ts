// What restoring does to the data folder's files. It adds and replaces, and never removes: a key or a revocation
// that was made after the backup stays in force.
import { join } from 'node:path';
import * as v from 'valibot';
import type { Notice } from '../../../api/catalogue.ts';
import { unlessRefused } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { readSmallFile } from '../../io/source.ts';
import { readStored } from '../../io/stored-json.ts';
import { ownerName, readCertificate } from '../../pki/certificate.ts';
import type { Context } from '../context.ts';
import { hashOf } from './container.ts';
import { isKey, isRevocation, listData } from './data-folder.ts';

const LABELLED = { version: Infinity, schema: v.object({ label: v.string() }) };
const ANCHOR = /^trust\/[\da-f]+\.cer$/;

export interface FilePlan {
  added: string[];
  replaced: string[];
  consequences: Notice[];
}

/** `names` are the sound files that were unpacked to `folder`. */
export async function planFiles(folder: string, names: string[], context: Context): Promise<FilePlan> {
  const { home } = context;
  const present = new Set(listData(home));
  const added = names.filter((name) => !present.has(name));
  const replaced: string[] = [];
  for (const name of names.filter((one) => present.has(one))) {
    if ((await hashOf(join(folder, name), context)) !== (await hashOf(join(home, name), context)))
      replaced.push(name);
  }
  const later = [...present.difference(new Set(names))];
  const [keys, revocations] = [later.filter(isKey).length, later.filter(isRevocation).length];
  const labelOf = (name: string): string =>
    unlessRefused(() => readStored(join(folder, name), LABELLED))?.label ?? name;
  const ownerOf = (root: string, name: string): string =>
    unlessRefused(() => ownerName(readCertificate(readSmallFile(join(root, name))))) ?? name;
  // In a folder that is in use, what the backup adds may have been removed on purpose.
  const returning = present.size > 0 ? added : [];

  const consequences = [
    ...(replaced.length > 0 ? [notice('restore-replaces', { count: replaced.length })] : []),
    ...replaced.filter(isKey).map((name) => notice('restore-replaces-key', { label: labelOf(name) })),
    ...(keys > 0 ? [notice('restore-keeps-keys', { count: keys })] : []),
    ...(revocations > 0 ? [notice('restore-keeps-revocations', { count: revocations })] : []),
    ...later
      .filter((name) => ANCHOR.test(name))
      .map((name) => notice('restore-keeps-anchor', { name: ownerOf(home, name) })),
    ...returning.filter(isKey).map((name) => notice('restore-adds-key', { label: labelOf(name) })),
    ...returning
      .filter((name) => ANCHOR.test(name))
      .map((name) => notice('restore-adds-anchor', { name: ownerOf(folder, name) })),
  ];
  return { added, replaced, consequences };
}
