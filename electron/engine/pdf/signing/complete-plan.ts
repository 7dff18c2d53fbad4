// The parts of a plan that need a library which most files can do without.
import { hash } from 'node:crypto';
import type { PdfDocument } from '../document.ts';
import { redrawsFields } from '../fields.ts';
import { pageAt } from '../pages.ts';
import { findFreeSpot, readTakenSpace, type Spot } from './free-space.ts';
import type { SignaturePlan } from './plan.ts';

/** Hashing a larger file takes longer than drawing a page. */
const MAX_REMEMBERED_SIZE = 4 * 1024 * 1024;
const MAX_REMEMBERED_SPOTS = 20_000;

/** By the page's number and the file's digest. */
const spots = new Map<string, Spot>();

export async function completePlan(document: PdfDocument, plan: SignaturePlan): Promise<SignaturePlan> {
  return withAppearances(document, await withPageRead(document, plan));
}

/** Moves an automatic stamp that was placed blindly clear of what its page draws. */
async function withPageRead(document: PdfDocument, plan: SignaturePlan): Promise<SignaturePlan> {
  if (plan.room !== 'unknown' || !plan.site) return plan;
  const { box, room } = await spotOn(document, plan.site.page);
  return { ...plan, site: { ...plan.site, box }, room };
}

/** Each file is planned twice, before the PIN and after it, and drawing its page is most of that work. */
async function spotOn({ latest, source }: PdfDocument, number: number): Promise<Spot> {
  const key =
    source.size <= MAX_REMEMBERED_SIZE && `${number} ${hash('sha256', source.read(0, source.size))}`;
  const known = key && spots.get(key);
  if (known) return known;
  const page = pageAt(latest, number);
  const spot = findFreeSpot(latest, page, await readTakenSpace(latest, page));
  if (spots.size >= MAX_REMEMBERED_SPOTS) spots.clear();
  // A page that could not be drawn in time may be drawn at the next try.
  if (key && spot.room !== 'unknown') spots.set(key, spot);
  return spot;
}

/** A first signature clears `NeedAppearances` even if it has no stamp, because a later one may not be allowed to. */
async function withAppearances(document: PdfDocument, plan: SignaturePlan): Promise<SignaturePlan> {
  if (!redrawsFields(document.latest) || (plan.earlier.length > 0 && !plan.site)) return plan;
  const { findMissingAppearances } = await import('../forms/missing-appearances.ts');
  const redrawings = await findMissingAppearances(document.latest);
  if (!redrawings) return { ...plan, stampAtRisk: 'script' };
  const cleared = { ...plan, redrawings };
  if (plan.earlier.length === 0) return cleared;

  const { rehearse } = await import('./rehearsal.ts');
  const spoiled = async (tried: SignaturePlan): Promise<number> =>
    (await rehearse(document, tried)).filter(({ finding }) => finding.verdict !== undefined).length;
  return (await spoiled(cleared)) > (await spoiled(plan)) ? { ...plan, stampAtRisk: 'signatures' } : cleared;
}
