// Fits a stamp's place that was chosen for another document.
import type { Box, StampPlace } from '../../../api/commands/sign.ts';
import { fitOnPage, nearestPage } from '../../../api/stamp-place.ts';
import { area, intersect } from '../geometry.ts';
import {
  annotationsOf,
  pageAt,
  readPageTree,
  rectangleOf,
  toPageSpace,
  viewOf,
  type Page,
} from '../pages.ts';
import type { Revision } from '../revision.ts';

/** These leave no mark of their own on the page. */
const UNSEEN = ['Link', 'Popup'];

/** A box that an earlier stamp, a field or a comment has taken gives way to a free place on its page. */
export function fitPlace(revision: Revision, place: StampPlace): StampPlace {
  if (place.kind === 'none' || place.page === undefined) return place;
  const page = pageAt(revision, nearestPage(place.page, readPageTree(revision).pages.length));
  const box = place.kind === 'box' && fitOnPage(place, viewOf(revision, page));
  if (!box || isTaken(revision, page, box)) return { kind: 'auto', page: page.number };
  return { kind: 'box', page: page.number, ...box };
}

function isTaken(revision: Revision, page: Page, box: Box): boolean {
  const wanted = toPageSpace(viewOf(revision, page), box);
  return annotationsOf(revision, page).some(
    ({ entries }) =>
      !UNSEEN.includes(revision.name(entries.get('Subtype')) ?? '') &&
      area(intersect(rectangleOf(revision, entries), wanted)) > 0,
  );
}
