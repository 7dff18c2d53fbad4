// Looks for ASCII text in a file of any size.
import { fleetingChunks, type ByteSource, type Watch } from './source.ts';

/** A match may be this long. */
const OVERLAP = 256;

/** Zero bytes are passed over, so the text is found in UTF-16 and UTF-32 too. */
export function includesText(source: ByteSource, pattern: RegExp, watch?: Watch): Promise<boolean> {
  return streamIncludesText(fleetingChunks(source, watch), pattern);
}

export async function streamIncludesText(chunks: AsyncIterable<Buffer>, pattern: RegExp): Promise<boolean> {
  let tail = '';
  for await (const chunk of chunks) {
    const text = tail + chunk.toString('latin1').replaceAll('\0', '');
    if (pattern.test(text)) return true;
    tail = text.slice(-OVERLAP);
  }
  return false;
}
