// What was done to a PDF after a signature, and whether that signature allows it (ISO 32000-2 §12.8.2.2).
import { unlessRefused } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { asFinding, type Finding } from '../../../api/report.ts';
import type { PdfDocument } from '../document.ts';
import { isLocked, strictest, type Permission, type Restrictions } from '../restrictions.ts';
import { readSignatures, type PdfSignature } from '../signatures.ts';
import { catalogChanges } from './catalog.ts';
import { GRADES, type Change, type Grade } from './change.ts';
import { formChanges } from './form.ts';
import { framingChanges } from './framing.ts';
import { pageChanges } from './pages.ts';
import { Step } from './step.ts';
import { structureChanges } from './structure.ts';

/** The structure comes first, because the others may stop at its elements. The framing uses what they all read. */
const RULES = [structureChanges, catalogChanges, pageChanges, formChanges, framingChanges];

const GRAVEST_ALLOWED: Record<Permission, Grade> = { 1: 'ltaUpdate', 2: 'form', 3: 'annotation' };
const GRAVITIES = ['invalid', 'indeterminate', 'warning', 'info'];
/** For each signature. The gravest are kept. */
const MAX_FINDINGS = 40;

interface History {
  /** What changed from each signed revision to the next, or to the file's end. */
  spans: { start: number; changes: Change[] }[];
  /** The signatures that certify or lock something. */
  restricting: PdfSignature[];
}

const histories = new WeakMap<PdfDocument, History>();

export function analyseChanges(document: PdfDocument, signature: PdfSignature): Finding[] {
  const { signedSize } = signature;
  // A byte range that is at fault marks no revision to compare with, and has its own finding.
  if (signedSize === undefined || signature.coversWholeFile || !isSound(signature)) return [];
  const { spans, restricting } = historyOf(document);
  const inForce = restricting.filter((one) => (one.signedSize ?? 0) <= signedSize);
  const restrictions = {
    permission: strictest(inForce.map(({ permission }) => permission)),
    locks: inForce.flatMap(({ locks }) => locks),
  };
  const changes = new Set<Change>();
  for (const span of spans) {
    if (span.start >= signedSize) span.changes.forEach((change) => changes.add(change));
  }
  return summarise([...changes].map((change) => toFinding(change, restrictions)));
}

/** The sizes of the revisions since which the file was only signed or given validation data, newest first. */
export function revisionsOnlySignedSince(document: PdfDocument): number[] {
  const signatures = readSignatures(document).filter(isSound);
  const [last, ...earlier] = document.revisions.toReversed();
  const sizes = last === undefined || document.isCutShort() ? [] : [last];
  for (const start of earlier) {
    const end = sizes.at(-1) ?? 0;
    const added = signatures.filter(({ signedSize = 0 }) => signedSize > start && signedSize <= end);
    const isSigning = ({ grade, routine }: Change): boolean => routine === true || grade === 'ltaUpdate';
    if (end === 0 || !changesBetween(document, start, end, added).every(isSigning)) break;
    sizes.push(start);
  }
  return sizes;
}

function isSound({ findings }: PdfSignature): boolean {
  return findings.every(({ check }) => check !== 'content');
}

/** Each stretch is compared once, and serves all the signatures before it. Equal changes are one object. */
function historyOf(document: PdfDocument): History {
  const known = histories.get(document);
  if (known) return known;
  const signatures = readSignatures(document).filter(isSound);
  const bySize = Map.groupBy(signatures, ({ signedSize }) => signedSize ?? 0);
  const sizes = [...new Set([...bySize.keys(), document.source.size])];

  const distinct = new Map<string, Change>();
  function shared(change: Change): Change {
    const key = JSON.stringify(change);
    const first = distinct.get(key) ?? change;
    distinct.set(key, first);
    return first;
  }
  const spans = sizes.slice(1).map((end, index) => {
    const start = sizes[index] ?? 0;
    return { start, changes: changesBetween(document, start, end, bySize.get(end) ?? []).map(shared) };
  });
  const restricting = signatures.filter(({ permission, locks }) => permission || locks.length > 0);
  histories.set(document, { spans, restricting });
  return { spans, restricting };
}

function changesBetween(
  document: PdfDocument,
  start: number,
  end: number,
  signatures: PdfSignature[],
): Change[] {
  const unreadable: Change[] = [{ grade: 'unclear', what: notice('pdf-change-unreadable') }];
  const step = unlessRefused(
    () => new Step(document, document.revisionAt(start), document.revisionAt(end), signatures),
  );
  if (!step) return unreadable;
  const changes = RULES.flatMap((rule) => unlessRefused(() => [...rule(step)]) ?? unreadable);
  return changes.length > 0
    ? changes
    : [{ grade: 'ltaUpdate', routine: true, what: notice('pdf-change-none') }];
}

function toFinding(
  { grade, what, routine, needsPermission, field }: Change,
  { permission, locks }: Restrictions,
): Finding {
  if (grade === 'content') return asFinding('changes', 'invalid', what);
  if (field !== undefined && locks.some((lock) => isLocked(field, lock))) {
    return asFinding('changes', 'invalid', notice('pdf-change-locked', { change: what }));
  }
  if (grade === 'unclear') return asFinding('changes', 'indeterminate', what);
  if (permission && GRADES.indexOf(grade) > GRADES.indexOf(GRAVEST_ALLOWED[permission])) {
    return asFinding('changes', 'invalid', notice('pdf-change-forbidden', { change: what }));
  }
  if (needsPermission && !permission) return asFinding('changes', 'indeterminate', what);
  return asFinding('changes', routine ? 'info' : 'warning', what);
}

function summarise(findings: Finding[]): Finding[] {
  const gravity = ({ verdict, severity }: Finding): number => GRAVITIES.indexOf(verdict ?? severity);
  const sorted = findings.toSorted((one, other) => gravity(one) - gravity(other));
  if (sorted.length <= MAX_FINDINGS) return sorted;
  const rest = asFinding(
    'changes',
    'info',
    notice('pdf-change-more', { count: sorted.length - MAX_FINDINGS }),
  );
  return [...sorted.slice(0, MAX_FINDINGS), rest];
}
