// The words that a widget's appearance draws, as PDFium reads them.
import { isFailure } from '../../../api/errors.ts';
import { examineShown, placedForms, shownForms } from '../content/appearance.ts';
import { corners } from '../geometry.ts';
import { rectangleOf } from '../pages.ts';
import { Excerpt } from '../pdfium/excerpt.ts';
import { askPdfium } from '../pixels/thread.ts';
import type { Revision } from '../revision.ts';
import { dictionary, type Dictionary } from '../syntax/objects.ts';

/** Empty also for an appearance that is damaged, and so shows nothing that can be relied on. */
export async function shownText(revision: Revision, widget: Dictionary): Promise<string> {
  try {
    if (!examineShown(revision, widget).some(({ hasText }) => hasText)) return '';
    const excerpt = new Excerpt('text');
    const entries = dictionary({ MediaBox: corners(rectangleOf(revision, widget)) });
    const page = { reference: undefined, entries, attributes: entries, number: 1 };
    excerpt.addPage(revision, page, placedForms(excerpt, revision, widget, shownForms(revision, widget)));
    return await askPdfium('readText', excerpt.finish(), { maxLength: Infinity });
  } catch (error) {
    if (isFailure(error, 'pdf-damaged')) return '';
    throw error;
  }
}
