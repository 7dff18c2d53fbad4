// Text files as editors and mail programs save them.

export interface TextForm {
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';
  /** The size of the byte-order mark, if there is one. */
  markSize: number;
}

const MARKS: [string, TextForm['encoding']][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Goes by the byte-order mark or, without one, by where the high bytes of Latin and Cyrillic letters fall. */
export function detectTextForm(start: Buffer): TextForm {
  const hex = start.toString('hex', 0, 4);
  for (const [mark, encoding] of MARKS) {
    if (hex.startsWith(mark)) return { encoding, markSize: mark.length / 2 };
  }
  const sample = [...start.subarray(0, 16)];
  const highBytesAt = (parity: number): boolean =>
    sample.length >= 4 && sample.every((byte, index) => index % 2 !== parity || byte === 0 || byte === 4);
  if (highBytesAt(1)) return { encoding: 'utf-16le', markSize: 0 };
  return { encoding: highBytesAt(0) ? 'utf-16be' : 'utf-8', markSize: 0 };
}

export function decodeText(bytes: Buffer): string {
  const { encoding, markSize } = detectTextForm(bytes);
  const body = bytes.subarray(markSize);
  const isWidest = encoding === 'utf-32le' || encoding === 'utf-32be';
  return isWidest ? decodeUtf32(body, encoding) : new TextDecoder(encoding).decode(body);
}

/** `TextDecoder` has no UTF-32. */
export function decodeUtf32(bytes: Buffer, encoding: 'utf-32le' | 'utf-32be'): string {
  let text = '';
  for (let position = 0; position + 4 <= bytes.length; position += 4) {
    const point = encoding === 'utf-32le' ? bytes.readUInt32LE(position) : bytes.readUInt32BE(position);
    text += String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }
  return text;
}

/** Shorter text is quick to normalise whatever it holds. */
const LONG_TEXT = 256;
/** The halfwidth voicing signs decompose into marks. */
const MARK_RUN = /[\p{M}\uff9e\uff9f]{30}/gu;

/**
 * For text from other people. Putting a run of combining marks in order takes quadratic time, so a joiner breaks
 * any that is longer than a language has use for (UAX #15 §13).
 */
export function normalised(text: string, form: 'NFC' | 'NFD' | 'NFKC' | 'NFKD'): string {
  return (text.length > LONG_TEXT ? text.replace(MARK_RUN, '$&\u034f') : text).normalize(form);
}
