// A path as it is built, and the boxes in which filling or stroking it puts ink (ISO 32000-2 §8.5).
import {
  area,
  between,
  grow,
  intersect,
  transform,
  unite,
  type Matrix,
  type Rectangle,
} from '../geometry.ts';
import type { Meter } from '../syntax/parser.ts';
import type { State } from './state.ts';

type Point = readonly [x: number, y: number];
/** Its start, its control points if it is a curve, and its end. */
type Segment = Point[];

export interface Stroke {
  box: Rectangle;
  /** How much of the box it fills, from 0 to 1. */
  share: number;
}

/** In points. A thin line is still drawn one pixel wide. */
export const LEAST_REACH = 0.25;
const THIN_REACH = 2;
const PIECE_SIZE = 8;
/** A little more than the mitre of a right angle, which stays inside the boxes of its lines. */
const SHORT_MITRE = 1.5;

/** In user space. */
export class Path {
  readonly #subpaths: Segment[][] = [];
  #start: Point = [0, 0];
  #point: Point = this.#start;

  get isEmpty(): boolean {
    return this.#subpaths.length === 0;
  }

  /** For `m`, `l`, `c`, `v`, `y`, `re` and `h`. */
  follow(operator: string, numbers: number[]): void {
    const [x = 0, y = 0, x2 = 0, y2 = 0, x3 = 0, y3 = 0] = numbers;
    if (operator === 'h') return this.close();
    // Some viewers take a line from nowhere for a move.
    if (operator === 'm' || operator === 're' || this.isEmpty) {
      this.#point = this.#start = [x, y];
      this.#subpaths.push([]);
    }
    if (operator === 'l') this.#extend([x, y]);
    else if (operator === 'c') this.#extend([x, y], [x2, y2], [x3, y3]);
    else if (operator === 'v') this.#extend(this.#point, [x, y], [x2, y2]);
    else if (operator === 'y') this.#extend([x, y], [x2, y2], [x2, y2]);
    else if (operator === 're') {
      this.#extend([x + x2, y]);
      this.#extend([x + x2, y + y2]);
      this.#extend([x, y + y2]);
      this.close();
    }
  }

  close(): void {
    this.#extend(this.#start);
  }

  /** For each subpath, a box around each of its edges, the one that a fill adds included. */
  outlines(matrix: Matrix): Rectangle[][] {
    return this.#subpaths
      .filter((segments) => segments.length > 0)
      .map((segments) => [
        ...segments,
        [segments.at(-1)?.at(-1), segments[0]?.[0]].filter((end) => end !== undefined),
      ])
      .map((segments) => segments.map((segment) => boxOf(place(segment, matrix))));
  }

  /** One for each segment. */
  strokes(state: State): Stroke[] {
    return this.#subpaths.flat().map((segment) => strokeOf(place(segment, state.matrix), reachOf(state)));
  }

  /** Lines that slant or bend are cut into short pieces, so that the boxes show where the ink is dense. */
  *fineStrokes(state: State, meter: Meter): Generator<Stroke> {
    const reach = reachOf(state);
    const pending = this.#subpaths.flat().map((segment) => place(segment, state.matrix));
    for (let segment = pending.pop(); segment; segment = pending.pop()) {
      meter(8);
      const { left, bottom, right, top } = boxOf(segment);
      const sides = [right - left, top - bottom];
      const isLong = Math.min(...sides) > LEAST_REACH && Math.max(...sides) > Math.max(PIECE_SIZE, reach);
      const stroke = strokeOf(segment, reach);
      if (isLong && area(intersect(stroke.box, state.clip)) > 0) pending.push(...halve(segment));
      else yield stroke;
    }
    for (const segments of state.isMitred ? this.#subpaths : []) {
      for (const [corner, length] of mitresOf(segments)) {
        const box = grow(boxOf(place([corner], state.matrix)), reach * Math.min(length, state.mitreLimit));
        // The point is a triangle on the line's width.
        const share = reach <= THIN_REACH && length <= 10 ? 1 / (4 * length) : 1;
        if (length > SHORT_MITRE && length <= state.mitreLimit * 1.01) yield { box, share };
      }
    }
  }

  #extend(...points: Point[]): void {
    this.#subpaths.at(-1)?.push([this.#point, ...points]);
    this.#point = points.at(-1) ?? this.#point;
  }
}

function place(segment: Segment, matrix: Matrix): Segment {
  return segment.map(([x, y]) => {
    const { left, bottom } = transform(between(x, y, x, y), matrix);
    return [left, bottom];
  });
}

function boxOf(segment: Segment): Rectangle {
  return segment.map(([x, y]) => between(x, y, x, y)).reduce(unite);
}

function reachOf({ lineWidth, matrix: [a, b, c, d] }: State): number {
  return Math.max(LEAST_REACH, (Math.abs(lineWidth) * Math.max(Math.hypot(a, b), Math.hypot(c, d))) / 2);
}

/** A thin line that slants or bends fills only a part of the box around it. */
function strokeOf(segment: Segment, reach: number): Stroke {
  const box = grow(boxOf(segment), reach);
  const inked = 2 * reach * Math.hypot(box.right - box.left, box.top - box.bottom);
  return { box, share: reach <= THIN_REACH && inked < area(box) ? inked / area(box) : 1 };
}

/** De Casteljau's construction. */
function halve(segment: Segment): Segment[] {
  const [first, second]: [Segment, Segment] = [[], []];
  for (let points = segment; points.length > 0; points = midpoints(points)) {
    first.push(...points.slice(0, 1));
    second.unshift(...points.slice(-1));
  }
  return [first, second];
}

function midpoints(points: Point[]): Point[] {
  return points.slice(1).map(([x, y], index) => {
    const [x0, y0] = points[index] ?? [x, y];
    return [(x0 + x) / 2, (y0 + y) / 2];
  });
}

/** §8.4.3.5: each corner, with how far its mitre reaches, in half widths of the line. */
function* mitresOf(segments: Segment[]): Generator<[Point, number]> {
  const isSame = (one: Point, other: Point | undefined): boolean =>
    one[0] === other?.[0] && one[1] === other[1];
  const points = segments.flat().filter((point, index, all) => !isSame(point, all[index - 1]));
  const [start, second] = points;
  if (start && second && isSame(start, points.at(-1))) points.push(second);
  const ends = new Set(segments.map((segment) => segment.at(-1)?.join()));

  for (const [index, corner] of points.entries()) {
    const [from, to] = [points[index - 1], points[index + 1]];
    if (!from || !to || !ends.has(corner.join())) continue;
    const directionOf = ([x, y]: Point): number => Math.atan2(y - corner[1], x - corner[0]);
    yield [corner, 1 / Math.abs(Math.sin((directionOf(from) - directionOf(to)) / 2))];
  }
}
