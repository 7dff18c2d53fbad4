// Whether what was laid over a signed page gets in the way of what the page says.
import { area, intersect, transform, type Rectangle } from '../geometry.ts';
import type { Glyph, PdfiumDocument } from '../pdfium/library.ts';
import {
  FAINT,
  paintedAreaOf,
  paperOf,
  STRONG,
  takeBlots,
  type Blot,
  type PaintedArea,
} from './painted-area.ts';
import { heightOf, marksOf, MAX_REACH, meets, surroundingsOf, widen, widthOf, type Mark } from './marks.ts';
import {
  contrast,
  difference,
  lightness,
  SCALE,
  shownIn,
  WHITE,
  type Raster,
  type Viewport,
} from '../pdfium/raster.ts';

/**
 * From the gravest:
 * - `hides`: a letter, a sign or a figure lost its contrast;
 * - `uncovers`: one that was hidden when it was signed now shows;
 * - `hides-rule`: a line or the edge of a tint lost its contrast;
 * - `beside`: a new mark lies where it may be read together with a signed one.
 */
export type Interference = 'hides' | 'uncovers' | 'hides-rule' | 'beside';

/** One annotation, or several that overlap. The lists are of the excerpt's pages. */
export interface Overlay {
  viewport: Viewport;
  /** What they showed when the page was signed, and what they may show now. */
  former: number[];
  later: number[];
  /** The page whose text is quoted, and the rectangle to which it is clipped. */
  lettering?: { page: number; bounds: Rectangle };
}

export interface OverlayRequest {
  /** The signed page's content, and its annotations that stayed as they were. */
  signed: number[];
  /** The rectangles of signers' stamps among those. */
  stamps: Rectangle[];
  overlays: Overlay[];
}

export interface OverlayResult {
  interference?: Interference;
  text: string;
}

/** The share of its contrast that a mark must keep: in its best light, and to the eye. A red highlight leaves 0.3. */
const KEPT = { light: 0.45, eye: 0.25 };
// In points.
const UNDERLINE = { thickness: 3.5, length: 5 };
const HIGHLIGHT_BREADTH = 5;
const LETTER_HEIGHT = 4;
/** As shares of a letter's height from its top: where a minus sign stands, and from where a line is under it. */
const BODY = { start: 0.2, end: 0.72 };

/** Some annotations, drawn on the signed page and on blank paper. */
interface Layer {
  onPage: Raster;
  alone: Raster;
}

interface Scene {
  page: Raster;
  paper: number;
  signed: Mark[];
  former: Layer;
  later: Layer;
  /** Of the later layer, where it differs from the former. Highlights are left out. */
  added: PaintedArea;
  highlights: Blot[];
}

export function judgeOverlays(document: PdfiumDocument, request: OverlayRequest): OverlayResult[] {
  return request.overlays.map((overlay) => {
    const { page, bounds } = overlay.lettering ?? {};
    const glyphs = page === undefined ? [] : document.glyphs(page);
    const shown = glyphs.filter((glyph) => isSpace(glyph) || (bounds && meets(glyph.box, bounds)));
    const text = shown.map((glyph) => glyph.text).join('');
    return { text, interference: interferenceOf(document, request, overlay, shown) };
  });
}

function isSpace({ text }: Glyph): boolean {
  return text.trim() === '';
}

function interferenceOf(
  document: PdfiumDocument,
  request: OverlayRequest,
  overlay: Overlay,
  glyphs: Glyph[],
): Interference | undefined {
  const { viewport } = overlay;
  const page = document.draw(request.signed, viewport, WHITE);
  for (const index of [...request.signed, ...overlay.later]) document.checkPictures(index, shownIn(viewport));
  const paper = paperOf(page);
  if (isBlank(page, paper)) return undefined;
  const signed = marksOf(paintedAreaOf(page, paper), SCALE).filter(({ kind }) => kind !== 'speck');
  const layerOf = (pages: number[]): Layer => ({
    onPage: pages.length > 0 ? document.draw(pages, viewport, page) : page,
    alone: document.draw(pages, viewport, paper),
  });
  const [former, later] = [layerOf(overlay.former), layerOf(overlay.later)];
  const scene = { page, paper, signed, former, later, ...additionsOf(former.alone, later.alone, paper) };

  const hidden = signed.filter((mark) => isHidden(mark, scene));
  if (hidden.some(isLegible)) return 'hides';
  if (overlay.former.length > 0 && signed.some((mark) => isLegible(mark) && isUncovered(mark, scene)))
    return 'uncovers';
  if (hidden.length > 0) return 'hides-rule';
  const inRaster = (box: Rectangle): Rectangle => transform(box, viewport.matrix);
  const newGlyphs = overlay.former.length > 0 ? [] : glyphs.filter((glyph) => !isSpace(glyph));
  const letters = newGlyphs.map(({ box }) => inRaster(intersect(box, overlay.lettering?.bounds ?? box)));
  return isAnyBeside(scene, letters, request.stamps.map(inRaster)) ? 'beside' : undefined;
}

function isBlank({ pixels }: Raster, paper: number): boolean {
  for (let at = 0; at < pixels.length; at++) if (contrast(pixels[at] ?? paper, paper) >= FAINT) return false;
  return true;
}

function isLegible({ kind }: Mark): boolean {
  return kind !== 'rule' && kind !== 'tint';
}

function additionsOf(former: Raster, later: Raster, paper: number): Pick<Scene, 'added' | 'highlights'> {
  const { width, height, pixels } = later;
  const levels = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) {
    const colour = pixels[at] ?? paper;
    const level = Math.min(contrast(colour, paper), contrast(colour, former.pixels[at] ?? paper));
    // A white ground on a scan's grey paper is no mark.
    if (level >= STRONG || (level >= FAINT && lightness(colour) < lightness(paper))) levels[at] = level;
  }
  const blots = takeBlots({ width, height, levels: levels.slice() }, FAINT);
  const highlights = blots.filter((blot) => isHighlight(blot, later));
  for (const blot of highlights) for (const at of blot.pixels) levels[at] = 0;
  return { added: { width, height, levels }, highlights };
}

/** A light band with nothing written in it. */
function isHighlight({ box, pixels }: Blot, { width, pixels: colours }: Raster): boolean {
  if (pixels.length < HIGHLIGHT_BREADTH * SCALE * Math.max(widthOf(box), heightOf(box))) return false;
  const isLight = (at: number): boolean => difference(colours[at] ?? 0, 0) >= 128;
  if (!pixels.every(isLight)) return false;
  const lightAt = (at: number): number => lightness(colours[at] ?? WHITE);
  let strokes = 0;
  for (let y = box.bottom; y < box.top; y++) {
    for (let at = y * width + box.left + 2 * SCALE; at < y * width + box.right - 2 * SCALE; at++) {
      const [left, right] = [lightAt(at - 2 * SCALE) - lightAt(at), lightAt(at + 2 * SCALE) - lightAt(at)];
      if (Math.min(left, right) > 48 || Math.max(left, right) < -48) strokes++;
    }
  }
  return strokes < SCALE ** 2;
}

/** Whether the page's ink no longer makes enough of a difference at this pixel. */
function isLost(at: number, { onPage, alone }: Layer, { page, paper }: Scene): boolean {
  const [paintedArea, shown, cover] = [page.pixels[at] ?? 0, onPage.pixels[at] ?? 0, alone.pixels[at] ?? 0];
  if (shown === paintedArea && cover === paper) return false;
  const [was, now] = [contrast(paintedArea, paper), contrast(shown, cover)];
  // Or one veil after another, each in a revision of its own, could fade it away.
  if (was >= STRONG && now < 1.5 * FAINT && now < 0.75 * was && lightness(cover) > 128) return true;
  return difference(shown, cover) < KEPT.light * difference(paintedArea, paper) || now < KEPT.eye * was;
}

/** A line or a letter may cross a mark, and is judged as a new mark. Nothing may rub out a part of one. */
function isHidden({ pixels, kind }: Mark, scene: Scene): boolean {
  let [erased, crossed] = [0, 0];
  for (const at of pixels) {
    if (!isLost(at, scene.later, scene) || isLost(at, scene.former, scene)) continue;
    if (scene.added.levels[at] === 0) erased++;
    else crossed++;
  }
  const least = kind === 'rule' || kind === 'tint' ? 2 * SCALE ** 2 : SCALE;
  return erased >= least || (erased + crossed > pixels.length / 2 && kind !== 'rule');
}

function isUncovered({ pixels }: Mark, scene: Scene): boolean {
  const lostUnder = (layer: Layer): number => pixels.filter((at) => isLost(at, layer, scene)).length;
  return lostUnder(scene.former) - lostUnder(scene.later) > pixels.length * 0.6;
}

/** `letters` count even where PDFium shows nothing of them, since another viewer may. */
function isAnyBeside(scene: Scene, letters: Rectangle[], stamps: Rectangle[]): boolean {
  const { page, later, signed, added, highlights } = scene;
  const marks = marksOf(added, SCALE).filter(({ kind }) => kind !== 'tint');
  const lines = marks.filter(isLine);
  const others = marks.filter((mark) => !isLine(mark));
  const touches = ({ box, pixels }: Blot, place: Rectangle): boolean =>
    meets(box, place) && pixels.some((at) => isWithin(place, at % page.width, Math.floor(at / page.width)));
  const colourOf = ({ pixels }: Blot, raster: Raster): number =>
    raster.pixels[pixels[pixels.length >> 1] ?? 0] ?? 0;
  const all = [...marks, ...highlights].map(({ box }) => box).concat(letters);

  return signed.filter(isLegible).some((mark) => {
    const farthest = 2 * Math.max(widthOf(mark.box), heightOf(mark.box), 2 * SCALE);
    if (!all.some((box) => meets(box, widen(mark.box, farthest, farthest)))) return false;
    // Stamps are set side by side, and nobody reads one on into the next.
    const stamp = stamps.find((box) => area(intersect(box, mark.box)) >= 0.8 * area(mark.box));
    const places = surroundingsOf(mark, signed, page.width, SCALE).map((box) => intersect(box, stamp ?? box));
    // A band in the colour of a chart's bar would lengthen it.
    const isSolid = mark.kind === 'figure' || Math.min(widthOf(mark.box), heightOf(mark.box)) > 8 * SCALE;
    const alike = highlights.filter(
      (band) => isSolid && difference(colourOf(band, later.alone), colourOf(mark, page)) < FAINT,
    );
    const rivals = [...others, ...alike, ...(mark.kind === 'figure' ? lines : [])];
    return (
      places.some(
        (place) => letters.some((box) => meets(box, place)) || rivals.some((one) => touches(one, place)),
      ) || lines.some((line) => touches(line, intersect(barredTo(line, mark), stamp ?? line.box)))
    );
  });
}

function isWithin({ left, bottom, right, top }: Rectangle, x: number, y: number): boolean {
  return x + 1 > left && x < right && y + 1 > bottom && y < top && left < right && bottom < top;
}

/** An underline, or a side of a frame. */
function isLine({ kind, box }: Mark): boolean {
  const [width, height] = [widthOf(box) / SCALE, heightOf(box) / SCALE];
  if (kind === 'rule' && Math.max(width, height) >= UNDERLINE.length) return true;
  return height <= UNDERLINE.thickness && width >= Math.max(UNDERLINE.length, 2 * height);
}

/** Where a line would strike a letter out, or be read as a minus sign or as a 1 beside it. */
function barredTo({ box: line, kind }: Mark, letter: Mark): Rectangle {
  const { box } = letter;
  const height = heightOf(box);
  if (letter.kind !== 'letter' || height < LETTER_HEIGHT * SCALE) return { ...box, top: box.bottom };
  const reach = Math.min(2 * height, MAX_REACH.along * SCALE);
  if (heightOf(line) > widthOf(line)) return widen(box, heightOf(line) < 2 * height ? reach / 2 : SCALE, 0);
  const body = { ...box, bottom: box.bottom + BODY.start * height, top: box.bottom + BODY.end * height };
  return widen(body, kind === 'rule' ? reach / 4 : reach, 0);
}
