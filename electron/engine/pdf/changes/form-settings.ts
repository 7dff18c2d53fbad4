// What the form sets for all its fields. It matters to those that a viewer draws for itself.
import { notice } from '../../../api/messages/index.ts';
import { formOf, inheritedBy, redrawsFields, styleOf, type Field, type Node } from '../fields.ts';
import type { Revision } from '../revision.ts';
import { Stream, type Dictionary } from '../syntax/objects.ts';
import { decodeNames } from '../syntax/parser.ts';
import { examineShown, shownForms } from '../content/appearance.ts';
import type { Change, Outcome } from './change.ts';
import { UNSEEN_KEYS } from './meaning.ts';
import type { Step } from './step.ts';
import { unlessShown, valueText } from './value.ts';

export function* settingChanges(step: Step, fields: [Field, Field][]): Generator<Outcome> {
  const { before, after } = step;
  const [earlier, later] = [formOf(before), formOf(after)];
  const bringsResources = (widget: Dictionary): boolean => {
    const normal = before.resolve(before.dictionary(widget.get('AP'))?.get('N'));
    return normal instanceof Stream ? normal.dictionary.has('Resources') : normal !== null;
  };
  const isRedrawn = (field: Field): boolean =>
    field.type !== 'Sig' &&
    valueText(before, field.value) !== '' &&
    (redrawsFields(before) ||
      redrawsFields(after) ||
      field.widgets.some(({ entries }) => !bringsResources(entries)));

  for (const key of step.differingKeys(earlier, later, ['Fields', 'SigFlags', ...UNSEEN_KEYS])) {
    if (!['DR', 'DA', 'Q', 'NeedAppearances'].includes(key)) {
      yield { grade: 'unclear', what: notice('pdf-change-other', { part: `AcroForm/${key}` }) };
      continue;
    }
    if (key === 'NeedAppearances' && redrawsFields(before) === redrawsFields(after)) continue;
    if (key === 'NeedAppearances') yield* wipedFields(step, fields);
    const fonts = key === 'DR' ? changedFonts(step, earlier, later) : [];
    const isAffected = ({ entries }: Node): boolean => {
      if (key === 'DR')
        return fonts.some((font) => decodeNames(styleOf(before, entries)).includes(`/${font}`));
      return key !== 'DA' || !before.text(inheritedBy(before, entries, 'DA'));
    };
    for (const [field, now] of fields.filter(([one]) => one.terminal && isRedrawn(one))) {
      if (!field.widgets.some(isAffected)) continue;
      const what = notice('pdf-change-field-look', { field: field.name });
      const unclear: Change = { grade: 'unclear', field: field.name, what };
      const filling: Change = { ...unclear, grade: 'form' };
      if (key !== 'NeedAppearances') yield unclear;
      else if (!step.same(field.value, now.value, 'linked', 'V')) yield filling;
      // To draw a field afresh changes nothing, unless its appearance and its value were at odds.
      else yield async () => [(await unlessShown(after, now, unclear)())[0] ?? filling];
    }
  }
  if (later !== earlier && later?.ambiguous)
    yield { grade: 'unclear', what: notice('pdf-change-other', { part: 'AcroForm' }) };
}

/** Those that show words or a picture and have no text for a value. A viewer that draws them afresh leaves them blank. */
function* wipedFields({ before, after }: Step, fields: [Field, Field][]): Generator<Outcome> {
  for (const [one] of fields.filter(([{ value }]) => valueText(before, value) === '')) {
    const field = one.name;
    const what = notice('pdf-change-field-look', { field });
    const lost = redrawsFields(after)
      ? one.widgets.flatMap(({ entries }) => examineShown(before, entries))
      : [];
    if (one.type === 'Sig') {
      if (lost.some(({ hasText, hasPicture }) => hasText || hasPicture)) yield { grade: 'form', field, what };
    } else if (lost.some(({ hasPicture }) => hasPicture)) yield { grade: 'unclear', field, what };
    else yield unlessShown(before, one, { grade: 'unclear', field, what });
  }
}

function changedFonts(step: Step, earlier: Dictionary | undefined, later: Dictionary | undefined): string[] {
  const fontsOf = (revision: Revision, form?: Dictionary): Dictionary | undefined =>
    revision.dictionary(revision.dictionary(form?.get('DR'))?.get('Font'));
  return step.differingKeys(fontsOf(step.before, earlier), fontsOf(step.after, later));
}

/** Whether a field's own `DR` changed in a font that one of its widgets is drawn in. It is often the page's list too. */
export function changesOwnFont(step: Step, earlier: Dictionary, later: Dictionary, field: Field): boolean {
  const styles = [field, ...field.widgets].map(({ entries }) => decodeNames(styleOf(step.after, entries)));
  const isUsed = (font: string): boolean => styles.some((style) => style.includes(`/${font}`));
  const borrows = field.widgets
    .flatMap(({ entries }) => shownForms(step.after, entries))
    .some(({ dictionary }) => !dictionary.has('Resources'));
  return !field.terminal || borrows || changedFonts(step, earlier, later).some(isUsed);
}
