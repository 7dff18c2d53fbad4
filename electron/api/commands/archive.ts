import * as v from 'valibot';
import type { Notice } from '../catalogue.ts';
import type { CertificateSummary, CertificateView } from '../certificate.ts';
import { command, FileRef, NoInput } from '../command.ts';
import type { Failure } from '../errors.ts';
import { KeyUse } from '../key.ts';
import {
  RELATIONS,
  RETENTION_STATES,
  TypeDefinition,
  type DocumentRecord,
  type DocumentSummary,
  type DocumentType,
  type Form,
  type JournalEntry,
  type Properties,
  type ReferenceAttributes,
  type RetentionState,
  type Titles,
} from '../record.ts';
import { VERDICTS_WORST_FIRST, type FileVerdict, type Verdict } from '../report.ts';
import { TimestampService } from './extend.ts';
import { Criteria } from './verify.ts';

export const MAX_PAGE_SIZE = 1000;
export const SORT_ORDERS = ['filed', 'newest', 'oldest'] as const;

/** A document's identifier, or an unambiguous start of one. */
const Id = v.pipe(v.string(), v.nonEmpty());
const Ids = v.pipe(v.array(Id), v.nonEmpty());
const Day = v.pipe(v.string(), v.isoDate());
const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const Reason = v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(2000));
const Page = {
  offset: v.optional(Count, 0),
  limit: v.optional(v.pipe(Count, v.maxValue(MAX_PAGE_SIZE)), 100),
};
const Output = { out: FileRef, replace: v.optional(v.boolean()) };
/** Names with values as the user typed them. An empty value clears its attribute. */
const Values = v.optional(v.record(v.string(), v.string()), {});
const Link = v.object({ kind: v.picklist(RELATIONS), id: Id });

const { at: _, ...present } = Criteria.entries;
/** The archive always verifies as of now. */
const Reading = v.object({ ...present, pdfPassword: v.optional(v.string()) });
export type Reading = v.InferOutput<typeof Reading>;

const Offer = v.object({ ...Reading.entries, files: v.pipe(v.array(FileRef), v.nonEmpty()) });

export const Query = v.object({
  text: v.optional(v.string()),
  type: v.optional(v.string()),
  /** The document's date, both days included. */
  from: v.optional(Day),
  to: v.optional(Day),
  signer: v.optional(v.string()),
  verdict: v.optional(v.picklist(VERDICTS_WORST_FIRST)),
  retention: v.optional(v.picklist(RETENTION_STATES)),
  /** By default the latest filed come first, and matches in attributes before matches in the text. */
  sort: v.optional(v.picklist(SORT_ORDERS)),
});
export type Query = v.InferOutput<typeof Query>;

/** Documents by identifier, or all that a query finds, or else the whole archive. */
const Selection = v.object({ ids: v.optional(Ids), query: v.optional(Query) });
export type Selection = v.InferOutput<typeof Selection>;

export interface FacetCount<Value = string> {
  value: Value;
  count: number;
}

/** Each facet counts what choosing its value would find, with the other choices as they are. */
export interface Facets {
  type: FacetCount[];
  year: FacetCount[];
  signer: FacetCount[];
  verdict: FacetCount<FileVerdict>[];
  retention: FacetCount<RetentionState>[];
}

export interface SearchResult {
  documents: DocumentSummary[];
  total: number;
  facets: Facets;
}

/** `joined`: a new implementation of a document that was there. `known`: these very bytes were there. */
export type Outcome = 'filed' | 'joined' | 'known';

export interface Intake {
  documents: (DocumentSummary & { outcome: Outcome; file: string; warnings: Notice[] })[];
  /** `document` and `title` are those of a record that was being renewed or imported. */
  failures: { file: string; error: Failure; document?: string; title?: string }[];
}

export interface Suggestion {
  /** How many implementations the files make. The rest is about the first, if it is the only one. */
  count: number;
  single?: {
    fileNames: string[];
    form: Form;
    verdict: FileVerdict;
    error?: Failure;
    type: string;
    reference: ReferenceAttributes;
    /** `isDamaged`: the archive's copy of these files is, and filing them mends it. */
    existing?: { outcome: Exclude<Outcome, 'filed'>; document: DocumentSummary; isDamaged: boolean };
  };
}

/** An implementation that would be added to a document. */
export interface Joining {
  fileNames: string[];
  verdict: FileVerdict;
  /** What its bytes show: that the document has it, that it was made from the document's files, or neither. */
  kinship: 'known' | 'related' | 'unrelated';
  /** Another document that its bytes tie it to. */
  otherTitle?: string;
  /** Why it would be refused. */
  error?: Failure;
}

export interface Problem extends Notice {
  document?: string;
  title?: string;
}

export interface SealReport {
  entries: number;
  sealedAt: string;
  kind: 'signature' | 'timestamp';
  signer: CertificateSummary | null;
  verdict: Verdict;
}

export interface CheckResult {
  documents: number;
  files: number;
  entries: number;
  seals: SealReport[];
  problems: Problem[];
}

export interface Restored {
  documents: number;
  /** The file in which the replaced archive was kept. */
  previous?: string;
  problems: Problem[];
  /** What the restoring undoes or brings back. */
  consequences: Notice[];
}

export interface DisposalAct {
  number: number;
  at: string;
  actor: string;
  reason?: string;
  documents: {
    id: string;
    type: string;
    reference: ReferenceAttributes;
    keptUntil?: string;
    files: { fileName: string; size: number; sha256: string }[];
  }[];
}

export interface Expiry {
  document: DocumentSummary;
  implementation: string;
  fileName: string;
  /** When the certificate ends on which its signatures last rest. */
  expiresAt: string;
}

const Register = v.object({
  /** CSV or XLSX. */
  register: FileRef,
  /** Where its files are, if not beside it. */
  folder: v.optional(FileRef),
  /** For rows that name none. */
  type: v.optional(v.string()),
  /** How to read 01/02/2026. */
  dateOrder: v.optional(v.picklist(['dmy', 'mdy'])),
  /** The code page of a CSV file that is not Unicode. */
  encoding: v.optional(v.string()),
});
export type Register = v.InferOutput<typeof Register>;

export interface RegisterRow {
  /** As the spreadsheet numbers it. */
  row: number;
  files: string[];
  type: string;
  reference: ReferenceAttributes;
  problems: Notice[];
}

export interface RegisterPreview {
  /** Each heading with the attribute that it was taken for: `file`, `type`, a name, or none. */
  columns: { heading: string; attribute?: string }[];
  rows: RegisterRow[];
  warnings: Notice[];
}

export const archiveCommands = {
  'archive.types': command(NoInput).returns<DocumentType[]>(),
  /** The common attributes are added where they are not listed. */
  'archive.saveType': command(TypeDefinition).returns<DocumentType[]>(),
  'archive.deleteType': command(v.object({ name: v.string() })).returns<DocumentType[]>(),

  /** What filing would do, and attributes to begin from. It changes nothing. */
  'archive.suggest': command(Offer).returns<Suggestion>(),
  /** What adding the files to a document would do. It changes nothing. */
  'archive.previewJoining': command(v.object({ ...Offer.entries, into: Id })).returns<Joining[]>(),
  'archive.add': command(
    v.object({
      ...Offer.entries,
      type: v.optional(v.string()),
      /** Without a `type`, each document gets the one that its heading suggests, if its requisites are found. */
      detectType: v.optional(v.boolean()),
      reference: Values,
      /** The files are implementations of this document, though their bytes do not show it. */
      into: v.optional(Id),
      /** The files are a document of their own, related to that one. */
      relation: v.optional(Link),
    }),
  ).returns<Intake>(),

  'archive.search': command(v.object({ ...Query.entries, ...Page })).returns<SearchResult>(),
  'archive.show': command(v.object({ id: Id })).returns<
    DocumentRecord & { certificates: Record<string, CertificateView> }
  >(),
  /** Rereads a record to tell its four properties. */
  'archive.examine': command(v.object({ id: Id, pdfPassword: v.optional(v.string()) })).returns<Properties>(),
  /** Writes one implementation, or all, as new files. */
  'archive.get': command(
    v.object({ id: Id, implementation: v.optional(Id), outDir: FileRef, replace: v.optional(v.boolean()) }),
  ).returns<{ files: FileRef[] }>(),

  'archive.set': command(
    v.object({ id: Id, type: v.optional(v.string()), reference: Values }),
  ).returns<DocumentSummary>(),
  'archive.relate': command(
    v.object({ id: Id, relation: Link, remove: v.optional(v.boolean()) }),
  ).returns<DocumentSummary>(),
  /** Moves an implementation into a new document. */
  'archive.split': command(
    v.object({ id: Id, implementation: Id, pdfPassword: v.optional(v.string()) }),
  ).returns<{ kept: DocumentSummary; made: DocumentSummary }>(),
  'archive.hold': command(v.object({ id: Id, reason: Reason })).returns<DocumentSummary>(),
  'archive.release': command(v.object({ id: Id })).returns<DocumentSummary>(),
  /** Adds a report as of now to each signed implementation. */
  'archive.verify': command(v.object({ ...Reading.entries, id: Id })).returns<DocumentSummary>(),

  /** The act that disposal would draw up. It refuses what disposal would refuse. */
  'archive.planDisposal': command(v.object({ ids: Ids })).returns<DisposalAct>(),
  /** `warning` says that traces are left until `archive.compact` succeeds. */
  'archive.dispose': command(
    v.object({ ids: Ids, reason: v.optional(Reason), confirmed: v.literal(true) }),
  ).returns<{ act: DisposalAct; warning?: Failure }>(),
  'archive.compact': command(NoInput).returns<null>(),
  'archive.acts': command(NoInput).returns<DisposalAct[]>(),
  'archive.printAct': command(v.object({ number: Count, ...Output })).returns<{ output: FileRef }>(),

  /** Newest first. */
  'archive.journal': command(v.object(Page)).returns<{
    entries: (JournalEntry & { title?: string; titles: Titles })[];
    total: number;
  }>(),
  /** Signs the journal's end with the key or, without one, has it time-stamped. */
  'archive.seal': command(
    v.object({
      ...TimestampService.entries,
      ...v.partial(KeyUse).entries,
      ...v.partial(v.object(Output)).entries,
    }),
  ).returns<SealReport>(),
  /** `seals` are copies that were kept outside the archive. */
  'archive.check': command(
    v.object({ seals: v.optional(v.array(FileRef), []), trust: Criteria.entries.trust }),
  ).returns<CheckResult>(),

  'archive.expiring': command(
    v.object({ days: v.optional(v.pipe(Count, v.maxValue(36_500)), 180), ...Page }),
  ).returns<{
    expiring: Expiry[];
    total: number;
  }>(),
  /** Extends to LTA, as new implementations, those of the documents whose evidence can expire. */
  'archive.renew': command(
    v.object({ ...TimestampService.entries, ...Reading.entries, ids: Ids }),
  ).returns<Intake>(),

  /** With `problems`, the backup is as damaged as the archive. It then replaces no file. */
  'archive.backup': command(v.object(Output)).returns<{
    output: FileRef;
    documents: number;
    problems: Problem[];
  }>(),
  'archive.restore': command(
    v.object({ file: FileRef, confirmed: v.optional(v.boolean()), acceptDamage: v.optional(v.boolean()) }),
  ).returns<Restored>(),
  /** The bag is `outDir` itself, which must be new or empty; with `nest`, a new folder in it. Damaged records are left out, as `problems`. */
  'archive.export': command(
    v.object({ ...Selection.entries, outDir: FileRef, nest: v.optional(v.boolean()) }),
  ).returns<{ bag: FileRef; documents: number; problems: Problem[] }>(),
  /** With `ids`, only those of its records. */
  'archive.import': command(
    v.object({ ...Reading.entries, bag: FileRef, ids: v.optional(Ids) }),
  ).returns<Intake>(),
  'archive.inventory': command(
    v.object({ ...Selection.entries, format: v.picklist(['csv', 'pdf']), ...Output }),
  ).returns<{ output: FileRef; documents: number }>(),
  'archive.previewRegister': command(Register).returns<RegisterPreview>(),
  /** Files nothing while a row has a problem, unless such rows are to be skipped. */
  'archive.importRegister': command(
    v.object({ ...Register.entries, ...Reading.entries, skipProblems: v.optional(v.boolean()) }),
  ).returns<Intake>(),
};
