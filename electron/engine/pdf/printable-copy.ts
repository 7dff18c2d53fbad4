// Prints stamps into a PDF's pages, and marks each page as a copy. Some printers leave annotations out.
import type { Box } from '../../api/commands/sign.ts';
import { bufferSource, joinSources, type ByteSource } from '../io/source.ts';
import { conformanceOf } from './conformance.ts';
import type { PdfDocument } from './document.ts';
import { invert } from './geometry.ts';
import { pageAt, readPageTree, viewOf, type Page } from './pages.ts';
import { findFreeSpot, readTakenSpace } from './signing/free-space.ts';
import { damaged, dictionary, type Dictionary, type Reference } from './syntax/objects.ts';
import { Update } from './writing/update.ts';
import { Canvas } from './drawing/canvas.ts';
import { drawStamp, type Stamp } from './drawing/stamp.ts';
import { typeface } from './drawing/typeface.ts';

const MARK_COLOUR = [0.38, 0.4, 0.44] as const;
/** Clear of the edge that a printer cannot reach. */
const MARK_MARGIN = 20;

export async function stampedCopy(document: PdfDocument, stamps: Stamp[], mark: string): Promise<ByteSource> {
  const update = new Update(document);
  const { base } = update;
  const last = pageAt(base, -1);
  const marks = await readTakenSpace(base, last);
  const canvas = new Canvas();
  const resources = dictionary();
  const shared = { resources: update.add(resources), saveState: update.addStream({}, Buffer.from('q\n')) };

  let waiting = stamps;
  function printOn(page: Page & { reference: Reference }, takesStamps: boolean, isBlank = false): void {
    const { width, height } = viewOf(base, page);
    const size = Math.min(Math.max(8, height / 105), (width * 0.9) / typeface('Bold').widthOf(mark, 1));
    const start = (width - typeface('Bold').widthOf(mark, size)) / 2;
    canvas.text(mark, start, height - MARK_MARGIN, { weight: 'Bold', size, colour: MARK_COLOUR });

    const taken: Box[] = [{ x: 0, y: height - MARK_MARGIN - size, width, height: 2 * size }];
    for (const stamp of takesStamps ? waiting : []) {
      const { box, room } = findFreeSpot(base, page, isBlank ? [] : marks, taken);
      if (room !== 'clear' && !(isBlank && taken.length === 1)) break;
      drawStamp(canvas, stamp, box);
      taken.push(box);
    }
    waiting = waiting.slice(taken.length - 1);
    overlay(update, page, canvas.takeContent(), shared);
  }

  for (const { number } of readPageTree(base).pages) printOn(pageAt(base, number), number === last.number);
  while (waiting.length > 0) printOn(addBlankPage(update, last), true, true);
  for (const [key, value] of canvas.writeResources(update, conformanceOf(base))) resources.set(key, value);
  return joinSources([document.source, bufferSource(update.finish().bytes)]);
}

/** `content` is drawn in the page's space as a viewer shows it. */
function overlay(
  update: Update,
  page: Page & { reference: Reference },
  content: Buffer,
  shared: { resources: Reference; saveState: Reference },
): void {
  const { base } = update;
  const { width, height, matrix } = viewOf(base, page);
  const described = { BBox: [0, 0, width, height], Matrix: [...invert(matrix)], Resources: shared.resources };
  const form = update.addStream({ Type: 'XObject', Subtype: 'Form', ...described }, content);
  const name = `Copy${form.number}`;

  const inherited = base.dictionary(page.attributes.get('Resources')) ?? dictionary();
  const objects = (base.dictionary(inherited.get('XObject')) ?? dictionary()).with({ [name]: form });
  const own = page.entries.get('Contents');
  const parts = own !== undefined && base.stream(own) ? [own] : base.array(own);
  update
    .dictionaryAt(page.reference)
    .set('Resources', inherited.with({ XObject: objects }))
    .set('Contents', [shared.saveState, ...parts, update.addStream({}, Buffer.from(`\nQ /${name} Do`))]);
}

function addBlankPage(update: Update, model: Page): Page & { reference: Reference } {
  const parent = readPageTree(update.base).branches[0]?.reference;
  if (!parent) throw damaged('the page tree has no root');
  const { width, height } = viewOf(update.base, model);
  const box = [0, 0, width, height];
  const entries: Dictionary = dictionary({
    Type: 'Page',
    Parent: parent,
    MediaBox: box,
    CropBox: box,
    Rotate: 0,
  });
  const reference = update.add(entries);
  update.arrayAt(parent, 'Kids').push(reference);
  const tree = update.dictionaryAt(parent);
  const number = (update.base.number(tree.get('Count')) ?? model.number) + 1;
  tree.set('Count', number);
  return { reference, entries, attributes: entries, number };
}
