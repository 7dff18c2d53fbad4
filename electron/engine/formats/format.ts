// What a signature format gives to the rest of the engine. docs/architecture.md says how to add one.
import type { XmlOutline } from '../../api/commands/messages.ts';
import type { FileReport } from '../../api/report.ts';
import type { Envelope } from '../cms/enveloped/envelope.ts';
import type { SignedContent } from '../cms/signed-content.ts';
import type { DigestAlgorithm } from '../crypto/digests.ts';
import type { ByteSource, Content, Watch } from '../io/source.ts';
import type { Entity } from '../smime/entity.ts';
import type { SignatureList } from '../validation/validate.ts';
import type { Extending } from './extending.ts';

export interface NamedSource {
  /** Without any folder, but for a container's member. */
  name: string;
  source: ByteSource;
}

/** A file, opened as its format. What a format cannot do, it leaves out. */
export interface SignedFile {
  format: FileReport['format'];
  /** Absent where the name tells it better. */
  mediaType?(): string;
  readSignatures(options: ReadOptions): Promise<FileSignatures>;
  /** For a file that `readSignatures` refuses: false if it surely holds no signature that could be checked. */
  mayBeSigned?(): Promise<boolean>;
  /** `undefined` if this file is no detached signature. */
  asDetached?(): DetachedSignature | undefined;
  /** Takes off one layer, checking no signature. `undefined` if the file holds nothing. */
  unwrap?(options: UnwrapOptions): Promise<Layer | undefined>;
  /** The documents in a container, or the files that an XML signature encloses. `resources` must outlast them. */
  documents?(resources: DisposableStack, watch?: Watch): Promise<NamedSource[]>;
  /** Of XML: its text, by what is signed. */
  outline?(): Promise<XmlOutline>;
  /** The file as it was when the signature at `position`, from 1, was made. */
  asSigned?(position: number, options: ReadOptions): ByteSource;
  /** Gives the bytes of the extended file, in the form that it had. */
  extend?(options: ReadOptions, extending: Extending): Promise<Content>;
}

export interface CandidateDocument {
  name: string;
  /** Opens it on first use. */
  source(): ByteSource;
}

/**
 * Why some documents are taken for a detached signature's: the user gave it, the signature bears its whole name,
 * or its digest matched. The last two are guesses: the names have one stem, or only start alike.
 */
export type PairedBy = 'user' | 'name' | 'digest' | 'stem' | 'prefix';

/** A guess that does not match may be another document, so it cannot make a signature invalid. */
export function isGuess(pairedBy: PairedBy | undefined): boolean {
  return pairedBy === 'stem' || pairedBy === 'prefix';
}

export interface ReadOptions {
  documents?: CandidateDocument[];
  pairedBy?: PairedBy;
  password?: string;
  /** The mail that the file came in. A mail program shows that one's sender. */
  outerMail?: Entity;
  watch?: Watch;
}

export interface FileSignatures
  extends SignatureList, Pick<FileReport, 'attached' | 'revisions' | 'unsignedParts'> {
  /** Which of the candidates the signatures were checked against. */
  document?: CandidateDocument;
  /** The further ones, where a signature is over several. */
  otherDocuments?: CandidateDocument[];
  /** The documents inside the file that its signatures cover. `name` is the file's own. `resources` must outlast them. */
  carriedDocuments?(name: string, resources: DisposableStack): NamedSource[] | Promise<NamedSource[]>;
}

export interface NamedDigest {
  algorithm: DigestAlgorithm;
  value: Buffer;
}

export interface DetachedSignature {
  /** Of its document. */
  digests: NamedDigest[];
  /** The names that it gives its documents, if it does. */
  names?: string[];
  /** For a signature that names no digest: whether its value verifies over this document. */
  fits(document: SignedContent): Promise<boolean>;
}

export interface UnwrapOptions {
  /** The size that compressed content may expand to. */
  limit: number;
  /** Takes what the content is read from, and must last as long as it is. */
  resources: DisposableStack;
  watch?: Watch;
}

export type Layer = { mail?: Entity } & (
  | { kind: 'encrypted'; envelope: Envelope }
  | {
      kind: 'signed' | 'data' | 'digested' | 'compressed';
      content: ByteSource;
      /** The file has more in it than this content. */
      isPartial?: boolean;
    }
);
