// Appends a PAdES signature (ETSI EN 319 142-1 §5.3) as a revision of its own.
import type { FieldLock } from '../../../api/commands/sign.ts';
import type { ByteSource } from '../../io/source.ts';
import { conformanceOf } from '../conformance.ts';
import type { PdfDocument } from '../document.ts';
import type { Stamp } from '../drawing/stamp.ts';
import type { Redrawing } from '../forms/missing-appearances.ts';
import { pageAt, viewOf } from '../pages.ts';
import {
  dictionary,
  type Dictionary,
  type Entries,
  type PdfString,
  type Reference,
} from '../syntax/objects.ts';
import { dateString, textString } from '../syntax/text.ts';
import { tagWidget } from '../writing/structure.ts';
import { Update } from '../writing/update.ts';
import { openForm } from './form.ts';
import type { SignaturePlan } from './plan.ts';
import { signUpdate, type ValueSigner } from './signature-value.ts';
import { addSignatureField } from './widget.ts';

export interface SignatureDetails {
  time: Date;
  /** For a screen reader, such as "Signature of …". */
  description: string;
  name?: string;
  reason?: string;
  location?: string;
  contact?: string;
  /** Needed if the plan has a site. */
  stamp?: Stamp;
}

const LOCK_ACTIONS = { all: 'All', include: 'Include', exclude: 'Exclude' };

/** Gives the whole new file, of which the document's bytes are the start. */
export async function appendSignature(
  document: PdfDocument,
  plan: SignaturePlan,
  details: SignatureDetails,
  signer: ValueSigner,
): Promise<ByteSource> {
  const update = new Update(document);
  openForm(update);
  if (plan.redrawings) await clearNeedAppearances(update, plan.redrawings);
  const optional = (text: string | undefined): PdfString | undefined => (text ? textString(text) : undefined);
  const transforms = transformsOf(update, plan);
  const entries = dictionary({
    Type: 'Sig',
    Filter: 'Adobe.PPKLite',
    SubFilter: plan.seedValues?.subFilter ?? 'ETSI.CAdES.detached',
    M: dateString(details.time),
    Name: optional(details.name),
    Reason: optional(details.reason),
    Location: optional(details.location),
    ContactInfo: optional(details.contact),
    Reference: transforms.length > 0 ? transforms : undefined,
    Prop_Build: dictionary({ App: dictionary({ Name: 'Pechat' }) }),
  });
  const reference = update.add(entries);

  const { field, widget } = openField(update, plan, details.description);
  field.set('V', reference);
  if (plan.lock && !plan.field)
    field.set('Lock', update.add(dictionary({ Type: 'SigFieldLock', ...lockEntries(plan.lock) })));
  if (plan.site && widget && details.stamp) {
    // The font and its library load only when there is something to draw.
    const { writeStamp } = await import('../drawing/stamp.ts');
    const { rotation } = viewOf(update.base, pageAt(update.base, plan.site.page));
    const form = writeStamp(update, details.stamp, plan.site.box, {
      rotation,
      ...conformanceOf(update.base),
    });
    widget.set('AP', dictionary({ N: form })).delete('AS');
  }
  if (plan.certify) update.dictionaryAt(update.catalog, 'Perms').set('DocMDP', reference);
  return signUpdate(update, { reference, entries }, signer);
}

async function clearNeedAppearances(update: Update, redrawings: Redrawing[]): Promise<void> {
  update.dictionaryAt(update.catalog, 'AcroForm').delete('NeedAppearances');
  if (redrawings.length === 0) return;
  const { appendAppearances } = await import('../forms/appearances.ts');
  await appendAppearances(update, redrawings);
}

function openField(
  update: Update,
  plan: SignaturePlan,
  description: string,
): { field: Dictionary; widget?: Dictionary } {
  if (plan.field?.reference) {
    const widget: Reference | undefined = plan.site && plan.field.widgets[0]?.reference;
    return {
      field: update.dictionaryAt(plan.field.reference),
      widget: widget && update.dictionaryAt(widget),
    };
  }
  const created = addSignatureField(update, plan.fieldName, description, plan.site);
  // Some validators reject an earlier signature once the structure tree has changed, so only a claim is worth that.
  if (plan.earlier.length === 0 || conformanceOf(update.base).needsTags)
    tagWidget(update, { ...created, description });
  return { field: created.entries, widget: created.entries };
}

/** §12.8.2. A lock that the form's author put on the field is always taken over. */
function transformsOf(update: Update, { certify, lock, field }: SignaturePlan): Dictionary[] {
  const transform = (method: string, parameters: Entries): Dictionary =>
    dictionary({
      Type: 'SigRef',
      TransformMethod: method,
      TransformParams: dictionary({ Type: 'TransformParams', V: '1.2', ...parameters }),
      Data: method === 'FieldMDP' ? update.catalog : undefined,
    });
  const preset = update.base.dictionary(field?.entries.get('Lock'));
  return [
    certify && transform('DocMDP', { P: certify }),
    preset &&
      transform('FieldMDP', {
        Action: preset.get('Action'),
        Fields: preset.get('Fields'),
        P: preset.get('P'),
      }),
    lock && transform('FieldMDP', lockEntries(lock)),
  ].filter((one) => one !== undefined);
}

function lockEntries(lock: FieldLock): Entries {
  return {
    Action: LOCK_ACTIONS[lock.action],
    Fields: lock.action === 'all' ? undefined : lock.fields.map(textString),
  };
}
