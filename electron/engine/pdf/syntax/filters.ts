// The stream filters that structure and page content can be packed with (ISO 32000-2 §7.4).
import { constants, inflateRawSync } from 'node:zlib';
import { failure, type PechatError } from '../../../api/errors.ts';
import { MAX_STREAM_SIZE } from '../limits.ts';
import { damaged, type Dictionary } from './objects.ts';

/** Is called for data that viewers may unpack differently. */
export type Doubt = () => void;

const DECODERS = new Map<string, (data: Buffer, doubt: Doubt, parameters?: Dictionary) => Buffer>([
  ['FlateDecode', (data, doubt, parameters) => undoPrediction(inflate(data), doubt, parameters)],
  [
    'LZWDecode',
    (data, doubt, parameters) => undoPrediction(decodeLzw(data, doubt, parameters), doubt, parameters),
  ],
  ['ASCII85Decode', decodeAscii85],
  ['ASCIIHexDecode', decodeHex],
  ['RunLengthDecode', decodeRunLength],
  // Decryption comes before the filters.
  ['Crypt', (data) => data],
]);

export function decode(
  filter: string,
  data: Buffer,
  parameters?: Dictionary,
  doubt: Doubt = () => {},
): Buffer {
  const decoder = DECODERS.get(filter);
  if (!decoder) throw damaged(`the filter ${filter} cannot be used here`);
  return decoder(data, doubt, parameters);
}

export function streamTooLarge(): PechatError {
  return failure('pdf-stream-too-large', { limit: MAX_STREAM_SIZE });
}

/** Like viewers, it minds neither a wrong checksum nor a missing end, but does mind a wrong header. */
function inflate(data: Buffer): Buffer {
  const [method = 0x78, flags = 0x01] = data;
  if ((method & 0x0f) !== 8 || (method * 256 + flags) % 31 !== 0 || (flags & 0x20) !== 0)
    throw damaged('a stream cannot be unpacked');
  try {
    const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_STREAM_SIZE };
    return inflateRawSync(data.subarray(2), options);
  } catch (error) {
    throw error instanceof RangeError ? streamTooLarge() : damaged('a stream cannot be unpacked');
  }
}

class Output {
  bytes = Buffer.allocUnsafe(4096);
  size = 0;

  /** Adds room for `count` bytes, and gives where it starts. */
  extend(count: number): number {
    this.size += count;
    if (this.size > MAX_STREAM_SIZE) throw streamTooLarge();
    if (this.size > this.bytes.length) this.bytes = Buffer.concat([this.bytes], this.size * 2);
    return this.size - count;
  }

  finish(): Buffer {
    return this.bytes.subarray(0, this.size);
  }
}

function decodeLzw(data: Buffer, doubt: Doubt, parameters?: Dictionary): Buffer {
  const [CLEAR, STOP, FIRST_FREE, LAST] = [256, 257, 258, 4095];
  const early = parameters?.get('EarlyChange') === 0 ? 0 : 1;
  const output = new Output();
  // Each entry is a stretch of what has been written already.
  let table: { start: number; length: number }[] = [];
  let bits = 0;
  let bitCount = 0;
  for (const byte of data) {
    bits = ((bits << 8) | byte) & 0xffffff;
    bitCount += 8;
    const width = Math.min(12, 32 - Math.clz32(FIRST_FREE + table.length + early - 1));
    if (bitCount < width) continue;
    bitCount -= width;
    const code = (bits >> bitCount) & ((1 << width) - 1);
    if (code === STOP) break;
    if (code === CLEAR) {
      table = [];
      continue;
    }
    const entry = table[code - FIRST_FREE];
    if (code > STOP && !entry) throw damaged('a stream cannot be unpacked');
    const length = entry?.length ?? 1;
    const start = output.extend(length);
    for (let index = 0; index < length; index++) {
      output.bytes[start + index] = entry ? output.bytes.readUInt8(entry.start + index) : code;
    }
    if (FIRST_FREE + table.length <= LAST) table.push({ start, length: length + 1 });
    else doubt();
  }
  return output.finish();
}

function decodeAscii85(data: Buffer, doubt: Doubt): Buffer {
  const [body = ''] = data
    .toString('latin1')
    .replace(/^\s*<~/, '')
    .split('~', 1);
  if (body.length * 4 > MAX_STREAM_SIZE) throw streamTooLarge();
  if (body.length !== data.indexOf('~') || /[^!-u\n\r ]/.test(body)) doubt();
  const text = body.replace(/[^!-uz]/g, '').replaceAll('z', '!!!!!');
  const padding = (5 - (text.length % 5)) % 5;
  const padded = text + 'u'.repeat(padding);
  const bytes = Buffer.alloc((padded.length / 5) * 4);
  for (let group = 0; group * 5 < padded.length; group++) {
    let value = 0;
    for (let index = 0; index < 5; index++) value = value * 85 + padded.charCodeAt(group * 5 + index) - 33;
    bytes.writeUInt32BE(value >>> 0, group * 4);
  }
  return bytes.subarray(0, bytes.length - padding);
}

function decodeHex(data: Buffer, doubt: Doubt): Buffer {
  const [body = ''] = data.toString('latin1').split('>', 1);
  if (/[^\da-f\n\r ]/i.test(body)) doubt();
  return Buffer.from(`${body.replace(/[^0-9a-f]/gi, '')}0`, 'hex');
}

function decodeRunLength(data: Buffer): Buffer {
  const output = new Output();
  for (let position = 0; position + 1 < data.length && data[position] !== 128;) {
    const code = data.readUInt8(position++);
    const run = data.subarray(position, position + (code < 128 ? code + 1 : 1));
    const start = output.extend(code < 128 ? run.length : 257 - code);
    output.bytes.fill(run, start, output.size);
    position += run.length;
  }
  return output.finish();
}

/** §7.4.4.4. Works in place. */
function undoPrediction(data: Buffer, doubt: Doubt, parameters?: Dictionary): Buffer {
  function setting(key: string, usual: number): number {
    const value = parameters?.get(key) ?? usual;
    if (typeof value === 'number' && Number.isInteger(value) && value > 0) return value;
    throw damaged(`a stream has a wrong ${key}`);
  }
  const predictor = setting('Predictor', 1);
  if (predictor === 1) return data;

  const pixelBits = setting('Colors', 1) * setting('BitsPerComponent', 8);
  const pixelSize = Math.ceil(pixelBits / 8);
  const rowSize = Math.ceil((pixelBits * setting('Columns', 1)) / 8);
  const isPng = predictor >= 10 && predictor <= 15;
  if (!isPng || data.length % (rowSize + 1) !== 0) doubt();
  let written = 0;
  for (let read = 0; read < data.length;) {
    // The TIFF predictor, on whole bytes, is PNG's first method on every row.
    const method = predictor === 2 ? 1 : data.readUInt8(read++);
    if (method > 4) doubt();
    for (let column = 0; column < rowSize && read < data.length; column++, written++) {
      const left = column < pixelSize ? 0 : (data[written - pixelSize] ?? 0);
      const above = data[written - rowSize] ?? 0;
      const corner = column < pixelSize ? 0 : (data[written - rowSize - pixelSize] ?? 0);
      data[written] = (data[read++] ?? 0) + predict(method, left, above, corner);
    }
  }
  return data.subarray(0, written);
}

function predict(method: number, left: number, above: number, corner: number): number {
  if (method === 1) return left;
  if (method === 2) return above;
  if (method === 3) return (left + above) >> 1;
  if (method !== 4) return 0;
  const distance = (value: number): number => Math.abs(left + above - corner - value);
  if (distance(left) <= distance(above) && distance(left) <= distance(corner)) return left;
  return distance(above) <= distance(corner) ? above : corner;
}
