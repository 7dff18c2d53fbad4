// MIME entities (RFC 2045, RFC 2046 §5.1), read in place so that a body may be of any size.
import { failure } from '../../api/errors.ts';
import { base64Source } from '../io/base64.ts';
import { sliceSource, type ByteSource } from '../io/source.ts';

const MAX_HEADER_SIZE = 512 * 1024;
export const MAX_PARTS = 1000;
const WINDOW_SIZE = 256 * 1024;
/** White space that transport may add after a boundary. */
const MAX_PADDING = 256;

/** RFC 5322 §3.6.8, or the line that opens a message in a mailbox file. */
const HEADER_START = /^(\xef\xbb\xbf)?([!-9;-~]+[ \t]*:|From )/;
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g;

export interface Entity {
  /** Unfolded values by lower-case name, in the order given. */
  headers: Map<string, string[]>;
  /** In lower case, without parameters. */
  type: string;
  parameters: Map<string, string>;
  /** The headers as they stand, up to the line feed that ends the last. */
  head: Buffer;
  body: ByteSource;
}

export interface Multipart {
  /** Each keeps the carriage return, if any, of the line end that belongs to the next boundary. */
  parts: ByteSource[];
  /** Whether another program could find a further part or mail anywhere outside the first part. */
  hasStrays: boolean;
}

export function startsWithHeader(source: ByteSource): boolean {
  return HEADER_START.test(source.read(0, 128).toString('latin1'));
}

/** Gives `undefined` if no empty line ends the headers. */
export function readEntity(source: ByteSource): Entity | undefined {
  const start = source.read(0, MAX_HEADER_SIZE);
  const gap = /(^|\n)\r*\n/.exec(start.toString('latin1'));
  if (!gap) return undefined;

  const headers = new Map<string, string[]>();
  const unfolded = new TextDecoder().decode(start.subarray(0, gap.index)).replace(/\n[ \t]/g, ' ');
  for (const line of unfolded.replaceAll('\r', '').split('\n')) {
    const colon = line.indexOf(':');
    const name = line.slice(0, colon).trim().toLowerCase();
    if (colon <= 0) continue;
    if (!headers.has(name)) headers.set(name, []);
    headers.get(name)?.push(line.slice(colon + 1).trim());
  }

  const [contentType = 'text/plain'] = headers.get('content-type') ?? [];
  const parameters = [...contentType.matchAll(PARAMETER)].map(
    ([, name = '', quoted, plain = '']) =>
      [name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? plain] as const,
  );
  return {
    headers,
    type: contentType.replace(/[;\s(].*/s, '').toLowerCase(),
    parameters: new Map(parameters),
    head: start.subarray(0, gap.index),
    body: sliceSource(source, gap.index + gap[0].length),
  };
}

/** The body of an entity that holds binary data, as it stands or in Base64. */
export function binaryBody(entity: Entity): ByteSource {
  // BER starts with 0x30 and its Base64 with "M", whatever the header says or leaves out.
  return !isInBase64(entity) && entity.body.read(0, 1)[0] === 0x30 ? entity.body : base64Source(entity.body);
}

export function isInBase64({ headers }: Entity): boolean {
  return /^base64/i.test(headers.get('content-transfer-encoding')?.[0] ?? '');
}

/** Programs differ on which of two types or boundaries counts, and RFC 2231 gives a second way to write one. */
export function isAmbiguous({ headers }: Entity): boolean {
  const types = headers.get('content-type') ?? [];
  return new Set(types).size > 1 || (types[0]?.match(/[;)]\s*boundary\s*[=*(]/gi) ?? []).length > 1;
}

export function splitParts({ body, parameters }: Entity): Multipart {
  const boundary = parameters.get('boundary');
  if (!boundary) throw failure('mime-malformed');
  const parts: ByteSource[] = [];
  let start: number | undefined;
  let hasStrays = false;
  for (const { at, line } of boundariesIn(body, Buffer.from(`--${boundary}`))) {
    if (!line) {
      // Only the first part may hold a multipart of its own, whose boundary can start with this one.
      hasStrays ||= parts.length > 0;
      continue;
    }
    if (start === undefined) hasStrays = mayHoldPart(sliceSource(body, 0, at), boundary);
    else parts.push(sliceSource(body, start, at - 1));
    if (line.closes)
      return { parts, hasStrays: hasStrays || mayHoldPart(sliceSource(body, line.end), boundary) };
    if (parts.length >= MAX_PARTS) throw failure('mime-too-many-parts', { limit: MAX_PARTS });
    start = line.end;
  }
  throw failure('mime-truncated');
}

/** RFC 2046 §5.1.1 lets a reader take any line that starts as a boundary for one. `From ` starts a mailbox's next mail. */
function mayHoldPart(margin: ByteSource, boundary: string): boolean {
  const text = margin.read(0, WINDOW_SIZE).toString();
  return margin.size > WINDOW_SIZE || text.includes(`--${boundary}`) || /^(From |Content-Type:)/m.test(text);
}

/** Every place where `mark` stands, with its `line` if it is a boundary there. */
function* boundariesIn(
  body: ByteSource,
  mark: Buffer,
): Generator<{ at: number; line?: { end: number; closes: boolean } }> {
  for (let offset = 0; offset < body.size; offset += WINDOW_SIZE) {
    const from = Math.max(0, offset - 1);
    const window = body.read(from, 1 + WINDOW_SIZE + mark.length + MAX_PADDING);
    const limit = offset - from + WINDOW_SIZE;
    for (
      let at = window.indexOf(mark, offset - from);
      at !== -1 && at < limit;
      at = window.indexOf(mark, at + 1)
    ) {
      const after = at + mark.length;
      const startsLine = at === 0 || window[at - 1] === 0x0a;
      const rest =
        startsLine && /^(?:(--)|[ \t\r]*\n)/.exec(window.toString('latin1', after, after + MAX_PADDING));
      const line = rest ? { end: from + after + rest[0].length, closes: rest[1] !== undefined } : undefined;
      yield { at: from + at, line };
    }
  }
}
