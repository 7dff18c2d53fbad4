// The archive's model, after GOST R 52292: a document, the attributes that describe it, and its implementations.
import * as v from 'valibot';
import type { Notice } from './catalogue.ts';
import type { Failure } from './errors.ts';
import type { FileVerdict, InnerReport, SignatureReport } from './report.ts';

export const DATA_TYPES = ['text', 'date', 'number', 'retention'] as const;
export type DataType = (typeof DATA_TYPES)[number];

/** The reference attributes that every type has. */
export const COMMON_ATTRIBUTES = [
  'title',
  'number',
  'date',
  'author',
  'organisation',
  'addressee',
  'caseFile',
  'retention',
] as const;

const Name = v.pipe(v.string(), v.regex(/^\p{L}[\p{L}\p{N}_-]{0,63}$/u));
const Words = v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(120));
const Label = v.object({ en: Words, ru: Words });
export type Label = v.InferOutput<typeof Label>;

export const AttributeDefinition = v.object({
  name: Name,
  label: Label,
  dataType: v.picklist(DATA_TYPES),
  /** For text: `#` is a digit, `@` a letter and `*` any run of characters. The rest stands for itself. */
  format: v.optional(Words),
  /** A document of the type cannot be without it. */
  requisite: v.boolean(),
});
export type AttributeDefinition = v.InferOutput<typeof AttributeDefinition>;

export const TypeDefinition = v.object({
  name: Name,
  label: Label,
  attributes: v.pipe(v.array(AttributeDefinition), v.maxLength(100)),
});
export type TypeDefinition = v.InferOutput<typeof TypeDefinition>;

export interface DocumentType extends TypeDefinition {
  /** It comes with Pechat, and cannot be changed. */
  standard: boolean;
}

/** They describe the document, whatever files it is in. Dates are `2026-03-01`. */
export type ReferenceAttributes = Partial<Record<string, string>>;

const Hash = v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/));
const Instant = v.pipe(v.string(), v.isoTimestamp());

/** They describe one file of one implementation, and say nothing of the document. */
export const ServiceAttributes = v.object({
  fileName: v.pipe(v.string(), v.nonEmpty(), v.maxLength(1024)),
  size: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  mediaType: v.pipe(v.string(), v.maxLength(255)),
  sha256: Hash,
  streebog256: Hash,
  createdAt: v.optional(Instant),
  modifiedAt: v.optional(Instant),
  origin: v.picklist(['file', 'signing', 'register', 'bag', 'renewal']),
  /** Where the file was taken from. */
  originPath: v.optional(v.string()),
  takenAt: Instant,
});
export type ServiceAttributes = v.InferOutput<typeof ServiceAttributes>;

export const FORMS = ['plain', 'signed', 'detached', 'encrypted'] as const;
export type Form = (typeof FORMS)[number];

export const EVIDENCE_KINDS = ['certificates', 'crls', 'ocsp'] as const;
export type EvidenceKind = (typeof EVIDENCE_KINDS)[number];

/** What verification said of an implementation at one moment. */
export interface KeptReport {
  verifiedAt: string;
  verdict: FileVerdict;
  error?: Failure;
  signatures: SignatureReport[];
  inner?: InnerReport;
  /** The SHA-256 of each certificate, CRL and OCSP response that it relied on. The archive has them all. */
  evidence: Record<EvidenceKind, string[]>;
}

export interface ImplementationSummary {
  id: string;
  form: Form;
  service: ServiceAttributes;
  /** The files of its detached signatures. */
  detached: ServiceAttributes[];
  /** That of its latest report. */
  verdict: FileVerdict;
}

export interface Implementation extends ImplementationSummary {
  /** Oldest first. */
  reports: KeptReport[];
}

/** Each reads “this document is a … of that one”. */
export const RELATIONS = [
  'copy',
  'certified-copy',
  'duplicate',
  'attachment',
  'reply',
  'supersedes',
] as const;
export type RelationKind = (typeof RELATIONS)[number];

export interface Relation {
  kind: RelationKind;
  /** `from` this document, or `to` it. */
  direction: 'from' | 'to';
  id: string;
  /** Absent when the other document is not in the archive. */
  title?: string;
}

export const RETENTION_STATES = ['due', 'running', 'permanent', 'held', 'unset'] as const;
export type RetentionState = (typeof RETENTION_STATES)[number];

export interface DocumentSummary {
  id: string;
  type: string;
  reference: ReferenceAttributes;
  /** Oldest first. */
  implementations: ImplementationSummary[];
  filedAt: string;
  /** That of the newest signed implementation or, if there is none, of the newest. */
  verdict: FileVerdict;
  signers: string[];
  /** `until` is the last day of keeping, and `hold` the reason for a legal hold. */
  retention: { state: RetentionState; until?: string; hold?: string };
}

const ACTIONS = [
  'filed',
  'imported',
  'joined',
  'offered',
  'mended',
  'split',
  'split-off',
  'changed',
  'related',
  'unrelated',
  'held',
  'released',
  'verified',
  'renewed',
  'retrieved',
  'exported',
  'disposed',
  'type-saved',
  'type-deleted',
  'act-drawn',
  'sealed',
  'checked',
  'inventoried',
  'backed-up',
  'restored',
  'returned',
  'act-kept',
] as const;
export type Action = (typeof ACTIONS)[number];

const Change = v.object({ field: v.string(), old: v.optional(v.string()), new: v.optional(v.string()) });
export type Change = v.InferOutput<typeof Change>;

export const JournalEntry = v.object({
  number: v.number(),
  at: Instant,
  /** The account under which Pechat ran. */
  actor: v.string(),
  action: v.picklist(ACTIONS),
  document: v.optional(v.string()),
  changes: v.array(Change),
  note: v.optional(v.string()),
  previous: Hash,
  hash: Hash,
});
export type JournalEntry = v.InferOutput<typeof JournalEntry>;

export type Titles = Partial<Record<string, string>>;

export interface DocumentRecord extends DocumentSummary {
  implementations: Implementation[];
  relations: Relation[];
  history: JournalEntry[];
  /** From the archives that it was in before, on the word of the bag that brought it. */
  earlierHistory: JournalEntry[];
  /** Of the documents that the histories name, by identifier. */
  titles: Titles;
  /** By implementation, how many of its first reports came with a bag. They are not this archive's findings. */
  broughtReports: Record<string, number>;
}

export const PROPERTIES = ['fixity', 'accessibility', 'integrity', 'legitimacy'] as const;
export type Property = (typeof PROPERTIES)[number];

/** `holds` is `null` where it cannot be told, as of an encrypted file. */
export type Properties = Record<Property, { holds: boolean | null; findings: Notice[] }>;
