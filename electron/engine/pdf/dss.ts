// The document security store (ISO 32000-2 §12.8.4.3): what is needed to validate the signatures later.
import type { PdfDocument } from './document.ts';
import type { Revision } from './revision.ts';
import type { Stream } from './syntax/objects.ts';
import { unlessDamaged } from './syntax/scan.ts';

/** Each item is DER. `ocsp` holds whole OCSPResponse values. */
export interface ValidationData {
  certificates: Buffer[];
  crls: Buffer[];
  ocsp: Buffer[];
}

/** The keys in the store itself, and in its entries for single signatures. */
export const STORE_KEYS = {
  certificates: ['Certs', 'Cert'],
  crls: ['CRLs', 'CRL'],
  ocsp: ['OCSPs', 'OCSP'],
} as const;

/** With `size`, the store as it was when the file had that size. Damaged items are left out. */
export function readDss(document: PdfDocument, size = document.source.size): ValidationData {
  const revision = unlessDamaged(() => document.revisionAt(size));
  const read = (kind: keyof ValidationData): Buffer[] => {
    const streams = revision && unlessDamaged(() => storedItems(revision, kind));
    return (streams ?? []).flatMap((stream) => unlessDamaged(() => revision?.data(stream)) ?? []);
  };
  return { certificates: read('certificates'), crls: read('crls'), ocsp: read('ocsp') };
}

function storedItems(revision: Revision, kind: keyof ValidationData): Stream[] {
  const [storeKey, entryKey] = STORE_KEYS[kind];
  const store = revision.dictionary(revision.catalog.get('DSS'));
  const entries = [...(revision.dictionary(store?.get('VRI'))?.values() ?? [])];
  const lists = [store?.get(storeKey), ...entries.map((entry) => revision.dictionary(entry)?.get(entryKey))];
  const items = lists.flatMap((list) => revision.array(list));
  return [...new Set(items.flatMap((item) => revision.stream(item) ?? []))];
}
