// What a file is, and the document inside it if it is a signed message. Unlike `peel`, this checks nothing,
// decrypts nothing and refuses nothing: a damaged file is filed too.
import { unlessRefused } from '../../../../api/errors.ts';
import { contentTypeOf } from '../../../cms/content-info.ts';
import { isEnvelope } from '../../../cms/enveloped/envelope.ts';
import { ContentType } from '../../../cms/oids.ts';
import { readSignedData } from '../../../cms/signed-data.ts';
import { base64Source } from '../../../io/base64.ts';
import type { ByteSource } from '../../../io/source.ts';
import { isInBase64, readEntity, startsWithHeader } from '../../../smime/entity.ts';
import { innerName } from '../../messages/names.ts';
import { recognise, type Recognised } from '../../verify/recognise.ts';
import type { OfferedFile } from './bundles.ts';

/** Signed messages inside one another. */
const MAX_LAYERS = 8;

export type Layer = Pick<OfferedFile, 'name' | 'source'>;

/** A damaged file is just a file. */
export function kindOf(source: ByteSource): Recognised {
  return unlessRefused(() => recognise(source)) ?? { format: 'other' };
}

export function isEncrypted(source: ByteSource): boolean {
  const kind = kindOf(source);
  return 'ber' in kind && (unlessRefused(() => isEnvelope(contentTypeOf(kind.ber))) ?? false);
}

/** The file, and then each document that the one before it carries. */
export function layersOf(file: Layer): Layer[] {
  const layers = [file];
  for (const { name, source } of layers) {
    const inner = layers.length < MAX_LAYERS ? unlessRefused(() => carriedBy(source)) : undefined;
    if (inner) layers.push({ name: innerName(name).replace(/\.eml$/i, ''), source: inner });
  }
  return layers;
}

function carriedBy(source: ByteSource): ByteSource | undefined {
  const kind = kindOf(source);
  if (!('ber' in kind)) return undefined;
  const message = readSignedData(kind.ber);
  if (message.contentType === ContentType.timestampInfo) return undefined;
  if (kind.format === 'cms') return message.content;
  const part = kind.signedPart?.[0] ?? message.content;
  const entity = part && startsWithHeader(part) ? readEntity(part) : undefined;
  if (!entity) return part;
  if (isInBase64(entity)) return base64Source(entity.body);
  // The body of a letter means nothing without its headers.
  return /^(text|multipart)\//.test(entity.type) ? part : entity.body;
}
