// The signatures of a stored message, with the document that it carries or that lies beside it.
import { failure } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { contentTypeOf } from '../../cms/content-info.ts';
import type { StoredMessage } from '../../cms/encoding.ts';
import { isEnvelope } from '../../cms/enveloped/envelope.ts';
import { ContentType } from '../../cms/oids.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { readSignedData, type SignedData } from '../../cms/signed-data.ts';
import { chunks, type ByteSource, type Watch } from '../../io/source.ts';
import { ASCII_TEXT_TYPE, withLineEnds } from '../../smime/canonical.ts';
import type { Mail } from '../../smime/mail.ts';
import { withFindings } from '../../validation/integrity.ts';
import { withFileFindings, withIntegrityStep, type ParsedSignature } from '../../validation/signature.ts';
import {
  isGuess,
  type CandidateDocument,
  type FileSignatures,
  type NamedSource,
  type ReadOptions,
} from '../format.ts';
import { innerName } from '../names.ts';
import { chooseContent, contentOf, fitsContent } from './content.ts';
import type { Subject } from './integrity.ts';
import { parseMessage } from './signatures.ts';

/** Up to here, a document that does not match is tried with other line ends, to say so. */
const MAX_TEXT_SIZE = 16 * 1024 * 1024;
const MAX_PADDING = 64 * 1024;

/** A message as a file or a mail keeps it. */
export type Stored = Pick<StoredMessage, 'ber' | 'hasOtherText'> & Partial<Mail>;

export interface MessageSignatures extends FileSignatures {
  message: SignedData;
  /** What its signatures are checked against. */
  content?: SignedContent;
  carriedDocuments(name: string): NamedSource[];
}

interface ContentChoice extends Omit<Subject, 'contentType'> {
  document?: CandidateDocument;
  findings: Finding[];
}

export async function readMessageSignatures(
  stored: Stored,
  options: ReadOptions,
): Promise<MessageSignatures> {
  if (isEnvelope(contentTypeOf(stored.ber))) throw failure('cms-encrypted');
  const message = readSignedData(stored.ber);
  const { document, findings, ...subject } = await findContent(message, stored, options);
  const { content } = subject;
  const carries = stored.signedPart !== undefined || carriesDocument(message);
  findings.push(...checkSurroundings(stored, message));
  const signatures = parseMessage(message, subject).map((signature) => withFileFindings(signature, findings));
  return {
    signatures: content && !carries ? withLineEndHints(signatures, message, content.source) : signatures,
    attached: message.content !== undefined || stored.signedPart !== undefined,
    document,
    message,
    content,
    carriedDocuments: (name) =>
      content && carries ? [{ name: innerName(name), source: content.source }] : [],
  };
}

/** A mail that is both unwrapped and verified is hashed once. */
const signedParts = new WeakMap<object, Promise<SignedContent>>();

/** What a mail program shows is the first part, whatever the signature carries. */
export function signedPartOf(
  message: SignedData,
  forms: NonNullable<Mail['signedPart']>,
  watch?: Watch,
): Promise<SignedContent> {
  const [canonical, ...others] = forms;
  const chosen =
    signedParts.get(forms) ?? chooseContent(message, [asSigned(canonical, message), ...others], watch);
  signedParts.set(forms, chosen);
  return chosen;
}

function carriesDocument({ content, contentType }: SignedData): boolean {
  return content !== undefined && contentType !== ContentType.timestampInfo;
}

function asSigned(source: ByteSource, { contentType, signers }: SignedData): ByteSource {
  // Without signed attributes, anyone can change the content's type.
  const isText = contentType === ASCII_TEXT_TYPE && signers.every(({ signedBytes }) => signedBytes);
  return isText ? withLineEnds(source, 'ascii') : source;
}

async function findContent(
  message: SignedData,
  { signedPart }: Stored,
  { documents = [], pairedBy, watch }: ReadOptions,
): Promise<ContentChoice> {
  const [document, another] = documents;
  const isGiven = pairedBy === 'user';
  if (signedPart)
    return compare(
      await signedPartOf(message, signedPart, watch),
      isGiven ? document : undefined,
      isGiven,
      watch,
    );
  if (message.content && carriesDocument(message))
    return compare(
      contentOf(message, message.content, watch),
      another ? undefined : document,
      isGiven,
      watch,
    );

  const isSure = !another && !isGuess(pairedBy);
  for (const candidate of documents) {
    const content = contentOf(message, asSigned(candidate.source(), message), watch);
    if (isSure || (await fitsContent(message, content)))
      return { content, document: candidate, findings: [] };
  }
  if (!document) return { findings: [] };
  const names = [...new Set(documents.map(({ name }) => name))].join(', ');
  return {
    whyMissing: finding('content-uncertain', { names }),
    findings: another ? [] : await explainMismatch(message, document.source()),
  };
}

/** A file beside an attached signature is vouched for only if it is the very document inside. */
async function compare(
  content: SignedContent,
  document: CandidateDocument | undefined,
  isGiven: boolean,
  watch?: Watch,
): Promise<ContentChoice> {
  if (!document) return { content, findings: [] };
  if (await isSame(content.source, document.source(), watch)) return { content, document, findings: [] };
  return {
    content,
    findings: [finding(isGiven ? 'content-mismatch' : 'content-differs', { name: document.name })],
  };
}

async function isSame(one: ByteSource, other: ByteSource, watch?: Watch): Promise<boolean> {
  if (one.size !== other.size) return false;
  let offset = 0;
  for await (const chunk of chunks(one, { signal: watch?.signal })) {
    if (!chunk.equals(other.read(offset, chunk.length))) return false;
    offset += chunk.length;
  }
  return true;
}

/** What lies outside the message matters most when the file is itself what a reader takes for the document. */
function checkSurroundings(stored: Stored, message: SignedData & { size: number }): Finding[] {
  const goesOn = hasTrailingData(stored.ber, message.size);
  if (stored.signedPart) return stored.hasExtraParts || goesOn ? [finding('mail-unsigned-parts')] : [];
  if (!goesOn && !stored.hasOtherText) return [];
  if (!message.content) return [finding('data-after-signature')];
  return [finding(goesOn ? 'data-after-document' : 'text-around-document')];
}

function hasTrailingData(ber: ByteSource, size: number): boolean {
  return ber.size - size > MAX_PADDING || ber.read(size, MAX_PADDING).some((byte) => byte > 0x20);
}

function withLineEndHints(
  signatures: ParsedSignature[],
  message: SignedData,
  document: ByteSource,
): ParsedSignature[] {
  let hints: Promise<Finding[]> | undefined;
  return signatures.map((signature) =>
    withIntegrityStep(signature, async (integrity) => {
      if (!integrity.findings.some(({ code }) => code === 'digest-mismatch')) return integrity;
      hints ??= explainMismatch(message, document);
      return withFindings(integrity, await hints);
    }),
  );
}

async function explainMismatch(message: SignedData, document: ByteSource): Promise<Finding[]> {
  for (const form of document.size <= MAX_TEXT_SIZE ? (['crlf', 'lf'] as const) : []) {
    const converted = withLineEnds(document, form);
    if (converted.size !== document.size && (await fitsContent(message, contentOf(message, converted)))) {
      return [finding('line-ends-changed', { ends: form.toUpperCase() })];
    }
  }
  return [];
}
