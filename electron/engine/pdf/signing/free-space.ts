// Finds room for a stamp on a page.
import { hash } from 'node:crypto';
import { DEFAULT_STAMP_SIZE, type Box } from '../../../api/commands/sign.ts';
import { isFailure } from '../../../api/errors.ts';
import { resourcesOfPage } from '../content/resources.ts';
import { area, between, grow, transform, type Rectangle } from '../geometry.ts';
import { annotationsOf, rectangleOf, viewOf, type Page, type PageView } from '../pages.ts';
import { Excerpt } from '../pdfium/excerpt.ts';
import { askPdfium } from '../pixels/thread.ts';
import type { TakenSpace } from '../pixels/marks.ts';
import { viewportOf, zoomOf } from '../pdfium/raster.ts';
import type { Revision } from '../revision.ts';
import type { Meter } from '../syntax/parser.ts';

export interface Spot {
  box: Box;
  /** `crowded`: there was no room, and this is where it is least in the way. `unknown`: the page could not be drawn. */
  room: 'clear' | 'crowded' | 'unknown';
}

/** The page is looked at as a grid of this many cells along its longer side. */
const GRID = 210;
const CLEARANCE = 3;
/** Tried in turn: a share of the usual size, and the distance to keep from the page's edges. */
const ATTEMPTS = [
  { scale: 1, margin: 36 },
  { scale: 1, margin: 14 },
  { scale: 0.8, margin: 12 },
  { scale: 0.6, margin: 8 },
];
/** What it costs to lie over each. */
const COSTS = {
  annotation: 100,
  letter: 20,
  sign: 20,
  figure: 4,
  surroundings: 2,
  rule: 1,
  tint: 1,
  speck: 0,
};

/** Pixels to the point, and along the page at most. */
const SCALE = 1;
const MAX_SIDE = 2000;

/** A file is planned before its PIN is asked for and again after, and a scan's page is slow to draw. */
let lastDrawn: { key: string; marks: TakenSpace[] } | undefined;

/** What the page itself draws. Gives `undefined` if it cannot be drawn. */
export async function readTakenSpace(revision: Revision, page: Page): Promise<TakenSpace[] | undefined> {
  const view = viewOf(revision, page);
  try {
    const excerpt = new Excerpt();
    excerpt.copyPage(revision, page, resourcesOfPage(revision, page, page.attributes.get('Resources')));
    const viewport = viewportOf(
      view,
      Math.min(SCALE / zoomOf(view), MAX_SIDE / Math.max(view.width, view.height)),
    );
    const file = excerpt.finish();
    // The trailer has a random identifier.
    const body = file.bytes.subarray(0, file.bytes.lastIndexOf('trailer'));
    const key = `${viewport.matrix.join()} ${hash('sha256', body)}`;
    if (lastDrawn?.key !== key) {
      const marks = await askPdfium('findTakenSpace', file, { viewport, scale: SCALE });
      lastDrawn = { key, marks };
    }
    return lastDrawn.marks;
  } catch (error) {
    if (isFailure(error, 'pdf-damaged')) return undefined;
    throw error;
  }
}

/** The lowest free place, and the leftmost of those. `taken` are boxes that the page does not show yet. */
export function findFreeSpot(
  revision: Revision,
  page: Page,
  marks: TakenSpace[] | undefined,
  taken: Box[] = [],
): Spot {
  const view = viewOf(revision, page);
  const grid = new CostGrid(view, revision.file.meter);
  for (const { kind, box } of marks ?? []) grid.raise(transform(box, view.matrix), COSTS[kind]);
  for (const { entries } of annotationsOf(revision, page)) {
    const box = rectangleOf(revision, entries);
    if (area(box) > 0 && entries.get('Subtype') !== 'Popup')
      grid.raise(transform(box, view.matrix), COSTS.annotation);
  }
  for (const { x, y, width, height } of taken)
    grid.raise(between(x, y, x + width, y + height), COSTS.annotation);
  grid.sumUp();

  // A scan may be stated in pixels, and a drawing be a metre wide: the stamp keeps its share of the page.
  const { width, height } = DEFAULT_STAMP_SIZE;
  const enlarged = Math.max(1, Math.min(view.width, view.height) / 850);
  const zoom = Math.min(enlarged, view.width / (width + 72), view.height / (height + 72));
  let best = { box: { x: 0, y: 0, width: width * zoom, height: height * zoom }, cost: Infinity };
  for (const { scale, margin } of ATTEMPTS) {
    const found = grid.cheapest(width * scale * zoom, height * scale * zoom, margin * zoom);
    if (found.cost < best.cost) best = found;
    if (best.cost === 0) break;
  }
  return { box: best.box, room: best.cost > 0 ? 'crowded' : marks ? 'clear' : 'unknown' };
}

class CostGrid {
  readonly #view: PageView;
  readonly #meter: Meter;
  readonly #cell: number;
  readonly #stride: number;
  /** With an empty first row and column, so that it can become a summed-area table. */
  readonly #costs: Int32Array;

  constructor(view: PageView, meter: Meter) {
    this.#meter = meter;
    this.#view = view;
    this.#cell = Math.max(view.width, view.height) / GRID;
    this.#stride = Math.ceil(view.width / this.#cell) + 2;
    this.#costs = new Int32Array(this.#stride * (Math.ceil(view.height / this.#cell) + 2));
  }

  raise(box: Rectangle, cost: number): void {
    const { left, bottom, right, top } = grow(box, CLEARANCE);
    const cellOf = (value: number, limit: number): number =>
      Math.floor(Math.max(0, Math.min(value, limit)) / this.#cell) + 1;
    const [first, last] = [cellOf(left, this.#view.width), cellOf(right, this.#view.width)];
    const [firstRow, lastRow] = [cellOf(bottom, this.#view.height), cellOf(top, this.#view.height)];
    this.#meter(((last - first) * (lastRow - firstRow)) / 16 || 0);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let index = row * this.#stride + first; index <= row * this.#stride + last; index++) {
        this.#costs[index] = Math.max(this.#at(index), cost);
      }
    }
  }

  sumUp(): void {
    for (let index = this.#stride, inRow = 0; index < this.#costs.length; index++) {
      inRow = index % this.#stride === 0 ? 0 : inRow + this.#at(index);
      this.#costs[index] = inRow + this.#at(index - this.#stride);
    }
  }

  cheapest(width: number, height: number, margin: number): { box: Box; cost: number } {
    const cell = this.#cell;
    const [across, up] = [Math.ceil(width / cell), Math.ceil(height / cell) * this.#stride];
    const first = Math.ceil(margin / cell);
    let best = { box: { x: 0, y: 0, width, height }, cost: Infinity };
    for (let row = first; row * cell + height + margin <= this.#view.height && best.cost > 0; row++) {
      for (let column = first; column * cell + width + margin <= this.#view.width; column++) {
        const corner = row * this.#stride + column;
        const cost =
          this.#at(corner + up + across) -
          this.#at(corner + up) -
          this.#at(corner + across) +
          this.#at(corner);
        if (cost < best.cost) best = { box: { x: column * cell, y: row * cell, width, height }, cost };
      }
    }
    return best;
  }

  #at(index: number): number {
    return this.#costs[index] ?? 0;
  }
}
