// A field's value in words, and whether its widgets show that value (ISO 32000-2 §12.7.4.3).
import { normalised } from '../../io/text.ts';
import { UNREADABLE } from '../content/font-metrics.ts';
import { textOfForm } from '../content/marks.ts';
import { inheritedBy, redrawsFields, type Field } from '../fields.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary, Value } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { decodeTextString } from '../syntax/text.ts';

const PASSWORD = 1 << 13;
const COMBO = 1 << 17;
/** Other scripts are reordered and reshaped when they are drawn, and other signs are often replaced. */
const NOT_COMPARED = /[^\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d.,\ufffd-]/gu;

export function valueText(revision: Revision, value: Value | undefined): string {
  const textOf = (item: Value): string => {
    const stream = revision.stream(item);
    return stream
      ? decodeTextString(revision.data(stream))
      : (revision.text(item) ?? revision.name(item) ?? '');
  };
  const items = [revision.resolve(value)].flat();
  return items
    .filter((item) => revision.name(item) !== 'Off')
    .map(textOf)
    .join(', ');
}

/** Viewers prefer a widget's own value to its field's, and the indexes of a field's choices to both. */
export function hasOneValue(revision: Revision, field: Field): boolean {
  if (field.type === 'Btn') return true;
  const value = valueText(revision, field.value);
  const keysOf = (choices: Value[]): string[] =>
    choices.map((choice) => valueText(revision, revision.array(choice)[0] ?? choice));
  return field.widgets.every(({ entries }) => {
    const choices = revision.array(inheritedBy(revision, entries, 'Opt'));
    const chosen = keysOf(revision.numbers(entries.get('I')).map((index) => choices[index] ?? null));
    const isOwnValue = valueText(revision, entries.get('V') ?? field.value) === value;
    return (
      isOwnValue && (field.type !== 'Ch' || chosen.every((key) => `, ${value}, `.includes(`, ${key}, `)))
    );
  });
}

/** False only if a widget can be seen to show something else. */
export function showsValue(revision: Revision, field: Field): boolean {
  const value = valueText(revision, field.value);
  const widgets = field.widgets.map(({ entries }) => entries);
  if (field.type === 'Btn')
    return widgets.every((widget) => ['', value].includes(valueText(revision, widget.get('AS'))));

  // A script may format the value in any way, and a list shows all its choices.
  const isFormatted = [field.entries, ...widgets].some((one) => revision.dictionary(one.get('AA'))?.has('F'));
  const isPlain = field.type === 'Tx' ? (field.flags & PASSWORD) === 0 : (field.flags & COMBO) !== 0;
  if (isFormatted || !isPlain) return true;
  const choices = revision.array(field.entries.get('Opt') ?? field.parent?.entries.get('Opt'));
  const labels = choices
    .map((choice) => revision.array(choice).map((part) => revision.text(part)))
    .flatMap(([key, label]) => (key === value ? (label ?? []) : []));
  return widgets.every((widget) => {
    const shown = shownText(revision, widget);
    if (shown === undefined || (shown === '' && redrawsFields(revision))) return true;
    return [value, ...labels].some((text) => reads(shown, essenceOf(text)));
  });
}

function shownText(revision: Revision, widget: Dictionary): string | undefined {
  const form = revision.stream(revision.dictionary(widget.get('AP'))?.get('N'));
  if (!form) return undefined;
  const text = unlessDamaged(() => textOfForm(revision, form));
  return text && essenceOf(text);
}

function essenceOf(text: string): string {
  return normalised(text, 'NFKC').replace(NOT_COMPARED, '');
}

/** A letter that the font does not name may be any, so then the others need only come in the same order. */
function reads(shown: string, text: string): boolean {
  if (!shown.includes(UNREADABLE)) return shown === text;
  let next = 0;
  return [...shown.replaceAll(UNREADABLE, '')].every((letter) => (next = text.indexOf(letter, next) + 1) > 0);
}
