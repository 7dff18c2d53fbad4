// Whether an annotation or a field's widget gets in the way of what its page says.
import { marksOfPage } from '../content/marks.ts';
import type { Mark } from '../content/painter.ts';
import { WHITE } from '../content/colour.ts';
import { fieldOfWidget, type Node } from '../fields.ts';
import { area, intersect, multiply, transform, unite, type Rectangle } from '../geometry.ts';
import { rectangleOf, viewOf, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { contentOf, flagsOf, inkOf } from './ink.ts';
import type { Step } from './step.ts';

/**
 * `hides`: something opaque lies over text. `overlaps`: letters or a see-through picture do, or something
 * opaque lies over a picture or a small shape, which may be a scan or an outline of text.
 */
const COVERS = ['clear', 'overlaps', 'hides'] as const;
export type Cover = (typeof COVERS)[number];

const NO_ROTATE = 16;
/** A word is covered once this share of its height is, over the width of a narrow letter. */
const COVERED_HEIGHT = 0.4;
const NARROW_LETTER = 0.2;
/** Where a page's text cannot be told, as in a scan, covering this share of it counts as hiding text. */
const COVERED_PAGE = 0.15;
/** Opacities: from which text is hard to read, is lost, and from which a picture is changed. */
const VEILED = 0.6;
const OPAQUE = 0.7;
const FAINT = 0.15;
const MAX_STACKED = 64;
/** In points. */
const THICK_LINE = 4;
const LETTER_HEIGHTS = { least: 2, most: 40 };

/** `null` if the page's content cannot be followed. */
const pageMarks = new WeakMap<Page, Mark[] | null>();

/** For a page that draws the same in two revisions, so that it is read once. */
export function shareMarks(earlier: Page, later: Page): void {
  const marks = pageMarks.get(earlier);
  if (marks !== undefined) pageMarks.set(later, marks);
}

/** What is known of an annotation that is laid on a page. */
export interface Standing {
  /** Its earlier self. */
  former?: Dictionary;
  /** Nothing changed that could make it paint more than that did. */
  keepsLook?: boolean;
  /** The form's author chose its place, or a signer answers for it. */
  isVouched: boolean;
  /** It is a new signer's stamp. */
  isStamp: boolean;
}

/** A page as it was signed, on which a step's annotations are laid one after another. */
export class Sheet {
  readonly #step: Step;
  readonly #page: Page;
  readonly #annotations: Node[];
  /** The ink that lies on each mark so far, so that many annotations count as one does. */
  readonly #laid = new Map<Mark, Mark[]>();
  readonly #contents = new Map<Dictionary, Mark[]>();

  constructor(step: Step, page: Page, annotations: Node[]) {
    this.#step = step;
    this.#annotations = annotations;
    this.#page = page;
  }

  /** The worst that it does to anything, which its earlier self did not do. */
  lay(annotation: Dictionary, { former, keepsLook, isVouched, isStamp }: Standing): Cover {
    const { before, after } = this.#step;
    const reading = former ? 'at rest' : 'any state';
    const ink = this.#inkOf(after, annotation, reading);
    if (ink.length === 0) return 'clear';
    const formerInk = former
      ? this.#inkOf(before, former, reading).filter(({ guessed }) => keepsLook || !guessed)
      : [];
    const bounds = boundsOf(ink);
    const under = this.#marksUnder(bounds, former, isStamp);
    if (!under) return ink.some(isSolid) ? 'hides' : 'overlaps';
    this.#step.spend(under.length * (4 + ink.length + formerInk.length));

    const [isLarge, wasLarge] = [this.#isLarge(ink), this.#isLarge(formerInk)];
    let worst = 0;
    for (const mark of under) {
      const isOver = ({ box }: Mark): boolean => area(intersect(box, mark.box)) > 0;
      const [others, own] = [this.#laid.get(mark) ?? [], ink.filter(isOver)];
      this.#step.spend(others.length + Math.min(MAX_STACKED, others.length + own.length) ** 2 / 8);
      const was = COVERS.indexOf(coverOf(mark, formerInk.filter(isOver), wasLarge, isVouched));
      const now = COVERS.indexOf(coverOf(mark, own.length > 0 ? others.concat(own) : [], isLarge, isVouched));
      if (now > was) worst = Math.max(worst, now);
      if (now === 0 && own.length > 0) this.#laid.set(mark, others.concat(own));
    }
    return COVERS[worst] ?? 'hides';
  }

  /** §12.5.3: one that stays upright turns about its upper left corner, in the viewers that heed the flag. */
  #inkOf(revision: Revision, annotation: Dictionary, reading: 'at rest' | 'any state'): Mark[] {
    const ink = inkOf(revision, annotation, reading);
    const angle = (viewOf(this.#step.before, this.#page).rotation * Math.PI) / 180;
    const staysUpright =
      (flagsOf(revision, annotation) & NO_ROTATE) !== 0 ||
      revision.name(annotation.get('Subtype')) === 'Text';
    if (angle === 0 || !staysUpright) return ink;
    const { left, top } = rectangleOf(revision, annotation);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const turn = multiply([1, 0, 0, 1, -left, -top], [cos, sin, -sin, cos, left, top]);
    return ink.concat(ink.map((mark) => ({ ...mark, box: transform(mark.box, turn) })));
  }

  #isLarge(ink: Mark[]): boolean {
    const { visible } = viewOf(this.#step.before, this.#page);
    const solid = ink.filter(isSolid);
    const covered = solid.reduce((sum, { box, opacity }) => sum + area(intersect(box, visible)) * opacity, 0);
    return solid.length > 0 && Math.min(covered, area(boundsOf(solid))) > area(visible) * COVERED_PAGE;
  }

  /** Gives `undefined` if the page's content cannot be followed. */
  #marksUnder(bounds: Rectangle, own: Dictionary | undefined, isStamp: boolean): Mark[] | undefined {
    const [signed, page] = [this.#step.before, this.#page];
    if (!pageMarks.has(page)) pageMarks.set(page, unlessDamaged(() => marksOfPage(signed, page)) ?? null);
    const [marks, annotations] = [pageMarks.get(page), this.#annotations];
    this.#step.spend(annotations.length * 8 + (marks?.length ?? 0) / 4);
    const isNear = (box: Rectangle): boolean => area(intersect(box, bounds)) > 0;
    // Filled fields, comments and stamps are as much what the signer saw as the page is. Only a stamp may
    // lie on a stamp: programs often put them all in the same place.
    const neighbours = annotations
      .map(({ entries }) => entries)
      .filter((one) => one !== own && !(isStamp && fieldOfWidget(signed, one)?.type === 'Sig'))
      .filter((one) => isNear(rectangleOf(signed, one)));
    for (const one of neighbours)
      if (!this.#contents.has(one)) this.#contents.set(one, contentOf(signed, one));
    return marks
      ?.concat(neighbours.flatMap((one) => this.#contents.get(one) ?? []))
      .filter(({ box }) => isNear(box));
  }
}

function boundsOf(ink: Mark[]): Rectangle {
  return ink.map(({ box }) => box).reduce(unite);
}

/** `ink` is what touches the mark. */
function coverOf(
  { kind, box, white, opacity }: Mark,
  ink: Mark[],
  isLarge: boolean,
  isVouched: boolean,
): Cover {
  const solid = ink.filter(isSolid);
  // A highlight or an underline adds nothing that could be read as the page's own.
  const writing = ink.filter((mark) => mark.kind === 'text' || mark.kind === 'picture');
  if (isLarge && !white && solid.length > 0) return 'hides';
  if (kind === 'text') {
    if (isHidden(box, solid, OPAQUE) || isHatched(box, ink) || hasSpeck(box, solid)) return 'hides';
    return isHidden(box, solid, VEILED) || isCovered(box, writing) ? 'overlaps' : 'clear';
  }
  if (kind === 'picture')
    return densest(solid) >= FAINT || (!isVouched && writing.length > 0) ? 'overlaps' : 'clear';
  const sides = [box.right - box.left, box.top - box.bottom];
  // Only a line that slants or bends, as a tick or handwriting does, leaves a part of its box free.
  const mayBeLetter =
    (kind === 'fill' || opacity < 1) &&
    !white &&
    sides.every((side) => side > LETTER_HEIGHTS.least && side < LETTER_HEIGHTS.most);
  return mayBeLetter && isHidden(box, solid, VEILED) ? 'overlaps' : 'clear';
}

/** White letters and lines can rub text out as well as a white box can. */
function isSolid({ kind, white, opacity, tint, box }: Mark): boolean {
  const isThick = Math.min(box.right - box.left, box.top - box.bottom) > THICK_LINE;
  return (
    (opacity > 0 || tint !== undefined) &&
    (kind === 'fill' ||
      kind === 'picture' ||
      white ||
      (kind === 'line' && isThick && (opacity === 1 || tint !== undefined)))
  );
}

/** Tints add up when they lie over each other, and two colours can take out all light. */
function opacityOf(layers: Mark[]): number {
  const showing = WHITE.lights.map((_, light) =>
    layers.reduce((rest, { opacity, tint }) => rest * (tint?.[light] ?? 1 - opacity), 1),
  );
  return 1 - Math.max(...showing);
}

/** The opacity where most of them lie over each other. */
function densest(solid: Mark[]): number {
  const stackAt = ({ box }: Mark): Mark[] => solid.filter((other) => area(intersect(other.box, box)) > 0);
  return solid.length > MAX_STACKED ? opacityOf(solid) : Math.max(0, ...solid.map(stackAt).map(opacityOf));
}

function isHidden(word: Rectangle, solid: Mark[], opacity: number): boolean {
  return densest(solid) >= opacity && isCovered(word, solid);
}

/** A white spot within a word can take out a decimal point, or a stroke of a digit. */
function hasSpeck(word: Rectangle, solid: Mark[]): boolean {
  return solid.some(
    ({ box, white, opacity }) => white && opacity >= OPAQUE && area(intersect(box, word)) > area(box) / 2,
  );
}

/** Thin lines hide a word once there are enough of them to fill it. */
function isHatched(word: Rectangle, ink: Mark[]): boolean {
  const lines = ink.filter(({ kind }) => kind === 'line');
  return (
    lines.reduce((sum, { box, opacity }) => sum + area(intersect(box, word)) * opacity, 0) >=
    area(word) * VEILED
  );
}

/** Adds the pieces up, so that many thin strips count as one box does. */
function isCovered(word: Rectangle, layer: Mark[]): boolean {
  const pieces = layer.map(({ box }) => intersect(box, word)).filter((piece) => area(piece) > 0);
  if (pieces.length === 0) return false;
  const [width, height] = [word.right - word.left, word.top - word.bottom];
  const size = Math.min(width, height);
  const { left, bottom, right, top } = pieces.reduce(unite);
  const depth = width >= height ? top - bottom : right - left;
  const covered = pieces.reduce((sum, piece) => sum + area(piece), 0);
  return depth >= size * COVERED_HEIGHT && covered >= size * size * COVERED_HEIGHT * NARROW_LETTER;
}
