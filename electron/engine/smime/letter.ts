// The text and the attachments of a MIME entity, for showing. Nothing in them is ever run or fetched.
import PostalMime, { decodeWords } from 'postal-mime';
import { failure } from '../../api/errors.ts';
import type { ByteSource } from '../io/source.ts';
import { readEntity, startsWithHeader, type Entity } from './entity.ts';

/** The parser holds the whole letter. A larger one can still be extracted. */
const MAX_LETTER_SIZE = 64 * 1024 * 1024;

export interface LetterParts {
  text?: string;
  attachments: { name?: string; bytes: Buffer }[];
}

export interface Heading {
  from?: string;
  to?: string;
  subject?: string;
}

/** Scripts often sign bare text, and that is a file and no letter. */
export function isLetter(source: ByteSource): boolean {
  if (source.size > MAX_LETTER_SIZE || !startsWithHeader(source)) return false;
  return readEntity(source)?.headers.has('content-type') ?? false;
}

/** HTML is given as an attachment: a signature vouches for its source, and not for how it would look. */
export async function readLetter(source: ByteSource): Promise<LetterParts> {
  const mail = await PostalMime.parse(source.read(0, source.size)).catch((error: unknown) => {
    throw failure('mime-malformed').because(error);
  });
  const attachments = mail.attachments.map(({ filename, content }) => ({
    name: filename ?? undefined,
    bytes: typeof content === 'string' ? Buffer.from(content) : Buffer.from(new Uint8Array(content)),
  }));
  const html = mail.html ? [{ name: 'letter.html', bytes: Buffer.from(mail.html) }] : [];
  return { text: mail.text?.trim() || undefined, attachments: [...html, ...attachments] };
}

export function readHeading({ headers }: Entity): Heading {
  const [from, to, subject] = ['from', 'to', 'subject'].map((name) =>
    headers.get(name)?.map(decodeWords).join(', '),
  );
  return { from, to, subject };
}
