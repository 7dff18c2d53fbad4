// A file that is a CMS message (RFC 5652), in BER, PEM or bare Base64.
import { failure, unlessRefused } from '../../../api/errors.ts';
import { openCompressed } from '../../cms/compressed.ts';
import { contentTypeOf } from '../../cms/content-info.ts';
import { openDigested, readData } from '../../cms/data.ts';
import { findMessage, type StoredMessage } from '../../cms/encoding.ts';
import { isEnvelope, readEnvelope } from '../../cms/enveloped/envelope.ts';
import { ContentType } from '../../cms/oids.ts';
import { readSignedData } from '../../cms/signed-data.ts';
import type { ByteSource } from '../../io/source.ts';
import type { Mail } from '../../smime/mail.ts';
import type { Layer, ReadOptions, SignedFile, UnwrapOptions } from '../format.ts';
import { asDetached } from './content.ts';
import { readMessageSignatures, type MessageSignatures } from './message.ts';

/** A file that is one message, alone or as a whole mail. Only these can be co-signed or decrypted. */
export interface MessageFile extends SignedFile {
  stored: ({ format: 'cms' } & StoredMessage) | ({ format: 'smime' } & Mail);
  readSignatures(options: ReadOptions): Promise<MessageSignatures>;
}

export function open(file: ByteSource): MessageFile | undefined {
  const stored = findMessage(file);
  return stored && messageFile(stored);
}

export function openBinary(file: ByteSource): MessageFile | undefined {
  const stored = findMessage(file);
  return stored?.encoding === 'der' ? messageFile(stored) : undefined;
}

export function isMessage(file: SignedFile | undefined): file is MessageFile {
  return file !== undefined && 'stored' in file;
}

export function expectMessage(file: SignedFile | undefined): MessageFile {
  if (!isMessage(file)) throw failure('message-unknown');
  return file;
}

export function holdsSignedData(ber: ByteSource): boolean {
  return contentTypeOf(ber) === ContentType.signedData;
}

export async function unwrapMessage(
  ber: ByteSource,
  { limit, resources, watch }: UnwrapOptions,
): Promise<Layer | undefined> {
  const type = contentTypeOf(ber);
  if (isEnvelope(type)) return { kind: 'encrypted', envelope: readEnvelope(ber) };
  if (type === ContentType.data) return { kind: 'data', content: readData(ber) };
  if (type === ContentType.digestedData)
    return { kind: 'digested', content: await openDigested(ber, undefined, watch) };
  if (type === ContentType.compressedData)
    return { kind: 'compressed', content: resources.use(await openCompressed(ber, limit, watch)) };
  const { content, contentType, signers } = readSignedData(ber);
  const isBundle = signers.length === 0 && content?.size === 0;
  return content && contentType !== ContentType.timestampInfo && !isBundle
    ? { kind: 'signed', content }
    : undefined;
}

function messageFile(stored: StoredMessage): MessageFile {
  const { ber } = stored;
  return {
    format: 'cms',
    stored: { format: 'cms', ...stored },
    mediaType: () =>
      unlessRefused(() => !readSignedData(ber).content)
        ? 'application/pkcs7-signature'
        : 'application/pkcs7-mime',
    readSignatures: (options) => readMessageSignatures(stored, options),
    asDetached: () => (holdsSignedData(ber) ? asDetached(readSignedData(ber)) : undefined),
    unwrap: (options) => unwrapMessage(ber, options),
    extend: async (options, extending) =>
      (await import('./extend.ts')).extendFile(stored, options, extending),
  };
}
