// Hashes the byte ranges of a PDF's signatures. All of them start with the same bytes, so those are
// hashed once, and the cost grows with the file and not with the file times its signatures.
import type { SignedContent } from '../../cms/signed-content.ts';
import type { DigestAlgorithm, Hasher } from '../../crypto/digests.ts';
import { fleetingChunks, sliceSource, type ByteSource, type Watch } from '../../io/source.ts';
import type { PdfSignature } from '../../pdf/signatures.ts';

export function rangeContents(
  file: ByteSource,
  signatures: PdfSignature[],
  watch?: Watch,
): (signature: PdfSignature) => SignedContent | undefined {
  const stops = [...new Set(signatures.map(sharedSize))].sort((one, other) => one - other);
  const states = new Map<DigestAlgorithm, Map<number, Hasher>>();

  async function feed(hasher: Hasher, source: ByteSource): Promise<Hasher> {
    for await (const chunk of fleetingChunks(source, watch)) hasher.update(chunk);
    return hasher;
  }

  async function stateAt(size: number, algorithm: DigestAlgorithm): Promise<Hasher> {
    const known = states.get(algorithm) ?? new Map<number, Hasher>();
    states.set(algorithm, known);
    const ready = known.get(size);
    if (ready) return ready.copy();
    let [reached, hasher] = [0, algorithm.create()];
    for (const stop of stops.filter((one) => one <= size)) {
      hasher = known.get(stop) ?? (await feed(hasher.copy(), sliceSource(file, reached, stop)));
      known.set(stop, hasher);
      reached = stop;
    }
    return hasher.copy();
  }

  return (signature) => {
    const source = signature.signedBytes;
    if (!source) return undefined;
    const size = sharedSize(signature);
    return {
      source,
      digest: async (algorithm) =>
        (await feed(await stateAt(size, algorithm), sliceSource(source, size))).digest(),
    };
  };
}

function sharedSize({ spans: [first] }: PdfSignature): number {
  return first?.start === 0 ? first.end : 0;
}
