// Takes the wrappings off a document, checking and decrypting each. Nothing is written.
import { extname } from 'node:path';
import type { Layer, SignedLayer, UnwrapInput } from '../../../api/commands/messages.ts';
import { worstVerdict } from '../../../api/report.ts';
import { decryptEnvelope } from '../../cms/enveloped/decrypt.ts';
import type { Envelope } from '../../cms/enveloped/envelope.ts';
import { readCipher } from '../../crypto/ciphers.ts';
import type { SignedFile } from '../../formats/format.ts';
import { innerName } from '../../formats/names.ts';
import { unwrapLayers } from '../../formats/unwrap.ts';
import { chunks, type ByteSource, type Watch } from '../../io/source.ts';
import { spool } from '../../io/spool.ts';
import { describeCertificate } from '../../pki/describe.ts';
import { soleAttachment } from '../../smime/attachment.ts';
import type { Entity } from '../../smime/entity.ts';
import { reliedOn } from '../../validation/signature.ts';
import { validateSignatures } from '../../validation/validate.ts';
import type { Context } from '../context.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { withCredentials } from './decrypt.ts';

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

interface Step {
  layer: Layer;
  content: ByteSource;
}

/** Stops after `depth` layers, or at what holds nothing: a document, or a detached signature. */
export async function unwrap(
  file: ByteSource,
  name: string,
  depth: number,
  unwrapping: Unwrapping,
): Promise<UnwrappedDocument> {
  const unwrapped: UnwrappedDocument = { layers: [], content: file, name };
  await unwrapLayers(file, unwrapping, async (found, opened) => {
    const step =
      found.kind === 'encrypted'
        ? await decrypt(found.envelope, unwrapping)
        : {
            layer:
              found.kind === 'signed'
                ? await checkLayer(opened, unwrapping, unwrapped.mail)
                : { kind: found.kind },
            content: found.content,
          };
    if ('locked' in step) return void Object.assign(unwrapped, step);
    unwrapped.layers.push(step.layer);
    unwrapped.content = step.content;
    unwrapped.name = innerName(unwrapped.name);
    unwrapped.mail ??= found.mail;
    return unwrapped.layers.length < depth ? step.content : undefined;
  });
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

/** The verdict on a file's own signatures. */
export async function checkLayer(
  file: SignedFile,
  { input, context, watch }: Unwrapping,
  outerMail?: Entity,
): Promise<SignedLayer> {
  const read = await file.readSignatures({ outerMail, password: input.pdfPassword, watch });
  const verifications = await validateSignatures(read, readValidationContext(input, context));
  const signatures = verifications.map(({ report }) => report);
  const { certificates } = reliedOn(verifications);
  return {
    kind: 'signed',
    verdict: worstVerdict(signatures.map(({ verdict }) => verdict)) ?? 'indeterminate',
    signatures,
    certificates: Object.fromEntries(certificates.map((one) => [one.fingerprint, describeCertificate(one)])),
  };
}

async function decrypt(
  envelope: Envelope,
  { input, context, watch, resources }: Unwrapping,
): Promise<Step | { locked: Envelope }> {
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
