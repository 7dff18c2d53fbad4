// `NeedAppearances` asks viewers to draw every field anew, and Poppler then leaves out signatures' stamps.
// Before it can be cleared, each widget must carry an appearance that shows its value.
import { typeface } from '../drawing/typeface.ts';
import { shownText } from './shown-text.ts';
import { inheritedBy } from '../fields.ts';
import { readPageTree } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary } from '../syntax/objects.ts';
import type { Path } from '../writing/update.ts';
import { OFF, readFace, wordsOn, type Face } from './face.ts';

export interface Redrawing {
  widget: Path;
  face: Face;
}

/** Gives `undefined` if a value can be drawn only by the viewer, because Pechat's font lacks its script. */
export async function findMissingAppearances(revision: Revision): Promise<Redrawing[] | undefined> {
  const missing: Redrawing[] = [];
  // Through the pages, since viewers also draw widgets that the form does not list.
  for (const { reference: page, entries } of readPageTree(revision).pages) {
    for (const [index, item] of revision.array(entries.get('Annots')).entries()) {
      const widget = revision.dictionary(item);
      if (!page || !widget || revision.name(widget.get('Subtype')) !== 'Widget') continue;
      const face = readFace(revision, widget);
      if (face.width * face.height === 0 || !(await lacksAppearance(revision, widget, face))) continue;
      if (!canDraw(face)) return undefined;
      missing.push({ widget: [page, 'Annots', index], face });
    }
  }
  return missing;
}

function canDraw(face: Face): boolean {
  return !typeface('Regular').showable(wordsOn(face)).includes('\ufffd');
}

function isFormatted(revision: Revision, widget: Dictionary, face: Face): boolean {
  return wordsOn(face) !== '' && revision.dictionary(inheritedBy(revision, widget, 'AA'))?.has('F') === true;
}

async function lacksAppearance(revision: Revision, widget: Dictionary, face: Face): Promise<boolean> {
  const { content } = face;
  const normal = revision.dictionary(widget.get('AP'))?.get('N');
  const hasFrame = face.border.length > 0 || face.background.length > 0;
  if (content.kind !== 'text' && content.kind !== 'list') {
    if (revision.stream(normal)) return false;
    const isDrawn = revision.stream(revision.dictionary(normal)?.get(content.state)) !== undefined;
    const isInState = (revision.name(widget.get('AS')) ?? OFF) === content.state;
    return !isInState || (!isDrawn && (hasFrame || content.state !== OFF));
  }

  const type = revision.name(inheritedBy(revision, widget, 'FT'));
  const stream = revision.stream(normal);
  const words = withoutSpaces(wordsOn(face));
  if (type === 'Sig' && revision.dictionary(inheritedBy(revision, widget, 'V'))) return false;
  if (!stream) return hasFrame || words !== '';
  if (type !== 'Tx' && type !== 'Ch') return false;

  const shown = withoutSpaces(await shownText(revision, widget));
  // A value that the form's JavaScript formats, or whose letters are reshaped, cannot be compared letter by letter.
  if (shown !== '' && isFormatted(revision, widget, face)) return !digitsOf(shown).includes(digitsOf(words));
  if (shown !== '' && !canDraw(face)) return false;
  // The text of a list does not tell which choices its appearance marks.
  return content.kind === 'list' || shown !== words || (shown === '' && hasFrame);
}

function withoutSpaces(text: string): string {
  return text.replace(/\s/g, '');
}

/** Formatting adds separators and zeros: 1500.5 may be shown as 1,500.50. */
function digitsOf(text: string): string {
  return text.replace(/[^1-9]/g, '');
}
