// Random access to bytes that are stored in some encoding, without holding them or writing them anywhere.
import { piecewiseSource, type ByteSource } from './source.ts';

/** Decodes the next piece, or gives `undefined` at the end. The same state must give the same piece. */
export type DecodeStep<State> = (state: State) => { bytes: Buffer; next: State } | undefined;

/** Up to here, the decoded bytes are simply kept. */
const KEEP_LIMIT = 4 * 1024 * 1024;

/** Decodes once to learn where each piece starts, and later again only the pieces that are read. */
export function decodedSource<State>(first: State, step: DecodeStep<State>): ByteSource & { last: State } {
  const pieces: { start: number; state: State; kept?: Buffer }[] = [];
  let size = 0;
  let state = first;
  for (let piece = step(state); piece; piece = step(state)) {
    const kept = size < KEEP_LIMIT ? piece.bytes : undefined;
    if (piece.bytes.length > 0) pieces.push({ start: size, state, kept });
    size += piece.bytes.length;
    state = piece.next;
  }

  let recent: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };

  function bytesFrom(offset: number): Buffer {
    if (offset < recent.start || offset >= recent.start + recent.bytes.length) {
      const piece = pieces.findLast(({ start }) => start <= offset);
      const bytes = piece && (piece.kept ?? step(piece.state)?.bytes);
      recent = { start: piece?.start ?? 0, bytes: bytes ?? Buffer.alloc(0) };
    }
    return recent.bytes.subarray(offset - recent.start);
  }

  return { ...piecewiseSource(size, bytesFrom), last: state };
}
