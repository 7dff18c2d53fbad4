// Plaintext that has been checked, with random access, although it is neither held nor written anywhere.
import { hash } from 'node:crypto';
import { failure } from '../../../api/errors.ts';
import type { CipherSetup } from '../../crypto/ciphers.ts';
import { NO_BYTES, type Authentication } from '../../crypto/ciphers/content-cipher.ts';
import { bufferSource, chunks, piecewiseSource, type ByteSource, type Watch } from '../../io/source.ts';

export interface Ciphertext {
  setup: CipherSetup;
  source: ByteSource;
  authentication: Authentication;
}

/** Up to here the plaintext is simply kept. Beyond, it is decrypted again as it is read. */
const KEEP_LIMIT = 16 * 1024 * 1024;
const PIECE_SIZE = 256 * 1024;

/** What the first pass learnt of each piece of ciphertext, so that a later pass cannot be given another. */
type Pieces = { size: number; fingerprint?: string }[];

/** Gives `undefined` if the tag or the padding is wrong, and no plaintext before that is known. */
export async function checkPlaintext(
  ciphertext: Ciphertext,
  key: Buffer,
  watch?: Watch,
): Promise<ByteSource | undefined> {
  const { setup, source, authentication } = ciphertext;
  const isSmall = source.size <= KEEP_LIMIT;
  if (!isSmall && setup.tagSize === 0 && (setup.cbc || setup.blockSize === 1)) {
    const size = unpaddedSize(ciphertext, key);
    return size === undefined
      ? undefined
      : rewinding(size, () => decryptAgain(ciphertext, key, evenPieces(source.size)));
  }

  const decryptor = setup.decryptor(key, authentication);
  const kept: Buffer[] = [];
  const pieces: Pieces = [];
  let size = 0;
  for await (const piece of chunks(source, watch)) {
    const plain = decryptor.update(piece);
    size += plain.length;
    if (isSmall) kept.push(plain);
    else pieces.push({ size: piece.length, fingerprint: hash('sha256', piece, 'base64') });
  }
  const last = decryptor.final();
  if (!last) return undefined;
  return isSmall
    ? bufferSource(Buffer.concat([...kept, last]))
    : rewinding(size + last.length, () => decryptAgain(ciphertext, key, pieces));
}

/** CBC padding needs only the last two blocks. The first of them decrypts to garbage, which does no harm. */
function unpaddedSize({ setup, source }: Ciphertext, key: Buffer): number | undefined {
  if (source.size % setup.blockSize !== 0) return undefined;
  const start = source.size - 2 * setup.blockSize;
  const decryptor = setup.decryptor(key);
  const { length } = decryptor.update(source.read(start, source.size - start));
  const last = decryptor.final();
  return last && start + length + last.length;
}

function evenPieces(size: number): Pieces {
  return Array.from({ length: Math.ceil(size / PIECE_SIZE) }, () => ({ size: PIECE_SIZE }));
}

function* decryptAgain(
  { setup, source, authentication }: Ciphertext,
  key: Buffer,
  pieces: Pieces,
): Generator<Buffer> {
  const decryptor = setup.decryptor(key, { ...authentication, isChecked: true });
  let offset = 0;
  for (const { size, fingerprint } of pieces) {
    const piece = source.read(offset, size);
    if (fingerprint && fingerprint !== hash('sha256', piece, 'base64')) throw failure('source-changed');
    yield decryptor.update(piece);
    offset += size;
  }
  yield decryptor.final() ?? NO_BYTES;
}

/** Reading on is cheap; reading further back than the last few pieces starts over. */
function rewinding(size: number, start: () => Iterator<Buffer>): ByteSource {
  let pass = start();
  let recent: { offset: number; bytes: Buffer }[] = [];
  let reached = 0;

  function bytesFrom(offset: number): Buffer {
    if (offset < (recent[0]?.offset ?? 0)) [pass, recent, reached] = [start(), [], 0];
    while (offset >= reached) {
      const next = pass.next();
      if (next.done) throw failure('source-changed');
      recent = [...recent.slice(-3), { offset: reached, bytes: next.value }];
      reached += next.value.length;
    }
    const piece = recent.findLast((one) => one.offset <= offset);
    return piece?.bytes.subarray(offset - piece.offset) ?? NO_BYTES;
  }

  return piecewiseSource(size, bytesFrom);
}
