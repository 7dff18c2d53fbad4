// The parts of a plan that need a library which most files can do without.
import type { PdfDocument } from '../document.ts';
import { redrawsFields } from '../fields.ts';
import { pageAt } from '../pages.ts';
import { findFreeSpot, readTakenSpace } from './free-space.ts';
import type { SignaturePlan } from './plan.ts';

export async function completePlan(document: PdfDocument, plan: SignaturePlan): Promise<SignaturePlan> {
  return withAppearances(document, await withPageRead(document, plan));
}

/** Moves an automatic stamp that was placed blindly clear of what its page draws. */
async function withPageRead({ latest }: PdfDocument, plan: SignaturePlan): Promise<SignaturePlan> {
  if (plan.room !== 'unknown' || !plan.site) return plan;
  const page = pageAt(latest, plan.site.page);
  const { box, room } = findFreeSpot(latest, page, await readTakenSpace(latest, page));
  return { ...plan, site: { ...plan.site, box }, room };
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
