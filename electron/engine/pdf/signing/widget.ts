// Adds a signature field, with its widget, to the form and to a page (ISO 32000-2 §12.7.5.5).
import { conformanceOf } from '../conformance.ts';
import { corners } from '../geometry.ts';
import { pageAt, readPageTree, toPageSpace, viewOf } from '../pages.ts';
import { dictionary, Reference, type Dictionary } from '../syntax/objects.ts';
import { textString } from '../syntax/text.ts';
import type { Update } from '../writing/update.ts';
import type { StampSite } from './plan.ts';

/** Printed, and locked against moving. */
const WIDGET_FLAGS = 4 | 128;

export interface NewField {
  reference: Reference;
  entries: Dictionary;
  page: Reference;
}

/** Without a site it is invisible. The form must have been opened. */
export function addSignatureField(
  update: Update,
  name: string,
  description: string,
  site?: StampSite,
): NewField {
  const { base } = update;
  // A page that has annotations already has what PDF/UA asks of such a page.
  const page = pageAt(
    base,
    site?.page ?? readPageTree(base).pages.find(({ entries }) => entries.has('Annots'))?.number ?? 1,
  );
  const rectangle = site ? corners(toPageSpace(viewOf(base, page), site.box)) : [0, 0, 0, 0];
  const entries = dictionary({
    Type: 'Annot',
    Subtype: 'Widget',
    FT: 'Sig',
    T: textString(name),
    TU: textString(description),
    Contents: textString(description),
    F: WIDGET_FLAGS,
    P: page.reference,
    Rect: rectangle.map((value) => Math.round(value * 1000) / 1000),
  });
  if (!site && conformanceOf(base).isPart1) {
    const blank = { Type: 'XObject', Subtype: 'Form', BBox: [0, 0, 0, 0], Resources: dictionary() };
    entries.set('AP', dictionary({ N: update.addPacked(blank, Buffer.from(' ')) }));
  }
  const reference = update.add(entries);

  const list = page.entries.get('Annots');
  const sharesList = (other: Dictionary): boolean =>
    other !== page.entries &&
    list instanceof Reference &&
    base.resolve(other.get('Annots')) === base.resolve(list);
  if (readPageTree(base).pages.some(({ entries }) => sharesList(entries))) {
    update.dictionaryAt(page.reference).set('Annots', [...base.array(list), reference]);
  } else {
    update.arrayAt(page.reference, 'Annots').push(reference);
  }

  update.arrayAt(update.catalog, 'AcroForm', 'Fields').push(reference);
  return { reference, entries, page: page.reference };
}
