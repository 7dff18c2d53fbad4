// Verifies a CMS message or an S/MIME mail, with the document that it carries or that lies beside it.
import { failure } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { contentTypeOf } from '../../cms/content-info.ts';
import type { StoredMessage } from '../../cms/encoding.ts';
import { isEnvelope } from '../../cms/enveloped/envelope.ts';
import { ContentType } from '../../cms/oids.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { readSignedData, type SignedData } from '../../cms/signed-data.ts';
import { chooseContent, contentOf, fitsContent } from '../../cms/verification/candidates.ts';
import { conclude } from '../../cms/verification/conclusion.ts';
import { verifyMessage } from '../../cms/verification/signature.ts';
import type { Verification } from '../../cms/verification/timestamp.ts';
import { chunks, type ByteSource, type Watch } from '../../io/source.ts';
import { emailsOf, type Certificate } from '../../pki/certificate.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { ASCII_TEXT_TYPE, withLineEnds } from '../../smime/canonical.ts';
import { sendersOf, type Mail } from '../../smime/mail.ts';

/** Up to here, a document that does not match is tried with other line ends, to say so. */
const MAX_TEXT_SIZE = 16 * 1024 * 1024;
const MAX_PADDING = 64 * 1024;

export interface Document {
  name: string;
  /** Opens it on first use. */
  source(): ByteSource;
}

export interface Beside<Kind extends Document> {
  documents: Kind[];
  /** The user named the document. */
  isGiven?: boolean;
}

export interface MessageOutcome<Kind> {
  verifications: Verification[];
  attached: boolean;
  /** The message, and the content that its signatures were checked against. */
  signed: { message: SignedData; content?: SignedContent };
  /** The document that the verdict is about. */
  document?: Kind;
}

type Stored = Pick<StoredMessage, 'ber' | 'hasOtherText'> & Partial<Mail>;

interface Pairing<Kind> {
  content?: SignedContent;
  document?: Kind;
  findings: Finding[];
}

export async function verifyStoredMessage<Kind extends Document>(
  stored: Stored,
  beside: Beside<Kind>,
  validationContext: ValidationContext,
  watch?: Watch,
): Promise<MessageOutcome<Kind>> {
  if (isEnvelope(contentTypeOf(stored.ber))) throw failure('cms-encrypted');
  const message = readSignedData(stored.ber);
  const { content, document, findings } = await pair(message, stored, beside, watch);
  findings.push(...checkSurroundings(stored, message));

  const senders = stored.entity ? sendersOf(stored.entity) : [];
  const verifications = (await verifyMessage(message, content, validationContext)).map((verification) => {
    const certificate = verification.validation?.links[0].certificate;
    const remarks = certificate ? checkSender(senders, certificate) : [];
    return { ...verification, report: conclude(verification.report, ...findings, ...remarks) };
  });
  if (document && content && !message.content && verifications.every(isMismatched)) {
    const hints = await explainMismatch(message, content.source);
    for (const verification of verifications) verification.report = conclude(verification.report, ...hints);
  }
  return {
    verifications,
    signed: { message, content },
    attached: message.content !== undefined || stored.signedPart !== undefined,
    document,
  };
}

async function pair<Kind extends Document>(
  message: SignedData,
  { signedPart }: Partial<Mail>,
  { documents, isGiven }: Beside<Kind>,
  watch?: Watch,
): Promise<Pairing<Kind>> {
  const [document, another] = documents;
  // Without signed attributes, anyone can change the content's type.
  const isText =
    message.contentType === ASCII_TEXT_TYPE && message.signers.every(({ signedBytes }) => signedBytes);
  const asSigned = (source: ByteSource): ByteSource => (isText ? withLineEnds(source, 'ascii') : source);
  // What a mail program shows is the first part, whatever the signature carries.
  if (signedPart) {
    const [canonical, ...others] = signedPart;
    const content = await chooseContent(message, [asSigned(canonical), ...others], watch);
    return compare(content, isGiven ? document : undefined, isGiven, watch);
  }
  if (message.content && message.contentType !== ContentType.timestampInfo) {
    return compare(
      contentOf(message, message.content, watch),
      another ? undefined : document,
      isGiven,
      watch,
    );
  }
  for (const candidate of documents) {
    const content = contentOf(message, asSigned(candidate.source()), watch);
    if (!another || (await fitsContent(message, content)))
      return { content, document: candidate, findings: [] };
  }
  return { findings: [] };
}

/** A file beside an attached signature is vouched for only if it is the very document inside. */
async function compare<Kind extends Document>(
  content: SignedContent,
  document: Kind | undefined,
  isGiven: boolean | undefined,
  watch?: Watch,
): Promise<Pairing<Kind>> {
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

function isMismatched({ report }: Verification): boolean {
  return report.findings.some(({ code }) => code === 'digest-mismatch');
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

/** RFC 8550 §3. */
export function checkSender(senders: string[], certificate: Certificate): Finding[] {
  const addresses = emailsOf(certificate);
  const sender = senders.find(
    (one) => !addresses.some((address) => address.toLowerCase() === one.toLowerCase()),
  );
  if (sender === undefined) return [];
  return [
    addresses.length > 0
      ? finding('sender-differs', { sender, addresses: addresses.join(', ') })
      : finding('sender-unconfirmed', { sender }),
  ];
}
