// Runs a content stream without drawing, and notes each mark that it would make (ISO 32000-2 §8, §9).
import {
  area,
  between,
  grow,
  intersect,
  multiply,
  toMatrix,
  toRectangle,
  transform,
  unite,
  type Matrix,
  type Rectangle,
} from '../geometry.ts';
import type { Revision } from '../revision.ts';
import { damaged, PdfString, type Dictionary, type Stream, type Value } from '../syntax/objects.ts';
import type { Meter } from '../syntax/parser.ts';
import { spaceOf, tintOf, UNKNOWN, WHITE, type Colour, type Lights } from './colour.ts';
import { readFontMetrics, type FontMetrics } from './font-metrics.ts';
import { solidParts } from './mask.ts';
import { readOperations, type Operation } from './operations.ts';
import { LEAST_REACH, Path } from './path.ts';
import { initialState, setColour, setNumbers, setParameters, type State } from './state.ts';
import { TextLine } from './text-line.ts';

export interface Mark {
  kind: 'text' | 'picture' | 'fill' | 'line';
  box: Rectangle;
  /** Painted in white or nearly so, or in a colour that cannot be told from its numbers. */
  white: boolean;
  /** How far it hides what lies under it, from 0 to 1. */
  opacity: number;
  /** Of one that darkens the page like a highlighter: how much of each light it lets through. */
  tint?: Lights;
  /** Of a fill in one colour: a box around each edge of its shape and its clipping, if they are known. */
  edges?: Rectangle[];
  /** Of a picture that is an object of its own. */
  placed?: { picture: Stream; matrix: Matrix };
  /** It stands for what could not be told, and may not be painted at all. */
  guessed?: boolean;
}

/** Forms that call forms can multiply the work without bound. */
const MAX_COST = 8_000_000;
const MAX_FILE_COST = 60_000_000;
const MARK_COST = 8;
const MAX_FORM_DEPTH = 24;
/** Viewers work in single precision, which beyond this is coarser than a point. */
const MAX_EXACT = 2 ** 23;
const UNSEEN_TEXT = 3;
export const UNIT_SQUARE = between(0, 0, 1, 1);

function hasFrame(revision: Revision, { dictionary }: Stream): boolean {
  const lengthOf = (key: string): number => revision.numbers(dictionary.get(key)).length;
  return lengthOf('BBox') === 4 && (!dictionary.has('Matrix') || lengthOf('Matrix') === 6);
}

/**
 * A `wary` one is for what a stranger added. It lets a letter reach as far as it could, and throws `pdf-damaged`
 * where the content may get out of its clipping, as in pdf.js it does by restoring a state that it did not save.
 */
export class Painter {
  readonly marks: Mark[] = [];
  readonly words: string[] = [];
  /** Whether it met something that viewers take in different ways. */
  hasDoubts = false;
  /** Whether it may have painted at all, even outside the clipping. */
  hasPainted = false;
  readonly #revision: Revision;
  readonly #wary: boolean;
  readonly #fonts = new Map<Dictionary | undefined, FontMetrics>();
  readonly #line = new TextLine();
  readonly #pictures: Rectangle[] = [];
  #state: State;
  #saved: State[] = [];
  #path = new Path();
  #clips = false;
  #hasEscaped = false;
  #cost = 0;
  #depth = 0;

  constructor(revision: Revision, clip: Rectangle, matrix: Matrix, wary: boolean) {
    this.#revision = revision;
    this.#wary = wary;
    this.#state = initialState(matrix, clip);
  }

  readonly #meter: Meter = (cost) => {
    if ((this.#cost += cost) > MAX_COST || (this.#revision.file.contentCost += cost) > MAX_FILE_COST)
      throw damaged('the content is too intricate to follow');
  };

  run(streams: Stream[], resources: Dictionary | undefined): void {
    const revision = this.#revision;
    const parts = streams.flatMap((stream) => {
      this.#meter(MARK_COST);
      const bytes = revision.data(stream);
      this.#meter(bytes.length / 8);
      this.#refuse(revision.file.isOddlyPacked(stream));
      return [bytes, Buffer.from('\n')];
    });
    /** Of the marked content that is open. */
    const tags: unknown[] = [];
    for (const operation of readOperations(Buffer.concat(parts), this.#meter)) {
      const { operator, operands, isWellFormed } = operation;
      this.#meter(2);
      this.hasDoubts ||= !isWellFormed;
      this.hasPainted ||= !isWellFormed;
      // In these a viewer may find a Q where we see none, or miss a q.
      this.#refuse(operator === 'ID' || (!isWellFormed && /.[qQ]|[qQ].|[\]>]/.test(operator)));
      if (operator === 'BDC' || operator === 'BMC') tags.push(operands.at(-2));
      else if (operator === 'EMC') tags.pop();
      else this.#follow(operation, resources);
    }
    // A hidden layer that is left open hides the annotations after it.
    this.#refuse(tags.includes('OC'));
  }

  paintForm(form: Stream, inherited: Dictionary | undefined): void {
    if (++this.#depth > MAX_FORM_DEPTH) throw damaged('forms are nested too deeply');
    const revision = this.#revision;
    const entries = form.dictionary;
    const resources = revision.dictionary(entries.get('Resources')) ?? inherited;
    const [state, saved] = [this.#state, this.#saved];
    const matrix = multiply(toMatrix(revision.numbers(entries.get('Matrix'))), state.matrix);
    const bounds = toRectangle(revision.numbers(entries.get('BBox')));
    this.#state = {
      ...state,
      matrix,
      clip: bounds ? intersect(state.clip, transform(bounds, matrix)) : state.clip,
      isInGroup: state.isInGroup || (this.#depth > 1 && entries.has('Group')),
    };
    this.#saved = [];
    this.run([form], resources);
    this.hasDoubts ||=
      !hasFrame(revision, form) || !this.#path.isEmpty || redefinesColours(revision, resources);
    [this.#state, this.#saved] = [state, saved];
    this.#depth--;
  }

  #refuse(isBeyondTelling: boolean): void {
    if (this.#wary && isBeyondTelling) throw damaged('where an appearance paints cannot be told');
  }

  #follow({ operator, operands }: Operation, resources: Dictionary | undefined): void {
    const [revision, state] = [this.#revision, this.#state];
    const numbers = operands.filter((operand) => typeof operand === 'number');
    const name = revision.name(operands[0]) ?? '';
    const named = (category: string): Value | undefined =>
      revision.dictionary(resources?.get(category))?.get(name);
    this.#meter(operator === 'q' || operator === 're' ? 3 * MARK_COST : 0);
    // §8.2 allows none of these while a path is being built.
    this.hasDoubts ||= !this.#path.isEmpty && /^(cm|q|Q|Do|BT|sh)$/.test(operator);
    this.hasDoubts ||=
      this.#wary && [...numbers, ...state.matrix].some((number) => Math.abs(number) > MAX_EXACT);

    if (/^([mlcvyh]|re)$/.test(operator)) this.#path.follow(operator, numbers);
    else if (/^([fFBb]\*?|[Ssn])$/.test(operator)) this.#paintPath(operator);
    else if (/^W\*?$/.test(operator)) this.#clip();
    else if (/^(g|rg|k|cs|scn?)$/i.test(operator))
      setColour(revision, state, operator, numbers, named('ColorSpace') ?? name);
    else if (operator === 'q') this.#saved.push({ ...state });
    else if (operator === 'Q') this.#restore();
    else if (operator === 'gs') this.#takeParameters(revision.dictionary(named('ExtGState')), resources);
    else if (operator === 'Tf') this.#takeFont(revision.dictionary(named('Font')), numbers);
    else if (operator === 'Do') this.#paintObject(revision.stream(named('XObject')), resources);
    else if (operator === 'sh') this.#mark('fill', state.clip, UNKNOWN);
    else if (operator === 'ID') this.#markPicture(transform(UNIT_SQUARE, state.matrix));
    else {
      setNumbers(state, operator, numbers);
      this.#line.follow(operator, numbers, state);
      if (/^(T[jJ]|['"])$/.test(operator)) this.#write([operands.at(-1)].flat());
    }
  }

  /** Some viewers apply one that comes too early to the next path, and some drop it. */
  #clip(): void {
    this.#clips = !this.#path.isEmpty;
    if (!this.#clips) this.#state.clipEdges = undefined;
  }

  #restore(): void {
    this.#hasEscaped ||= this.#saved.length === 0;
    this.#state = this.#saved.pop() ?? this.#state;
  }

  #mark(kind: Mark['kind'], box: Rectangle, colour: Colour, changes?: Partial<Mark>): void {
    const { clip, fillAlpha, multiplies } = this.#state;
    this.hasPainted = true;
    this.#refuse(this.#hasEscaped);
    const shown = intersect(this.#wary && area(box) === 0 ? grow(box, LEAST_REACH) : box, clip);
    if (area(shown) === 0) return;
    this.#meter(MARK_COST);
    // Numbers too large to work with could put it anywhere.
    const place = Number.isNaN(area(shown)) ? clip : shown;
    // A pattern has a graphics state of its own.
    const alpha = kind === 'line' || colour === UNKNOWN ? 1 : Math.min(1, Math.max(0, fillAlpha));
    const cover = multiplies ? tintOf(colour, alpha) : { opacity: alpha };
    this.marks.push({ kind, box: place, white: colour.white, ...cover, ...changes });
  }

  /** Its colours are not known, so it is not taken to darken anything. */
  #markPicture(box: Rectangle, changes?: Partial<Mark>): void {
    this.#mark('picture', box, WHITE, { white: false, tint: undefined, ...changes });
  }

  #paintObject(object: Stream | undefined, resources: Dictionary | undefined): void {
    // Viewers look for a missing resource in different places.
    this.hasPainted ||= !object;
    this.hasDoubts ||= !object;
    if (!object) return;
    const entries = object.dictionary;
    if (this.#revision.name(entries.get('Subtype')) === 'Form') return this.paintForm(object, resources);
    const { matrix, fill } = this.#state;
    const box = transform(UNIT_SQUARE, matrix);
    this.#markPicture(box, { opacity: 0, placed: { picture: object, matrix } });
    // A stencil paints in the current colour, as a pen does. A page's own pictures hide nothing that matters.
    if (!this.#wary || (entries.get('ImageMask') === true && !fill.white)) return;

    this.#meter(this.#pictures.push(box));
    const layers = this.#pictures.filter((other) => area(intersect(other, box)) > 0).length;
    for (const part of solidParts(this.#revision, object, matrix, layers, this.#meter))
      this.#markPicture(part);
  }

  #takeParameters(parameters: Dictionary | undefined, resources: Dictionary | undefined): void {
    const revision = this.#revision;
    if (!parameters || !setParameters(revision, this.#state, parameters)) this.hasDoubts = true;
    this.#refuse(parameters?.has('Font') ?? false);
    // A soft mask only takes ink away, but its content is run like any other.
    const mask = revision.stream(revision.dictionary(parameters?.get('SMask'))?.get('G'));
    if (!mask || !this.#wary) return;
    const count = this.marks.length;
    this.paintForm(mask, resources);
    this.marks.length = count;
    this.#state.clipEdges = undefined;
  }

  #takeFont(font: Dictionary | undefined, [size = 0]: number[]): void {
    // Its letters are content streams.
    this.#refuse(this.#revision.name(font?.get('Subtype')) === 'Type3');
    this.#state.font = this.#fonts.get(font) ?? readFontMetrics(this.#revision, font, this.#meter);
    this.#state.fontSize = size;
    this.#fonts.set(font, this.#state.font);
  }

  #paintPath(operator: string): void {
    const [state, path] = [this.#state, this.#path];
    if (/[sb]/.test(operator)) path.close();
    const outlines = path.outlines(state.matrix);
    const clipEdges = this.#wary && state.fill !== UNKNOWN ? state.clipEdges : undefined;
    this.#meter((state.clipEdges?.length ?? 0) * (1 + outlines.length));
    for (const edges of /[fFBb]/.test(operator) ? outlines : [])
      this.#mark('fill', edges.reduce(unite), state.fill, { edges: clipEdges?.concat(edges) });
    if (/[SsBb]/.test(operator)) {
      for (const { box, share } of this.#wary ? path.fineStrokes(state, this.#meter) : path.strokes(state))
        this.#mark(
          'line',
          box,
          state.stroke,
          share < 1 && !state.multiplies ? { opacity: share } : undefined,
        );
    }
    if (this.#clips && outlines.length > 0) {
      state.clip = intersect(state.clip, outlines.flat().reduce(unite));
      if (this.#wary) state.clipEdges = state.clipEdges?.concat(outlines.flat());
    }
    this.#path = new Path();
    this.#clips = false;
  }

  #write(items: (Value | undefined)[]): void {
    const state = this.#state;
    const isSeen = state.textMode !== UNSEEN_TEXT;
    for (const item of items) {
      if (typeof item === 'number') this.#line.kern(item, state);
      if (!(item instanceof PdfString)) continue;
      this.#meter(item.stored.length);
      if (this.#wary) this.#writeWarily(item.stored);
      for (const { text, box } of this.#wary ? [] : this.#line.show(item.stored, state)) {
        this.#mark('text', box, state.fill, isSeen ? undefined : { opacity: 0 });
        if (isSeen) this.words.push(text);
      }
    }
  }

  /** A font's widths say nothing sure of its shapes, so only the clipping bounds them. */
  #writeWarily(codes: Buffer): void {
    const { clip, fill, stroke, font, textMode } = this.#state;
    if (codes.every((code) => code === 0x20 && font?.hasBlankSpace)) return;
    const white = fill.white || (textMode !== 0 && stroke.white);
    const last = this.marks.at(-1);
    if (!this.#hasEscaped && last?.kind === 'text' && last.box === clip && last.white === white) return;
    this.#mark('text', clip, fill, { box: clip, white, opacity: 1, tint: undefined });
  }
}

/** §8.6.5.6: a default colour space can give a grey or an RGB colour any meaning. */
function redefinesColours(revision: Revision, resources: Dictionary | undefined): boolean {
  const spaces = revision.dictionary(resources?.get('ColorSpace'));
  return ['DefaultGray', 'DefaultRGB', 'DefaultCMYK'].some(
    (key) => spaces?.has(key) && spaceOf(revision, spaces.get(key))?.isCalibrated !== false,
  );
}
