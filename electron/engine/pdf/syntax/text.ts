// Text strings and dates (ISO 32000-2 §7.9).
import { PdfString } from './objects.ts';

/** Where PDFDocEncoding differs from Latin-1: from 0x18 and from 0x80 (Annex D.3). */
const LOW_CHARACTERS = '˘ˇˆ˙˝˛˚˜';
const HIGH_CHARACTERS = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€';

export function decodeTextString(bytes: Buffer): string {
  const raw = bytes.toString('latin1');
  if (raw.startsWith('\xfe\xff')) return new TextDecoder('utf-16be').decode(bytes);
  if (raw.startsWith('\xff\xfe')) return new TextDecoder('utf-16le').decode(bytes);
  if (raw.startsWith('\xef\xbb\xbf')) return new TextDecoder().decode(bytes);
  return raw.replace(/[^ -~]/g, (character) => {
    const code = character.charCodeAt(0);
    return LOW_CHARACTERS[code - 0x18] ?? HIGH_CHARACTERS[code - 0x80] ?? character;
  });
}

export function textString(text: string): PdfString {
  if (/^[ -~]*$/.test(text)) return new PdfString(Buffer.from(text, 'latin1'));
  return new PdfString(Buffer.from(`\ufeff${text}`, 'utf16le').swap16());
}

const DATE = /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:([+-])(\d\d)'?(\d\d)?)?/;

/** A date without a zone is taken as UTC. */
export function decodeDate(text: string): Date | undefined {
  const parts = DATE.exec(text.trim());
  if (!parts) return undefined;
  const [, year, month = '01', day = '01', hour = '00', minute = '00', second = '00'] = parts;
  const zone = parts[7] ? `${parts[7]}${parts[8]}:${parts[9] ?? '00'}` : 'Z';
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

export function dateString(date: Date): PdfString {
  return textString(`D:${date.toISOString().replace(/\D/g, '').slice(0, 14)}+00'00'`);
}
