// "What changed": one page as a signature covers it, and as it is now.
import type { PageSize } from '../../../api/commands/sign.ts';
import { addLayer, lookOf } from '../content/layers.ts';
import { resourcesOfPage } from '../content/resources.ts';
import { shaded } from '../content/stand-in.ts';
import type { PdfDocument } from '../document.ts';
import { annotationsOf, pageAt, readPageTree, viewOf } from '../pages.ts';
import { Excerpt } from '../pdfium/excerpt.ts';
import { askPdfium } from '../pixels/thread.ts';
import type { Comparison, View } from '../pixels/comparison.ts';
import { viewportOf } from '../pdfium/raster.ts';
import type { Revision } from '../revision.ts';

/** In pixels: the longer side of a whole page. */
const PICTURE_SIZE = 1400;

/** A page that only one of the two revisions has is shown beside a blank one. */
export async function picturesOfChange(
  document: PdfDocument,
  signedSize: number,
  number: number,
  isCropped: boolean,
): Promise<Comparison & { size: PageSize }> {
  const [before, after] = [document.revisionAt(signedSize), document.latest];
  const has = (revision: Revision): boolean => number <= readPageTree(revision).pages.length;
  const excerpt = new Excerpt();
  function addView(revision: Revision): View {
    const owner = [revision, before].find(has) ?? after;
    const page = pageAt(owner, number);
    const view = viewOf(owner, page);
    const viewport = viewportOf(view, PICTURE_SIZE / Math.max(view.width, view.height));
    if (!has(revision)) return { viewport, pages: [] };
    const resources = resourcesOfPage(revision, page, page.attributes.get('Resources'));
    const looks = annotationsOf(revision, page).flatMap(({ entries }) => lookOf(revision, entries) ?? []);
    // An appearance is truer than a stand-in, and a solid box would hide what the reader came to see.
    const shown = looks.map(({ standIn, ...look }) =>
      look.forms.length > 0 || !standIn
        ? look
        : { ...look, standIn: standIn.isGuess ? shaded(standIn.bounds) : standIn },
    );
    return {
      viewport,
      pages: [excerpt.copyPage(revision, page, resources), addLayer(excerpt, revision, page, shown)],
    };
  }
  const request = { signed: addView(before), later: addView(after), isCropped };
  const owner = has(after) ? after : before;
  const { width, height } = viewOf(owner, pageAt(owner, number));
  return { ...(await askPdfium('compareViews', excerpt.finish(), request)), size: { width, height } };
}
