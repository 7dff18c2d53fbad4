// Puts a signature's value into the revision that it signs (ISO 32000-2 §12.8.1).
import { failure } from '../../../api/errors.ts';
import { bufferSource, joinSources, type ByteSource } from '../../io/source.ts';
import { readFields, signatureIn } from '../fields.ts';
import type { Revision } from '../revision.ts';
import { damaged, type Dictionary, type Reference } from '../syntax/objects.ts';
import { ClearString } from '../writing/serialise.ts';
import type { Update } from '../writing/update.ts';

export interface ValueSigner {
  /** The size that the value is expected to have at most. */
  size: number;
  /** Gives the DER of a CMS signature, or of a time-stamp token, over these bytes. */
  signValue(signedBytes: ByteSource): Promise<Buffer>;
}

/** Keeps room for any real offset. */
const WIDE = 10 ** 12;
/** Added to a value's real size when it did not fit, since the next one may be a little longer. */
const HEADROOM = 512;

/** Gives the whole new file. `entries` is the signature dictionary that `reference` names in the update. */
export async function signUpdate(
  update: Update,
  { reference, entries }: { reference: Reference; entries: Dictionary },
  signer: ValueSigner,
): Promise<ByteSource> {
  const { source } = update.document;
  let size = signer.size;
  for (let attempt = 0; attempt < 2; attempt++) {
    entries.set('ByteRange', [0, WIDE, WIDE, WIDE]).set('Contents', new ClearString(Buffer.alloc(size)));
    const { bytes, offsets } = update.finish();

    // These two are the dictionary's last entries, so no text of the user's can be taken for them.
    const next = offsets.values().find((offset) => offset > (offsets.get(reference.number) ?? 0));
    const gapStart = bytes.lastIndexOf('/Contents <', (next ?? Infinity) - source.size) + '/Contents '.length;
    const gapEnd = gapStart + 2 * size + 2;
    const rangeStart = bytes.lastIndexOf('[', gapStart);
    const range = `[0 ${source.size + gapStart} ${source.size + gapEnd} ${bytes.length - gapEnd}]`;
    bytes.write(range.padEnd(bytes.indexOf(']', rangeStart) + 1 - rangeStart), rangeStart, 'latin1');

    const whole = joinSources([source, bufferSource(bytes)]);
    assertReadable(update.document.reopen(whole).latest, reference);

    const around = [bytes.subarray(0, gapStart), bytes.subarray(gapEnd)].map(bufferSource);
    const value = await signer.signValue(joinSources([source, ...around]));
    if (value.length <= size) {
      bytes.write(value.toString('hex'), gapStart + 1, 'latin1');
      return whole;
    }
    size = value.length + HEADROOM;
  }
  throw failure('pdf-signature-too-large');
}

/** A file can be damaged in a way that shows only once it is added to. It is refused rather than signed in vain. */
function assertReadable(revision: Revision, reference: Reference): void {
  const signature = revision.dictionary(reference);
  const isInForm = readFields(revision).some((field) => signatureIn(revision, field) === signature);
  if (!signature || !isInForm) throw damaged('the new signature cannot be read back');
}
