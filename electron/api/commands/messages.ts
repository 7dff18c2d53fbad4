// CMS messages and S/MIME mail that exist already, and encryption.
import * as v from 'valibot';
import type { Notice } from '../catalogue.ts';
import type { CertificateSummary, CertificateView } from '../certificate.ts';
import { command, FileRef } from '../command.ts';
import type { Failure } from '../errors.ts';
import { KeyUse, Pin, TokenRef } from '../key.ts';
import type { Level, SignatureReport, Verdict } from '../report.ts';
import { EXTENDED_LEVELS, TimestampService } from './extend.ts';
import { Criteria } from './verify.ts';

export const MESSAGE_ENCODINGS = ['der', 'pem', 'base64'] as const;

/** The most that one `messages.read` gives. */
export const MAX_PIECE_SIZE = 4 * 1024 * 1024;

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
/** The place of a signature in a report, from 1. */
const Position = v.pipe(Count, v.minValue(1));
const Files = v.pipe(v.array(FileRef), v.nonEmpty());
const Saving = { out: v.optional(FileRef), replace: v.optional(v.boolean()) };

export const AddSignatureInput = v.object({
  ...KeyUse.entries,
  ...TimestampService.entries,
  ...Saving,
  ...v.pick(Criteria, ['trust']).entries,
  file: FileRef,
  /** The document of a detached signature, when it is not the file beside it. */
  content: v.optional(FileRef),
  level: v.optional(v.picklist(['B', ...EXTENDED_LEVELS]), 'B'),
  /** For countersigning: whose signatures. By default, everyone's. */
  signatures: v.optional(v.pipe(v.array(Position), v.nonEmpty())),
});
export type AddSignatureInput = v.InferOutput<typeof AddSignatureInput>;

export interface AddedSignature {
  output: FileRef;
  level: Level;
  warnings: Notice[];
}

export const Audience = v.object({
  /** The `der` of each one's `CertificateView`. */
  recipients: v.pipe(v.array(v.pipe(v.string(), v.base64())), v.nonEmpty()),
  ...v.pick(Criteria, ['trust', 'crls', 'offline']).entries,
});
export type Audience = v.InferOutput<typeof Audience>;

export interface RecipientReport {
  recipient: CertificateSummary;
  warnings: Notice[];
}

export const EncryptInput = v.object({
  ...Audience.entries,
  ...Saving,
  files: Files,
  outDir: v.optional(FileRef),
  /** By OpenSSL's name. The default suits the recipients. */
  cipher: v.optional(v.string()),
  /** RSA-OAEP in place of PKCS #1 v1.5, which every token and mail program takes. */
  oaep: v.optional(v.boolean()),
  encoding: v.optional(v.picklist(MESSAGE_ENCODINGS), 'der'),
  /** The token that is to run GOST 28147-89, and its PIN. */
  onToken: v.optional(TokenRef),
  pin: v.optional(Pin),
});
export type EncryptInput = v.InferOutput<typeof EncryptInput>;

const Originators = v.optional(v.array(FileRef), []);

export const DecryptInput = v.object({
  ...KeyUse.entries,
  ...Saving,
  files: Files,
  outDir: v.optional(FileRef),
  /** The sender's certificate, for a key agreement that only names it. */
  originators: Originators,
});
export type DecryptInput = v.InferOutput<typeof DecryptInput>;

/** One file of a batch. It has either an output or an error. */
export interface Converted {
  file: FileRef;
  output?: FileRef;
  cipher?: string;
  error?: Failure;
}

export const UnwrapInput = v.object({
  ...v.partial(KeyUse).entries,
  ...Criteria.entries,
  file: FileRef,
  originators: Originators,
  pdfPassword: v.optional(v.string()),
});
export type UnwrapInput = v.InferOutput<typeof UnwrapInput>;

export const ExtractInput = v.object({
  ...UnwrapInput.entries,
  ...Saving,
  /** Of a container: the folder for its documents. */
  outDir: v.optional(FileRef),
  /** Go on until what is left is no message. */
  all: v.optional(v.boolean()),
  /** Of a PDF: the signature whose revision is wanted. By default the first. */
  signature: v.optional(Position),
  /** Write the content although a signature on it is invalid. */
  evenIfInvalid: v.optional(v.boolean()),
});
export type ExtractInput = v.InferOutput<typeof ExtractInput>;

export interface SignedLayer {
  kind: 'signed';
  verdict: Verdict;
  signatures: SignatureReport[];
  /** Every certificate of every chain, by fingerprint. */
  certificates: Record<string, CertificateView>;
}

/** One wrapping of a document. A list of them starts with the outermost. */
export type Layer =
  | SignedLayer
  /** Without `authenticated`, the cipher does not notice every change to the message. */
  | { kind: 'encrypted'; cipher: string; authenticated: boolean }
  | { kind: 'digested' | 'compressed' | 'data' };

/** Bytes that the engine keeps for showing, and never writes to disk in the clear. */
export interface Held {
  id: string;
  name: string;
  size: number;
}

export interface Letter {
  /** These three are outside any signature. */
  from?: string;
  to?: string;
  subject?: string;
  text?: string;
  attachments: Held[];
}

export interface XmlPassage {
  status: 'signed' | 'unsigned' | 'signature';
  text: string;
}

export interface XmlOutline {
  passages: XmlPassage[];
  /** The document goes on. */
  isCut: boolean;
}

/** What a container or a signed XML file is made of. */
export interface Parts {
  documents: (Held & { status?: 'signed' | 'unsigned' | 'changed' })[];
  xml?: XmlOutline;
}

export interface Opened {
  layers: Layer[];
  /** Absent while an encrypted layer waits for a key. */
  document?: Held;
  letter?: Letter;
  parts?: Parts;
  /** That layer's recipients: how many, and the fingerprints of those who are the user. */
  locked?: { recipients: number; own: string[] };
}

export const messagesCommands = {
  /** Adds a signer of the same document, after checking that the earlier signatures are intact. */
  'messages.cosign': command(AddSignatureInput).returns<AddedSignature>(),
  /** Signs earlier signatures, after the same check. */
  'messages.countersign': command(AddSignatureInput).returns<AddedSignature>(),
  /** What to know before encrypting for these certificates. */
  'messages.recipients': command(Audience).returns<{ recipients: RecipientReport[] }>(),
  'messages.encrypt': command(EncryptInput).returns<{ files: Converted[] }>(),
  /** Takes off one layer. Only the owner may read the output. */
  'messages.decrypt': command(DecryptInput).returns<{ files: Converted[] }>(),
  /** `verdict` is the worst of the signatures that were taken off, if there were any. */
  'messages.extract': command(ExtractInput).returns<{
    /** The file or, for a container of several documents, their folder. */
    output: FileRef;
    /** Of a container: each document that was written. */
    documents?: FileRef[];
    layers: Layer[];
    verdict?: Verdict;
  }>(),
  /** Takes off every layer, for showing. `null` for a file that has nothing inside. */
  'messages.open': command(UnwrapInput).returns<Opened | null>(),
  /** In Base64. */
  'messages.read': command(
    v.object({ id: v.string(), offset: Count, length: v.pipe(Count, v.maxValue(MAX_PIECE_SIZE)) }),
  ).returns<string>(),
  'messages.save': command(
    v.object({ id: v.string(), out: FileRef, replace: Saving.replace }),
  ).returns<FileRef>(),
  /** Forgets an opened document, with its attachments. */
  'messages.close': command(v.object({ id: v.string() })).returns<null>(),
};
