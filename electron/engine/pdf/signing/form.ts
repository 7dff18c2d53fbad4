// The form's own dictionary (ISO 32000-2 §12.7.3), into which a signature's field goes.
import { formOf } from '../fields.ts';
import { readPageTree } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { readFormSignatures } from '../signatures.ts';
import { Dictionary, Reference } from '../syntax/objects.ts';
import type { Update } from '../writing/update.ts';

const FORM_KEYS = ['Fields', 'NeedAppearances', 'SigFlags', 'CO', 'DR', 'DA', 'Q', 'XFA'];
/** The file has signatures, and may only be appended to. */
const SIGNATURE_FLAGS = 1 | 2;

/** Makes sure that the form exists, and that writing into it changes nothing else. It comes first in an update. */
export function openForm(update: Update): void {
  const { base, catalog } = update;
  const form = formOf(base) ?? new Dictionary();
  if (isStray(base, form)) {
    // An earlier signature covers all that its form held, so after one nothing may be left out.
    const isSigned = readFormSignatures(update.document).length > 0;
    const own = new Dictionary([...form].filter(([key]) => isSigned || FORM_KEYS.includes(key)));
    update.dictionaryAt(catalog).set('AcroForm', update.add(own));
  }

  const list = form.get('Fields');
  const isPagesList = (page: { entries: Dictionary }): boolean =>
    base.resolve(page.entries.get('Annots')) === base.resolve(list);
  if (list instanceof Reference && readPageTree(base).pages.some(isPagesList))
    update.dictionaryAt(catalog, 'AcroForm').set('Fields', [...base.array(list)]);

  if (base.number(form.get('SigFlags')) !== SIGNATURE_FLAGS)
    update.dictionaryAt(catalog, 'AcroForm').set('SigFlags', SIGNATURE_FLAGS);
}

/** Some programs leave `AcroForm` pointing at whatever object has the number that they expected the form to get. */
function isStray(revision: Revision, form: Dictionary): boolean {
  const type = revision.name(form.get('Type')) ?? 'AcroForm';
  return (
    !form.has('Fields') ||
    type !== 'AcroForm' ||
    ['Subtype', 'Font', 'XObject', 'ProcSet'].some((key) => form.has(key)) ||
    form === revision.dictionary(revision.trailer.get('Info'))
  );
}
