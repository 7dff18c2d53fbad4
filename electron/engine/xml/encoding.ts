// From an XML file's bytes to its characters (XML 1.0 §4.3.3, appendix F).
import { failure } from '../../api/errors.ts';
import { decodeUtf32, detectTextForm } from '../io/text.ts';

const DECLARED = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']{1,40})/;
/** `TextDecoder` would take these for Windows-1252. */
const LATIN_1 = /^(iso[-_]?8859[-_]1|latin-?1|l1)$/i;

/** Nothing is guessed or replaced, since other characters would have another digest. */
export function decodeXml(bytes: Buffer): string {
  const { encoding: form, markSize } = detectTextForm(bytes);
  const body = bytes.subarray(markSize);
  if (form === 'utf-32le' || form === 'utf-32be') return decodeUtf32(body, form);
  const firstTag = body.toString('latin1', 0, body.indexOf('>') + 1);
  const declared = form === 'utf-8' ? DECLARED.exec(firstTag)?.[1] : undefined;
  // A program that wrote to a string declares UTF-16, whatever the string is saved in.
  const encoding = declared === undefined || /^(utf-?(16|32)|unicode)/i.test(declared) ? form : declared;
  if (markSize > 0 && encoding !== form && !/^utf-?8$/i.test(encoding))
    throw failure('xml-encoding-wrong', { encoding });
  if (LATIN_1.test(encoding)) return body.toString('latin1');

  const decoder = decoderFor(encoding);
  try {
    return decoder.decode(body);
  } catch {
    throw failure('xml-encoding-wrong', { encoding });
  }
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  } catch {
    throw failure('xml-encoding-unknown', { encoding });
  }
}
