// What was done to a PDF after a signature, and whether that signature allows it (ISO 32000-2 §12.8.2.2).
import { isFailure, unlessRefused } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { asFinding, type Finding } from '../../../api/report.ts';
import type { PdfDocument } from '../document.ts';
import { readFields } from '../fields.ts';
import { MAX_DRAWING_TIME } from '../limits.ts';
import { isLocked, strictest, type Permission, type Restrictions } from '../restrictions.ts';
import { readSignatures, type PdfSignature } from '../signatures.ts';
import { catalogChanges } from './catalog.ts';
import { GRADES, type Change, type Grade, type Outcome } from './change.ts';
import { formChanges } from './form.ts';
import { framingChanges } from './framing.ts';
import { placeOfField } from './overlays.ts';
import { pageChanges } from './pages.ts';
import { Step } from './step.ts';
import { structureChanges } from './structure.ts';

/** The structure comes first, because the others may stop at its elements. The framing uses what they all read. */
const RULES = [structureChanges, catalogChanges, pageChanges, formChanges, framingChanges];

const GRAVEST_ALLOWED: Record<Permission, Grade> = { 1: 'ltaUpdate', 2: 'form', 3: 'annotation' };
const GRAVITIES = ['invalid', 'indeterminate', 'warning', 'info'];
/** For each signature. The gravest are kept. */
const MAX_FINDINGS = 40;
/** In tolerances. Each step may round a number, but together they must leave it near its signed value. */
const MAX_DRIFT = 3;

interface Comparison {
  outcomes: Outcome[];
  /** The most by which a number was rounded, as a share of its tolerance. */
  rounding: number;
}

interface History {
  /** What changed from each signed revision to the next, or to the file's end. */
  spans: { start: number; changes: Change[]; rounding: number }[];
  /** The signatures that certify or lock something. */
  restricting: PdfSignature[];
}

const histories = new WeakMap<PdfDocument, Promise<History>>();

export async function analyseChanges(document: PdfDocument, signature: PdfSignature): Promise<Finding[]> {
  const { signedSize } = signature;
  // A byte range that is at fault marks no revision to compare with, and has its own finding.
  if (signedSize === undefined || signature.coversWholeFile || !isSound(signature)) return [];
  const history = histories.get(document) ?? readHistory(document);
  histories.set(document, history);
  const { spans, restricting } = await history;
  const inForce = restricting.filter((one) => (one.signedSize ?? 0) <= signedSize);
  const restrictions = {
    permission: strictest(inForce.map(({ permission }) => permission)),
    locks: inForce.flatMap(({ locks }) => locks),
  };
  const later = spans.filter(({ start }) => start >= signedSize);
  const changes = new Set(later.flatMap((span) => span.changes));
  if (later.reduce((sum, { rounding }) => sum + rounding, 0) > MAX_DRIFT)
    changes.add({ grade: 'unclear', what: notice('pdf-change-drift') });
  const isForeseen = ({ unlessSeen }: Change): boolean =>
    unlessSeen !== undefined &&
    readFields(document.revisionAt(signedSize)).some(({ name }) => name === unlessSeen);
  const findings = [...changes]
    .filter((change) => !isForeseen(change))
    .map((change) => {
      const { page, rectangle } = change;
      return { ...toFinding(change, restrictions), ...(page && { page }), ...(rectangle && { rectangle }) };
    });
  return summarise(findings);
}

/**
 * The sizes of the revisions since which the file was only signed or given validation data, newest first.
 * It draws nothing: to sign is to sign, wherever the stamp lies.
 */
export function revisionsOnlySignedSince(document: PdfDocument): number[] {
  const signatures = readSignatures(document).filter(isSound);
  const [last, ...earlier] = document.revisions.toReversed();
  const sizes = last === undefined || document.isCutShort() ? [] : [last];
  for (const start of earlier) {
    const end = sizes.at(-1) ?? 0;
    const added = signatures.filter(({ signedSize = 0 }) => signedSize > start && signedSize <= end);
    const isSigning = (outcome: Outcome): boolean =>
      typeof outcome === 'function' || outcome.routine === true || outcome.grade === 'ltaUpdate';
    if (end === 0 || !compare(document, start, end, added).outcomes.every(isSigning)) break;
    sizes.push(start);
  }
  return sizes;
}

function isSound({ findings }: PdfSignature): boolean {
  return findings.every(({ check }) => check !== 'content');
}

/** Each stretch is compared once, and serves all the signatures before it. Equal changes are one object. */
async function readHistory(document: PdfDocument): Promise<History> {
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
  const spans: History['spans'] = [];
  const deadline = performance.now() + MAX_DRAWING_TIME;
  for (const [index, end] of sizes.slice(1).entries()) {
    const start = sizes[index] ?? 0;
    const { outcomes, rounding } = compare(document, start, end, bySize.get(end) ?? []);
    const changes: Change[] = [];
    for (const outcome of outcomes) changes.push(...(await settle(outcome, deadline)));
    if (changes.length === 0)
      changes.push({ grade: 'ltaUpdate', routine: true, what: notice('pdf-change-none') });
    const located = changes.map((change) =>
      change.page || change.field === undefined
        ? change
        : { ...change, ...unlessRefused(() => placeOfField(document.revisionAt(end), change.field)) },
    );
    spans.push({ start, rounding, changes: located.map(shared) });
  }
  const restricting = signatures.filter(({ permission, locks }) => permission || locks.length > 0);
  return { spans, restricting };
}

/** What cannot be drawn cannot be called harmless. */
async function settle(outcome: Outcome, deadline: number): Promise<Change[]> {
  if (typeof outcome !== 'function') return [outcome];
  try {
    if (performance.now() < deadline) return await outcome();
  } catch (error) {
    if (!isFailure(error) || !['refusal', 'damage'].includes(error.category)) throw error;
  }
  return [{ grade: 'unclear', what: notice('pdf-change-undrawn') }];
}

function compare(document: PdfDocument, start: number, end: number, signatures: PdfSignature[]): Comparison {
  const unreadable: Change[] = [{ grade: 'unclear', what: notice('pdf-change-unreadable') }];
  const step = unlessRefused(
    () => new Step(document, document.revisionAt(start), document.revisionAt(end), signatures),
  );
  if (!step) return { outcomes: unreadable, rounding: 0 };
  const outcomes = RULES.flatMap((rule): Outcome[] => unlessRefused(() => [...rule(step)]) ?? unreadable);
  return { outcomes, rounding: step.rounding };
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
