// A file as the one part of a mail, in Base64 so that every byte of it comes back.
import { extname } from 'node:path';
import { base64Source } from '../io/base64.ts';
import { encodedFilename } from '../io/names.ts';
import { bufferSource, joinSources, type ByteSource } from '../io/source.ts';
import { isInBase64, readEntity, startsWithHeader } from './entity.ts';

const LINE = { bytes: 57, characters: 78 };

const MEDIA_TYPES = new Map([
  ['.pdf', 'application/pdf'],
  ['.txt', 'text/plain; charset=utf-8'],
  ['.xml', 'application/xml'],
  ['.zip', 'application/zip'],
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
]);

export function asAttachment(file: ByteSource, name: string): ByteSource {
  const head = [
    `Content-Type: ${MEDIA_TYPES.get(extname(name).toLowerCase()) ?? 'application/octet-stream'}`,
    'Content-Transfer-Encoding: base64',
    `Content-Disposition: attachment; ${nameParameter(name)}`,
  ];
  return joinSources([bufferSource(Buffer.from(`${head.join('\r\n')}\r\n\r\n`)), inBase64(file)]);
}

/** The file, if the entity is nothing but one attachment in Base64. `extension` is that of its name. */
export function soleAttachment(source: ByteSource): { file: ByteSource; extension: string } | undefined {
  const entity = startsWithHeader(source) ? readEntity(source) : undefined;
  if (!entity || !isInBase64(entity) || entity.type.startsWith('multipart/')) return undefined;
  const [disposition = ''] = entity.headers.get('content-disposition') ?? [];
  if (!/^attachment/i.test(disposition)) return undefined;
  const [, extension = ''] = /(\.[a-z0-9]{1,8})"?\s*(;|$)/i.exec(disposition) ?? [];
  return { file: base64Source(entity.body), extension };
}

/** RFC 2231 for whatever a quoted string cannot carry safely. */
function nameParameter(name: string): string {
  return /^[\w .,()+-]+$/.test(name) ? `filename="${name}"` : encodedFilename(name);
}

function inBase64(file: ByteSource): ByteSource {
  return {
    size: 4 * Math.ceil(file.size / 3) + 2 * Math.ceil(file.size / LINE.bytes),
    read(offset, length) {
      const first = Math.floor(offset / LINE.characters);
      const skipped = offset - first * LINE.characters;
      const bytes = file.read(
        first * LINE.bytes,
        Math.ceil((skipped + length) / LINE.characters) * LINE.bytes,
      );
      const text = bytes.toString('base64').replace(/.{1,76}/g, '$&\r\n');
      return Buffer.from(text, 'latin1').subarray(skipped, skipped + length);
    },
  };
}
