// The document inside a signed message, as the archive knows it. This checks nothing, decrypts nothing and
// refuses nothing: a damaged file is filed too.
import { ignoreRefusal } from '../../../../api/errors.ts';
import type { NamedSource, SignedFile } from '../../../formats/format.ts';
import { innerName } from '../../../formats/names.ts';
import { openSigned } from '../../../formats/table.ts';
import { unwrapLayers } from '../../../formats/unwrap.ts';
import { base64Source } from '../../../io/base64.ts';
import type { ByteSource } from '../../../io/source.ts';
import { isInBase64, readEntity, startsWithHeader } from '../../../smime/entity.ts';

export interface Layers {
  /** The documents that the file carries, each inside the one before. */
  inner: NamedSource[];
  /** The innermost, or the file itself. */
  core: NamedSource;
  /** Whether the core is an encrypted message. */
  isEncrypted: boolean;
}

/** A damaged file is just a file. */
export function formatOf(source: ByteSource): Promise<SignedFile | undefined> {
  return openSigned(source).catch(ignoreRefusal);
}

export async function layersOf(file: NamedSource): Promise<Layers> {
  const layers: Layers = { inner: [], core: file, isEncrypted: false };
  using resources = new DisposableStack();
  await unwrapLayers(file.source, { resources }, (layer) => {
    layers.isEncrypted = layer.kind === 'encrypted';
    if (layer.kind !== 'signed' || layer.isPartial) return undefined;
    const source = layer.mail ? documentIn(layer.content) : layer.content;
    layers.core = { name: innerName(layers.core.name).replace(/\.eml$/i, ''), source };
    layers.inner.push(layers.core);
    return source;
  }).catch(ignoreRefusal);
  return layers;
}

function documentIn(part: ByteSource): ByteSource {
  const entity = startsWithHeader(part) ? readEntity(part) : undefined;
  if (!entity) return part;
  if (isInBase64(entity)) return base64Source(entity.body);
  // The body of a letter means nothing without its headers.
  return /^(text|multipart)\//.test(entity.type) ? part : entity.body;
}
