// A PDF's signatures and document time-stamps (ISO 32000-2 §12.8), each as it stood when it was made.
import { failure } from '../../api/errors.ts';
import { notice } from '../../api/messages/index.ts';
import { asFinding, type Finding } from '../../api/report.ts';
import { joinSources, sliceSource, type ByteSource } from '../io/source.ts';
import type { PdfDocument } from './document.ts';
import { readFields, signatureIn, type Field } from './fields.ts';
import { MAX_REVISIONS, MAX_SIGNATURES } from './limits.ts';
import { readRestrictions, type Restrictions } from './restrictions.ts';
import type { Revision } from './revision.ts';
import { isIndex, PdfString, type Dictionary, type Span } from './syntax/objects.ts';
import { Parser } from './syntax/parser.ts';
import { unlessDamaged } from './syntax/scan.ts';
import { decodeDate } from './syntax/text.ts';

export interface PdfSignature extends Restrictions {
  kind: 'signature' | 'timestamp';
  field: string;
  subFilter: string | undefined;
  /** With its padding. */
  contents: Buffer;
  /** From `/Cert`, the signer's first. */
  certificates: Buffer[];
  claimedTime?: Date;
  name?: string;
  reason?: string;
  location?: string;
  contact?: string;
  /** What the byte range names, in order. Empty if it is malformed. */
  spans: Span[];
  /** Those bytes. They may match the digest and still not be the document: see `findings`. */
  signedBytes: ByteSource | undefined;
  /** Where the byte range ends. */
  signedSize: number | undefined;
  coversWholeFile: boolean;
  /** Faults of the byte range, and a removal from the form. */
  findings: Finding[];
}

type RangeFault = 'pdf-range-malformed' | 'pdf-range-start' | 'pdf-range-gap' | 'pdf-range-end';

/** A signed field in one revision. */
interface Holder {
  revision: Revision;
  field: Field;
  entries: Dictionary;
  contents: PdfString | undefined;
}

const known = new WeakMap<PdfDocument, PdfSignature[]>();

/** In order of signing, with those that a later revision took out of the form. */
export function readSignatures(document: PdfDocument): PdfSignature[] {
  const signatures = known.get(document) ?? readFormSignatures(document);
  if (known.has(document)) return signatures;
  signatures.push(...findRemoved(document, signatures));
  if (signatures.length === 0 && document.isCutShort()) throw failure('pdf-truncated');
  known.set(document, signatures.sort(bySigningOrder));
  return signatures;
}

/** Only those that the form holds now, which takes no search through the file. */
export function readFormSignatures(document: PdfDocument): PdfSignature[] {
  const holders = holdersIn(document.latest);
  checkCount(holders.length);
  const distinct = new Map(
    holders.map((holder) => asSigned(document, holder)).map((one) => [one.entries, one]),
  );
  return [...distinct.values()].map((holder) => describe(document, holder)).sort(bySigningOrder);
}

/** Pechat must not write what it would refuse to verify. */
export function checkRoomForSignature({ latest }: PdfDocument): void {
  if (holdersIn(latest).length >= MAX_SIGNATURES)
    throw failure('no-room-for-signature', { limit: MAX_SIGNATURES });
  if (latest.sections.length >= MAX_REVISIONS)
    throw failure('no-room-for-signature', { limit: MAX_REVISIONS });
}

function checkCount(count: number): void {
  if (count > MAX_SIGNATURES) throw failure('too-many-signatures', { limit: MAX_SIGNATURES });
}

function bySigningOrder(one: PdfSignature, other: PdfSignature): number {
  return (one.signedSize ?? Number.MAX_VALUE) - (other.signedSize ?? Number.MAX_VALUE);
}

function holdersIn(revision: Revision): Holder[] {
  const holders: Holder[] = [];
  for (const field of readFields(revision)) {
    const entries = signatureIn(revision, field);
    const contents = revision.resolve(entries?.get('Contents'));
    if (entries)
      holders.push({
        revision,
        field,
        entries,
        contents: contents instanceof PdfString ? contents : undefined,
      });
  }
  return holders;
}

/** Whatever the last revision says of a signature is unsigned, so it is read from the revision that it signs. */
function asSigned(document: PdfDocument, holder: Holder): Holder {
  const spans = spansOf(holder.revision.numbers(holder.entries.get('ByteRange')), document.source.size);
  const signed = holderOf(document, spans);
  return signed?.contents && holder.contents?.stored.equals(signed.contents.stored) ? signed : holder;
}

/** The field whose signature fills the gap of this byte range, in the revision at which the range ends. */
function holderOf(document: PdfDocument, [first, second]: Span[]): Holder | undefined {
  if (!first || !second || !document.endsRevision(second.end)) return undefined;
  const holders = unlessDamaged(() => holdersIn(document.revisionAt(second.end)));
  return holders?.find(({ contents }) => contents?.span?.start === first.end);
}

/** The search only suggests where to look: a signature counts if the form of its own revision holds it. */
function findRemoved(document: PdfDocument, present: PdfSignature[]): PdfSignature[] {
  const { file, source } = document;
  const tried = new Set(present.map(({ spans }) => JSON.stringify(spans)));
  const removed: PdfSignature[] = [];
  for (const offset of file.search('/ByteRange', 0, source.size)) {
    const range = unlessDamaged(() => new Parser(source.read(offset + '/ByteRange'.length, 200)).value());
    const spans = spansOf(Array.isArray(range) ? range : [], source.size);
    if (tried.has(JSON.stringify(spans))) continue;
    checkCount(tried.add(JSON.stringify(spans)).size);
    const holder = holderOf(document, spans);
    if (!holder) continue;
    const signature = describe(document, holder);
    if (JSON.stringify(signature.spans) !== JSON.stringify(spans)) continue;
    const removal = notice('pdf-signature-removed', { field: signature.field });
    signature.findings.push(asFinding('changes', 'invalid', removal));
    removed.push(signature);
  }
  return removed;
}

function spansOf(range: unknown[], size: number): Span[] {
  if (range.length % 2 !== 0 || !range.every(isIndex)) return [];
  const spans: Span[] = [];
  for (let index = 0; index < range.length; index += 2) {
    const [start = 0, length = 0] = range.slice(index, index + 2);
    if (start < (spans.at(-1)?.end ?? 0) || start + length > size) return [];
    spans.push({ start, end: start + length });
  }
  return spans;
}

function rangeFaults(document: PdfDocument, spans: Span[], { contents, revision }: Holder): RangeFault[] {
  const [first, second] = spans;
  const end = spans.at(-1)?.end;
  if (!first || end === undefined) return ['pdf-range-malformed'];
  const faults: RangeFault[] = [];
  if (first.start !== 0) faults.push('pdf-range-start');
  if (end !== document.source.size && !document.endsRevision(end)) faults.push('pdf-range-end');
  const isOwnGap =
    spans.length === 2 && contents?.span?.start === first.end && contents.span.end === second?.start;
  // With a sound end, the revision that ends there must itself hold the signature.
  const isHeld = revision.size === end || faults.includes('pdf-range-end');
  if (!isOwnGap || !isHeld || !isInert(document.file.text(first.end, second?.start ?? 0)))
    faults.push('pdf-range-gap');
  return faults;
}

/** The gap is not signed, so nothing in it may read as a part of the file. Early signers wrote literal strings. */
function isInert(gap: string): boolean {
  return gap.startsWith('<') ? !/[^\da-f\s]/i.test(gap.slice(1, -1)) : !/obj|xref|trailer|stream/.test(gap);
}

function describe(document: PdfDocument, holder: Holder): PdfSignature {
  const { revision, field, entries, contents } = holder;
  const text = (key: string): string | undefined => revision.text(entries.get(key)) || undefined;
  const spans = spansOf(revision.numbers(entries.get('ByteRange')), document.source.size);
  const subFilter = revision.name(entries.get('SubFilter'));
  const certificates = [revision.resolve(entries.get('Cert'))].flat().map(revision.resolve);
  return {
    kind: subFilter === 'ETSI.RFC3161' ? 'timestamp' : 'signature',
    field: field.name,
    subFilter,
    // §7.6.2: this string is never encrypted.
    contents: contents?.stored ?? Buffer.alloc(0),
    certificates: certificates.filter((one) => one instanceof PdfString).map((one) => one.bytes),
    claimedTime: decodeDate(text('M') ?? ''),
    name: text('Name'),
    reason: text('Reason'),
    location: text('Location'),
    contact: text('ContactInfo'),
    ...readRestrictions(revision, field, entries),
    spans,
    signedBytes:
      spans.length > 0
        ? joinSources(spans.map(({ start, end }) => sliceSource(document.source, start, end)))
        : undefined,
    signedSize: spans.at(-1)?.end,
    coversWholeFile: spans.at(-1)?.end === document.source.size,
    findings: rangeFaults(document, spans, holder).map((code) =>
      asFinding('content', 'invalid', notice(code)),
    ),
  };
}
