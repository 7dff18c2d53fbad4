// A ZIP file of signed documents, such as an export from a document exchange, is filed as those documents.
import { ignoreRefusal } from '../../../../api/errors.ts';
import type { Located, Opener } from '../../../containers/located.ts';
import { newZipAllowance, openZip } from '../../../containers/zip.ts';
import { openSigned } from '../../../formats/table.ts';
import type { Watch } from '../../../io/source.ts';
import { isReadable } from '../../../io/zip.ts';
import { bundlesIn } from './bundles.ts';

export type LocatedBundle = [Located, ...Located[]];

/**
 * Gives the bundles of a ZIP file's members, or the bundle itself. A ZIP file stays whole if it is signed itself,
 * if nothing in it is, or if it cannot be unpacked entirely.
 */
export async function unpackBundle(
  bundle: LocatedBundle,
  opener: Opener,
  watch: Watch,
  allowance = newZipAllowance(),
): Promise<LocatedBundle[]> {
  const [file, signature] = bundle;
  const zip = signature ? undefined : await openZip(file, opener, allowance).catch(ignoreRefusal);
  if (!zip?.entries.every(({ members }) => members.every(isReadable))) return [bundle];

  const bundles: LocatedBundle[] = [];
  for (const member of await bundlesIn(zip, watch))
    for (const one of await unpackBundle(member, opener, watch, allowance)) bundles.push(one);
  for (const one of bundles) {
    if (one[0].members.length > file.members.length + 1 || (await isSigned(one, opener, watch)))
      return bundles;
  }
  return [bundle];
}

async function isSigned([file, signature]: LocatedBundle, opener: Opener, watch: Watch): Promise<boolean> {
  if (signature) return true;
  async function hasSignatures(): Promise<boolean> {
    using source = opener.open(file);
    const opened = await openSigned(source);
    const read = await opened?.readSignatures({ watch: { signal: watch.signal } }).catch(ignoreRefusal);
    return read ? read.signatures.length > 0 : ((await opened?.mayBeSigned?.()) ?? false);
  }
  return (await hasSignatures().catch(ignoreRefusal)) ?? false;
}
