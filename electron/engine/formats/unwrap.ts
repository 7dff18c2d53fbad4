// Takes the layers off a document, one by one.
import { failure } from '../../api/errors.ts';
import { expansionLimit } from '../cms/compressed.ts';
import type { ByteSource } from '../io/source.ts';
import type { Layer, SignedFile, UnwrapOptions } from './format.ts';
import { openSigned } from './table.ts';

/** Messages inside one another. */
export const MAX_LAYERS = 16;

/**
 * Gives each layer to `visit`, the outermost first. That answers with what to go on into, which is the layer's
 * content or its plaintext, or with `undefined` to stop. Ends at what holds nothing: a document, or a detached signature.
 */
export async function unwrapLayers(
  file: ByteSource,
  options: Omit<UnwrapOptions, 'limit'> & { limit?: number },
  visit: (layer: Layer, file: SignedFile) => ByteSource | undefined | Promise<ByteSource | undefined>,
): Promise<void> {
  // One allowance for all the layers, or each would multiply the last one's.
  const { limit = expansionLimit(file.size) } = options;
  let source: ByteSource | undefined = file;
  for (let depth = 0; source; depth++) {
    const opened = await openSigned(source);
    const layer = await opened?.unwrap?.({ ...options, limit });
    if (!opened || !layer) return;
    if (depth === MAX_LAYERS) throw failure('too-many-layers', { limit: MAX_LAYERS });
    source = await visit(layer, opened);
  }
}
