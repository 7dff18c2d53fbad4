// What keeps signatures verifiable for years: validation data and document time-stamps (ETSI EN 319 142-1 §5.4).
import { hash } from 'node:crypto';
import { bufferSource, joinSources, type ByteSource } from '../../io/source.ts';
import type { PdfDocument } from '../document.ts';
import { STORE_KEYS, type ValidationData } from '../dss.ts';
import { checkRoomForSignature } from '../signatures.ts';
import { dictionary } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { Update } from '../writing/update.ts';
import { openForm } from './form.ts';
import { unusedFieldName } from './plan.ts';
import { signUpdate, type ValueSigner } from './signature-value.ts';
import { addSignatureField } from './widget.ts';

/** Gives the whole new file; the same one, if its store has all of this already. */
export function appendValidationData(document: PdfDocument, data: ValidationData): ByteSource {
  const update = new Update(document);
  const { base, catalog } = update;
  const store = base.dictionary(base.catalog.get('DSS'));
  if (!store) update.dictionaryAt(catalog).set('DSS', update.add(dictionary({ Type: 'DSS' })));

  let added = 0;
  for (const kind of ['certificates', 'crls', 'ocsp'] as const) {
    const [key] = STORE_KEYS[kind];
    const streams = base.array(store?.get(key)).flatMap((item) => base.stream(item) ?? []);
    const present = new Set(streams.map((stream) => unlessDamaged(() => hash('sha256', base.data(stream)))));
    for (const item of data[kind]) {
      if (present.has(hash('sha256', item))) continue;
      present.add(hash('sha256', item));
      update.arrayAt(catalog, 'DSS', key).push(update.addStream({}, item));
      added++;
    }
  }
  return added === 0 ? document.source : joinSources([document.source, bufferSource(update.finish().bytes)]);
}

/** Gives the whole new file. Even a document that is certified against all changes allows this one. */
export function appendDocumentTimestamp(document: PdfDocument, signer: ValueSigner): Promise<ByteSource> {
  checkRoomForSignature(document);
  const update = new Update(document);
  openForm(update);
  const entries = dictionary({ Type: 'DocTimeStamp', Filter: 'Adobe.PPKLite', SubFilter: 'ETSI.RFC3161' });
  const reference = update.add(entries);
  const name = unusedFieldName(update.base, 'Timestamp');
  addSignatureField(update, name, name).entries.set('V', reference);
  return signUpdate(update, { reference, entries }, signer);
}
