// The page tree (ISO 32000-2 §7.7.3), and each page as a viewer shows it.
import type { Box } from '../../api/commands/sign.ts';
import { failure } from '../../api/errors.ts';
import { nodesOf, type Node } from './fields.ts';
import {
  area,
  between,
  intersect,
  invert,
  multiply,
  toRectangle,
  transform,
  type Matrix,
  type Rectangle,
} from './geometry.ts';
import { MAX_NESTING } from './limits.ts';
import type { Revision } from './revision.ts';
import { Dictionary, Reference } from './syntax/objects.ts';

export const INHERITED_KEYS = ['Resources', 'MediaBox', 'CropBox', 'Rotate'];

export interface Page extends Node {
  /** From 1. */
  number: number;
  /** The entries that a page may inherit, whether it does or has its own. */
  attributes: Dictionary;
}

export interface PageTree {
  pages: Page[];
  /** The nodes above the pages, the root first. */
  branches: Node[];
}

/** Cropped, rotated and scaled: what the user sees, in points. */
export interface PageView {
  width: number;
  height: number;
  /** Clockwise, in degrees. */
  rotation: number;
  /** From the page's own space. */
  matrix: Matrix;
  /** In the page's own space. */
  visible: Rectangle;
}

const US_LETTER = between(0, 0, 612, 792);
const ROTATIONS: Record<number, Matrix> = {
  90: [0, -1, 1, 0, 0, 0],
  180: [-1, 0, 0, -1, 0, 0],
  270: [0, 1, -1, 0, 0, 0],
};

const known = new WeakMap<Revision, PageTree>();

export function readPageTree(revision: Revision): PageTree {
  const tree = known.get(revision) ?? { pages: [], branches: [] };
  if (known.has(revision)) return tree;
  const entered = new Set<unknown>();

  function visit(node: Node, inherited: Dictionary, depth: number): void {
    if (depth > MAX_NESTING) throw failure('pdf-too-deep', { limit: MAX_NESTING });
    const { reference, entries } = node;
    const attributes = new Dictionary(inherited);
    for (const key of INHERITED_KEYS) {
      const own = entries.get(key) ?? null;
      if (own !== null) attributes.set(key, own);
    }
    const type = revision.name(entries.get('Type'));
    if (type === 'Page' || (type !== 'Pages' && !entries.has('Kids'))) {
      tree.pages.push({ reference, entries, attributes, number: tree.pages.length + 1 });
      return;
    }
    tree.branches.push(node);
    // Following a list a second time would loop, or multiply the pages without bound.
    const kids = revision.array(entries.get('Kids'));
    if (entered.has(kids)) return;
    entered.add(kids);
    for (const kid of nodesOf(revision, kids)) visit(kid, attributes, depth + 1);
  }

  for (const root of nodesOf(revision, [revision.catalog.get('Pages') ?? null]))
    visit(root, new Dictionary(), 0);
  known.set(revision, tree);
  return tree;
}

/** A negative number counts from the end. */
export function pageAt(revision: Revision, number: number): Page & { reference: Reference } {
  const { pages } = readPageTree(revision);
  const page = pages.at(number > 0 ? number - 1 : number);
  if (!page) throw failure('pdf-no-such-page', { page: number, count: pages.length });
  if (!(page.reference instanceof Reference)) throw failure('pdf-damaged');
  return { ...page, reference: page.reference };
}

const annotations = new WeakMap<Page, Node[]>();

/** `page` is one of this revision's. */
export function annotationsOf(revision: Revision, page: Page): Node[] {
  const nodes = annotations.get(page) ?? nodesOf(revision, page.entries.get('Annots'));
  annotations.set(page, nodes);
  return nodes;
}

export function rectangleOf(revision: Revision, annotation: Dictionary): Rectangle {
  return toRectangle(revision.numbers(annotation.get('Rect'))) ?? between(0, 0, 0, 0);
}

export function viewOf(revision: Revision, { entries, attributes }: Page): PageView {
  const boxOf = (key: string): Rectangle | undefined => toRectangle(revision.numbers(attributes.get(key)));
  const stated = boxOf('MediaBox');
  const media = stated && area(stated) > 0 ? stated : US_LETTER;
  const cropped = intersect(boxOf('CropBox') ?? media, media);
  const visible = area(cropped) > 0 ? cropped : media;

  const turn = (((revision.number(attributes.get('Rotate')) ?? 0) % 360) + 360) % 360;
  const rotation = turn in ROTATIONS ? turn : 0;
  const unit = Math.abs(revision.number(entries.get('UserUnit')) ?? 1) || 1;
  const turned = multiply(ROTATIONS[rotation] ?? [1, 0, 0, 1, 0, 0], [unit, 0, 0, unit, 0, 0]);
  const { left, bottom, right, top } = transform(visible, turned);
  const matrix = multiply(turned, [1, 0, 0, 1, -left, -bottom]);
  return { width: right - left, height: top - bottom, rotation, matrix, visible };
}

export function toPageSpace(view: PageView, { x, y, width, height }: Box): Rectangle {
  return transform(between(x, y, x + width, y + height), invert(view.matrix));
}

export function toViewBox(view: PageView, rectangle: Rectangle): Box {
  const { left, bottom, right, top } = transform(rectangle, view.matrix);
  return { x: left, y: bottom, width: right - left, height: top - bottom };
}
