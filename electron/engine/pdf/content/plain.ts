// The allow-list for an appearance that a stranger added. Viewers agree on what is plain, so PDFium's picture of it
// is everyone's. On the rest they differ.
import { area, between, grow, IDENTITY, multiply, toMatrix, toRectangle, transform } from '../geometry.ts';
import type { Matrix, Rectangle } from '../geometry.ts';
import type { Revision } from '../revision.ts';
import { damaged, PdfString, type Dictionary, type Stream, type Value } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { readOperations, type Operation } from './operations.ts';

/**
 * - `plain`: well-formed paths, text and pictures, in ordinary colours;
 * - `irregular`: anything else that is sure to stay within its bounding box;
 * - `unbounded`: it may get out, as in pdf.js it does by restoring a state that it did not save.
 */
export type Regularity = 'plain' | 'irregular' | 'unbounded';

export interface Examination {
  regularity: Regularity;
  hasText: boolean;
  hasPicture: boolean;
  /** Whether it has any operator that paints. */
  paints: boolean;
  /** A box around each edge of its paths, after the form's own matrix. */
  edges: Rectangle[];
}

interface State {
  matrix: Matrix;
  lineWidth: number;
}

const MAX_DEPTH = 12;
const MAX_OPERATIONS = 500_000;
const MAX_EDGES = 200;
/** Viewers work in single precision, which beyond this is coarser than a tenth of a point. */
const MAX_NUMBER = 2 ** 20;
/** A fill closes its path. */
const CLOSING: Operation = { operator: 'h', operands: [], isWellFormed: true };
const BUILDS_PATH = /^([mlcvyh]|re)$/;
const ENDS_PATH = /^([fFBb]\*?|[Ssn])$/;
const SHOWS_TEXT = /^(T[jJ]|['"])$/;
const COMPONENTS = new Map(
  Object.entries({ DeviceGray: 1, CalGray: 1, DeviceRGB: 3, CalRGB: 3, DeviceCMYK: 4 }),
);
const SRGB_MATRIX = [0.41, 0.21, 0.02, 0.36, 0.72, 0.12, 0.18, 0.07, 0.95];
const PLAIN_PARAMETERS = /^(Type|L[WCJ]|ML|D|RI|OPM?|op|FL|SM|SA|CA|ca|AIS|TK|BM|SMask|BG2?|UCR2?|TR2?|HT)$/;
export const PLAIN_BLENDS = ['Normal', 'Compatible', 'Multiply', 'Darken'];

/** `inherited` are the resources of a form that has none. */
export function examine(revision: Revision, form: Stream, inherited?: Dictionary): Examination {
  const examiner = new Examiner(revision);
  const isBounded = unlessDamaged(
    () => examiner.form(form, inherited, { matrix: IDENTITY, lineWidth: 1 }, 0) ?? true,
  );
  return isBounded ? examiner.result : { ...examiner.result, regularity: 'unbounded', paints: true };
}

class Examiner {
  readonly result: Examination = {
    regularity: 'plain',
    hasText: false,
    hasPicture: false,
    paints: false,
    edges: [],
  };
  readonly #revision: Revision;
  #operations = 0;
  /** Whether a state was restored that was not saved. That is harmless only if nothing is painted afterwards. */
  #hasEscaped = false;
  /** §11.4: viewers differ on what a blend within a nested group blends with. */
  #groups = 0;

  constructor(revision: Revision) {
    this.#revision = revision;
  }

  form(form: Stream, inherited: Dictionary | undefined, outer: State, depth: number): undefined {
    const [revision, entries] = [this.#revision, form.dictionary];
    const [box, matrix] = [revision.numbers(entries.get('BBox')), revision.numbers(entries.get('Matrix'))];
    const state = { ...outer, matrix: multiply(toMatrix(matrix), outer.matrix) };
    const isGroup = depth > 0 && entries.has('Group') ? 1 : 0;
    this.#groups += isGroup;
    this.#run(form, revision.dictionary(entries.get('Resources')) ?? inherited, state, depth);
    this.#groups -= isGroup;
    const hasFrame = box.length === 4 && (!entries.has('Matrix') || matrix.length === 6);
    const hasArea = area(transform(toRectangle(box) ?? between(0, 0, 0, 0), state.matrix)) > 0;
    this.#expect(!this.result.paints || (hasFrame && (hasArea || depth > 0) && !entries.has('OC')));
    this.#expect(!revision.dictionary(entries.get('Group'))?.get('K'));
  }

  #expect(isPlain: boolean): void {
    if (!isPlain) this.result.regularity = 'irregular';
  }

  #require(isBounded: boolean): void {
    if (!isBounded) throw damaged('where an appearance paints cannot be told');
  }

  #paint(): void {
    this.#require(!this.#hasEscaped);
    this.result.paints = true;
  }

  #run(content: Stream, resources: Dictionary | undefined, initial: State, depth: number): void {
    const revision = this.#revision;
    const bytes = revision.data(content);
    this.#require(depth <= MAX_DEPTH && !revision.file.isOddlyPacked(content));
    const spaces = revision.dictionary(resources?.get('ColorSpace'));
    for (const [name, space] of spaces ?? [])
      if (name.startsWith('Default')) this.#expect(this.#componentsOf(space) > 0);

    const [saved, tags, imageDepths]: [State[], unknown[], number[]] = [[], [], []];
    const components = { fill: 1, stroke: 1 };
    let [state, path] = [initial, [] as Operation[]];
    for (const operation of readOperations(bytes, revision.file.meter)) {
      const { operator, operands, isWellFormed } = operation;
      const numbers = operands.filter((operand) => typeof operand === 'number');
      const named = (category: string): Value =>
        revision.resolve(
          revision.dictionary(resources?.get(category))?.get(revision.name(operands[0]) ?? ''),
        );
      this.#require(++this.#operations <= MAX_OPERATIONS);
      if (!isWellFormed && !/^d[01]$/.test(operator)) {
        // In these a viewer may find a Q where we see none, or miss a q.
        this.#require(!/.[qQ]|[qQ].|[\]>]/.test(operator));
        this.#expect(false);
        this.result.paints = true;
      }
      if (numbers.some((number) => Math.abs(number) > MAX_NUMBER)) this.#expect(false);
      // §8.2 allows none of these while a path is being built.
      if (path.length > 0) this.#expect(!/^(cm|q|Q|Do|BT|sh)$/.test(operator));

      if (BUILDS_PATH.test(operator)) {
        this.#expect(path.length > 0 || operator === 'm' || operator === 're');
        path.push(operation);
      } else if (ENDS_PATH.test(operator)) {
        if (operator !== 'n') this.#paint();
        this.#noteEdges(path, state, /[SsBb]/.test(operator));
        path = [];
      } else if (operator === 'W' || operator === 'W*') this.#expect(path.length > 0);
      else if (operator === 'q') saved.push(state);
      else if (operator === 'Q') {
        this.#hasEscaped ||= saved.length === 0;
        state = saved.pop() ?? state;
      } else if (operator === 'cm') {
        state = { ...state, matrix: multiply(toMatrix(numbers), state.matrix) };
        this.#expect(state.matrix.every((number) => Math.abs(number) <= MAX_NUMBER));
      } else if (operator === 'w') state = { ...state, lineWidth: numbers[0] ?? 1 };
      else if (operator === 'gs') state = this.#parameters(named('ExtGState'), resources, state, depth);
      else if (/^(g|rg|k|cs|scn?)$/i.test(operator)) {
        const use = /^[a-z]/.test(operator) ? 'fill' : 'stroke';
        if (/^cs$/i.test(operator)) components[use] = this.#componentsOf(named('ColorSpace') ?? operands[0]);
        else if (!/^sc/i.test(operator)) components[use] = numbers.length;
        else this.#expect(operands.length === components[use] && numbers.length === operands.length);
        this.#expect(components[use] > 0 && numbers.every((number) => number >= 0 && number <= 1));
        const pattern = revision.stream(
          revision.dictionary(resources?.get('Pattern'))?.get(revision.name(operands.at(-1)) ?? ''),
        );
        if (pattern) this.form(pattern, resources, state, depth + 1);
      } else if (operator === 'Tf') this.#font(revision.dictionary(named('Font')), resources, state, depth);
      else if (operator === 'Tr') this.#expect((numbers[0] ?? 0) <= 3);
      else if (SHOWS_TEXT.test(operator)) this.#text(operands.flat());
      else if (operator === 'Do') this.#object(revision.stream(named('XObject')), resources, state, depth);
      else if (operator === 'BDC' || operator === 'BMC')
        this.#expect(tags.push(operands[0]) > 0 && operands[0] !== 'OC');
      else if (operator === 'EMC') tags.pop();
      else if (operator === 'sh' || operator === 'ID') {
        if (operator === 'ID') imageDepths.push(saved.length);
        this.#paint();
        this.#expect(false);
        this.result.hasPicture = true;
      }
    }
    this.#expect(path.length === 0);
    // A hidden layer that is left open hides the annotations after it.
    this.#require(!tags.includes('OC'));
    // §8.9.7: viewers look for the end of an inline picture in different ways, so there must be no other to find.
    const endings = imageDepths.length > 0 ? bytes.toString('latin1').split(/EI(?![!-~])/).length - 1 : 0;
    this.#require(endings === imageDepths.length && new Set(imageDepths).size <= 1);
  }

  #noteEdges(path: Operation[], { matrix, lineWidth }: State, isStroked: boolean): void {
    const { edges } = this.result;
    const add = (xs: number[], ys: number[]): void => {
      const box = between(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
      if (edges.length < MAX_EDGES)
        edges.push(transform(grow(box, isStroked ? Math.abs(lineWidth) / 2 : 0), matrix));
      else edges[0] = between(-MAX_NUMBER, -MAX_NUMBER, MAX_NUMBER, MAX_NUMBER);
    };
    let [startX, startY, x, y] = [0, 0, 0, 0];
    for (const { operator, operands } of [...path, CLOSING]) {
      const numbers = operands.filter((operand) => typeof operand === 'number').slice(0, 6);
      const [first = 0, second = 0, width = 0, height = 0] = numbers;
      if (operator === 'm' || operator === 're' || operator === 'h') {
        if (x !== startX || y !== startY) add([x, startX], [y, startY]);
        if (operator !== 'h') [startX, startY] = [first, second];
        [x, y] = [startX, startY];
      } else {
        add([x, ...numbers.filter((_, at) => at % 2 === 0)], [y, ...numbers.filter((_, at) => at % 2 === 1)]);
        [x = 0, y = 0] = numbers.slice(-2);
      }
      for (const side of operator === 're' ? [0, 1] : []) {
        add([x, x + width], [y + side * height]);
        add([x + side * width], [y, y + height]);
      }
    }
  }

  #text(items: Value[]): void {
    if (!items.some((item) => item instanceof PdfString && item.stored.length > 0)) return;
    this.#paint();
    this.result.hasText = true;
  }

  /** The letters of a Type 3 font are content streams. */
  #font(font: Dictionary | undefined, resources: Dictionary | undefined, state: State, depth: number): void {
    const revision = this.#revision;
    const glyphs = revision.dictionary(font?.get('CharProcs'));
    this.#expect(font !== undefined && !glyphs);
    for (const glyph of glyphs?.values() ?? []) {
      const content = revision.stream(glyph);
      if (content)
        this.#run(content, revision.dictionary(font?.get('Resources')) ?? resources, state, depth + 1);
    }
  }

  #object(object: Stream | undefined, resources: Dictionary | undefined, state: State, depth: number): void {
    const subtype = this.#revision.name(object?.dictionary.get('Subtype'));
    if (object && subtype === 'Form') return this.form(object, resources, state, depth + 1);
    // Viewers look for a missing one in different places, and might find a form there.
    this.#require(object !== undefined);
    this.#paint();
    this.#expect(subtype === 'Image' && !object?.dictionary.has('OC'));
    this.result.hasPicture = true;
  }

  #parameters(given: Value, resources: Dictionary | undefined, state: State, depth: number): State {
    const revision = this.#revision;
    const parameters = revision.dictionary(given);
    const blend = revision.resolve(parameters?.get('BM')) ?? 'Normal';
    this.#require(!parameters?.has('Font'));
    this.#expect(parameters?.keys().every((key) => PLAIN_PARAMETERS.test(key)) ?? false);
    this.#expect(PLAIN_BLENDS.slice(0, this.#groups > 0 ? 2 : undefined).some((name) => name === blend));
    for (const key of ['TR', 'TR2', 'SMask'])
      this.#expect(!parameters?.has(key) || !!revision.name(parameters.get(key)));
    for (const key of ['ca', 'CA'])
      this.#expect(Math.abs((revision.number(parameters?.get(key) ?? 1) ?? 2) - 0.5) <= 0.5);
    const mask = revision.stream(revision.dictionary(parameters?.get('SMask'))?.get('G'));
    if (mask) this.form(mask, resources, state, depth + 1);
    return { ...state, lineWidth: revision.number(parameters?.get('LW')) ?? state.lineWidth };
  }

  /** Of a device's colour space, or a calibrated one that is close to it. Of any other, 0. */
  #componentsOf(space: Value | undefined): number {
    const revision = this.#revision;
    const [family, described] = [revision.resolve(space)].flat().map(revision.resolve);
    const entries = revision.dictionary(described);
    const gammas = revision.numbers([revision.resolve(entries?.get('Gamma')) ?? []].flat());
    const isUsual =
      revision
        .numbers(entries?.get('Matrix'))
        .every((number, at) => Math.abs(number - (SRGB_MATRIX[at] ?? 9)) < 0.1) &&
      revision.numbers(entries?.get('WhitePoint')).every((number) => Math.abs(number - 1) < 0.2) &&
      gammas.every((gamma) => gamma >= 1 && gamma <= 3);
    return (isUsual && typeof family === 'string' && COMPONENTS.get(family)) || 0;
  }
}
