// Takes the wrappings off a document one by one, checking each. Nothing is written.
import { extname } from 'node:path';
import type { Layer, UnwrapInput, SignedLayer } from '../../../api/commands/messages.ts';
import { failure } from '../../../api/errors.ts';
import { worstVerdict } from '../../../api/report.ts';
import { expansionLimit, openCompressed } from '../../cms/compressed.ts';
import { contentTypeOf } from '../../cms/content-info.ts';
import { openDigested, readData } from '../../cms/data.ts';
import { decryptEnvelope } from '../../cms/enveloped/decrypt.ts';
import { isEnvelope, readEnvelope, type Envelope } from '../../cms/enveloped/envelope.ts';
import { ContentType } from '../../cms/oids.ts';
import { readSignedData } from '../../cms/signed-data.ts';
import type { Verification } from '../../cms/verification/timestamp.ts';
import { flatten } from '../../cms/verification/signature.ts';
import { readCipher } from '../../crypto/ciphers.ts';
import { chunks, type ByteSource, type Watch } from '../../io/source.ts';
import { spool } from '../../io/spool.ts';
import { describeCertificate } from '../../pki/describe.ts';
import { soleAttachment } from '../../smime/attachment.ts';
import type { Entity } from '../../smime/entity.ts';
import type { Context } from '../context.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { verifyStoredMessage } from '../verify/message.ts';
import { recognise } from '../verify/recognise.ts';
import { withCredentials } from './decrypt.ts';
import { innerName } from './names.ts';
import type { Stored } from './stored.ts';

const MAX_LAYERS = 16;

export interface Unwrapping {
  input: UnwrapInput;
  context: Context;
  watch: Watch;
  /** Takes what the content is read from, and must last as long as it is. */
  resources: DisposableStack;
}

export interface UnwrappedDocument {
  layers: Layer[];
  content: ByteSource;
  name: string;
  /** The outermost mail, if the content came in one. */
  mail?: Entity;
  /** The encrypted layer at which it stopped, for want of a key. */
  locked?: Envelope;
}

type Step = { layer: Layer; content: ByteSource } | { locked: Envelope };

/** Stops after `depth` layers, or at what holds nothing: a document, or a detached signature. */
export async function unwrap(
  file: ByteSource,
  name: string,
  depth: number,
  unwrapping: Unwrapping,
): Promise<UnwrappedDocument> {
  const unwrapped: UnwrappedDocument = { layers: [], content: file, name };
  // One allowance for all the layers, or each would multiply the last one's.
  const limit = expansionLimit(file.size);
  while (unwrapped.layers.length < depth) {
    const stored = recognise(unwrapped.content);
    if (!('ber' in stored) || !holdsContent(stored)) break;
    if (unwrapped.layers.length === MAX_LAYERS) throw failure('too-many-layers', { limit: MAX_LAYERS });
    const step = await takeOff(stored, unwrapped.mail, limit, unwrapping);
    if ('locked' in step) return { ...unwrapped, ...step };
    unwrapped.layers.push(step.layer);
    unwrapped.content = step.content;
    unwrapped.name = innerName(unwrapped.name);
    if (stored.format === 'smime') unwrapped.mail ??= stored.entity;
  }
  return unwrapped;
}

/** A mail that is nothing but one file stands for that file. Its name is the sender's word, so only its ending is used. */
export function withoutMime(unwrapped: UnwrappedDocument): UnwrappedDocument {
  const attachment = unwrapped.mail && soleAttachment(unwrapped.content);
  if (!attachment) return unwrapped;
  const stem = unwrapped.name.replace(/\.(eml|msg)$/i, '');
  const hasEnding = extname(stem).toLowerCase() === attachment.extension.toLowerCase();
  return { ...unwrapped, content: attachment.file, name: hasEnding ? stem : stem + attachment.extension };
}

export function signedLayer(verifications: Verification[]): SignedLayer {
  const signatures = verifications.map(({ report }) => report);
  const chains = flatten(verifications).flatMap(({ validation }) => validation?.relied.certificates ?? []);
  return {
    kind: 'signed',
    verdict: worstVerdict(signatures.map(({ verdict }) => verdict)) ?? 'indeterminate',
    signatures,
    certificates: Object.fromEntries(chains.map((one) => [one.fingerprint, describeCertificate(one)])),
  };
}

function holdsContent(stored: Stored): boolean {
  if (stored.format === 'smime' && stored.signedPart) return true;
  if (contentTypeOf(stored.ber) !== ContentType.signedData) return true;
  const { content, contentType, signers } = readSignedData(stored.ber);
  const isBundle = signers.length === 0 && content?.size === 0;
  return content !== undefined && contentType !== ContentType.timestampInfo && !isBundle;
}

async function takeOff(
  stored: Stored,
  outer: Entity | undefined,
  limit: number,
  unwrapping: Unwrapping,
): Promise<Step> {
  const { input, context, watch, resources } = unwrapping;
  const { ber } = stored;
  // The first part of a clear-signed mail is what is shown, so its second must be a signature.
  const type = stored.format === 'smime' && stored.signedPart ? ContentType.signedData : contentTypeOf(ber);
  if (isEnvelope(type)) return decrypt(readEnvelope(ber), unwrapping);
  if (type === ContentType.data) return { layer: { kind: 'data' }, content: readData(ber) };
  if (type === ContentType.digestedData)
    return { layer: { kind: 'digested' }, content: await openDigested(ber, undefined, watch) };
  if (type === ContentType.compressedData) {
    return { layer: { kind: 'compressed' }, content: resources.use(await openCompressed(ber, limit, watch)) };
  }
  // The sender that a mail program shows is the outermost mail's.
  const addressed = outer?.headers.has('from') ? { ...stored, entity: outer } : stored;
  const { verifications, signed } = await verifyStoredMessage(
    addressed,
    { documents: [] },
    readValidationContext(input, context),
    watch,
  );
  if (!signed.content) throw failure('message-detached');
  return { layer: signedLayer(verifications), content: signed.content.source };
}

async function decrypt(envelope: Envelope, { input, context, watch, resources }: Unwrapping): Promise<Step> {
  const { key } = input;
  if (!key) return { locked: envelope };
  const plaintext = await withCredentials({ ...input, key }, context, (credentials) =>
    decryptEnvelope(envelope, credentials, watch),
  );
  const { cipher } = readCipher(envelope.algorithm);
  return {
    layer: { kind: 'encrypted', cipher: cipher.title, authenticated: cipher.integrity !== 'none' },
    // The next layer, or a PDF viewer, jumps about; and each jump back would decrypt from the start.
    content: resources.use(await spool(chunks(plaintext, watch))),
  };
}
