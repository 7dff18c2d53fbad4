// A field's value in words, and whether its widgets show that value (ISO 32000-2 §12.7.4.3).
import { normalised } from '../../io/text.ts';
import { examineShown, isOnlyFrame, placedForms, shownForms } from '../content/appearance.ts';
import { inheritedBy, redrawsFields, type Field } from '../fields.ts';
import { area, corners } from '../geometry.ts';
import { rectangleOf, viewOf } from '../pages.ts';
import { Excerpt } from '../pdfium/excerpt.ts';
import { askPdfium } from '../pixels/thread.ts';
import type { FieldReading } from '../pixels/field.ts';
import { viewportOf } from '../pdfium/raster.ts';
import type { Revision } from '../revision.ts';
import { dictionary, type Dictionary, type Value } from '../syntax/objects.ts';
import { decodeTextString } from '../syntax/text.ts';
import type { Change, Inspection } from './change.ts';

const PASSWORD = 1 << 13;
const COMBO = 1 << 17;
/** Other scripts are reordered and reshaped when they are drawn, and other signs are often replaced. */
const NOT_COMPARED = /[^\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d.,$€£%-]/gu;
/** Pixels to the point at which letters are told apart, and the most pixels to spend on one field. */
const SCALE = 5;
const MAX_PIXELS = 4_000_000;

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

/**
 * Viewers prefer a widget's own value to its field's, and some the indexes of a list's choices to both.
 * Programs that pick another choice in a combo box often leave the old index, which no viewer then heeds.
 */
export function hasOneValue(revision: Revision, field: Field, hasNewIndexes: boolean): boolean {
  if (field.type === 'Btn') return true;
  const value = valueText(revision, field.value);
  const keysOf = (choices: Value[]): string[] =>
    choices.map((choice) => valueText(revision, revision.array(choice)[0] ?? choice));
  const heedsIndexes = field.type === 'Ch' && (hasNewIndexes || (field.flags & COMBO) === 0);
  return field.widgets.every(({ entries }) => {
    const choices = revision.array(inheritedBy(revision, entries, 'Opt'));
    const chosen = keysOf(revision.numbers(entries.get('I')).map((index) => choices[index] ?? null));
    const isOwnValue = valueText(revision, entries.get('V') ?? field.value) === value;
    return isOwnValue && (!heedsIndexes || chosen.every((key) => `, ${value}, `.includes(`, ${key}, `)));
  });
}

/** Gives `change` if a widget shows something other than the value. A button's pictures count only if they are new. */
export function unlessShown(revision: Revision, field: Field, change: Change, isRedrawn = false): Inspection {
  return async () => {
    for (const { entries } of field.widgets) {
      const isRight =
        field.type === 'Btn'
          ? showsState(revision, field, entries, isRedrawn)
          : showsText(revision, field, entries);
      if (!(await isRight)) return [change];
    }
    return [];
  };
}

async function showsState(
  revision: Revision,
  field: Field,
  widget: Dictionary,
  isRedrawn: boolean,
): Promise<boolean> {
  const state = valueText(revision, widget.get('AS'));
  if (!['', valueText(revision, field.value)].includes(state)) return false;
  if (!isRedrawn || !widget.has('AS') || area(rectangleOf(revision, widget)) === 0) return true;
  if (isOnlyFrame(revision, widget)) return state === '';
  const reading = await read(revision, widget, '');
  return reading?.isMiddlePainted === (state !== '');
}

async function showsText(revision: Revision, field: Field, widget: Dictionary): Promise<boolean> {
  // A list shows all its choices.
  const isOneText = field.type === 'Tx' ? (field.flags & PASSWORD) === 0 : (field.flags & COMBO) !== 0;
  const isShown = shownForms(revision, widget).length > 0 && area(rectangleOf(revision, widget)) > 0;
  if (!isOneText || !isShown) return true;
  const value = valueText(revision, field.value);
  const choices = revision.array(field.entries.get('Opt') ?? field.parent?.entries.get('Opt'));
  const labels = choices
    .map((choice) => revision.array(choice).map((part) => revision.text(part)))
    .flatMap(([key, label]) => (key === value ? (label ?? []) : []));

  const reading = await read(revision, widget, labels[0] ?? value);
  if (!reading?.isLegible) return false;
  const shown = essenceOf(reading.text);
  if (reading.text === '' && redrawsFields(revision)) return true;
  if ([value, ...labels].some((text) => shown === essenceOf(text))) return true;
  const format = [field.entries, widget]
    .map((one) => revision.dictionary(one.get('AA'))?.get('F'))
    .find(Boolean);
  if (!format) return false;
  // A script may format the value in any way, but Acrobat's own keep a number what it is.
  const script = valueText(revision, revision.dictionary(format)?.get('JS'));
  return (
    !/^\s*AF(Number|Percent)_Format/.test(script) || isRoundedFrom(shown, value, script.includes('AFPercent'))
  );
}

function isRoundedFrom(shown: string, value: string, isPercent: boolean): boolean {
  const meant = Math.abs(Number(value.replace(',', '.'))) * (isPercent ? 100 : 1);
  const [figures = ''] = /\d(?:[\d.,]*\d)?/.exec(shown) ?? [];
  const digits = Number(figures.replace(/\D/g, ''));
  // The last separator may be the decimal one, or may part thousands.
  const decimals = figures.split(/[.,]/).slice(1).at(-1)?.length ?? 0;
  const readings = decimals === 3 ? [3, 0] : [decimals];
  return readings.some((places) => Math.abs(digits - meant * 10 ** places) <= 0.501);
}

function essenceOf(text: string): string {
  return normalised(text, 'NFKC')
    .replace(/[\u00ad\u2010-\u2015\u2212]/g, '-')
    .replace(NOT_COMPARED, '');
}

/** Gives `undefined` for an appearance that viewers may draw differently. */
async function read(
  revision: Revision,
  widget: Dictionary,
  value: string,
): Promise<FieldReading | undefined> {
  if (examineShown(revision, widget).some(({ regularity }) => regularity !== 'plain')) return undefined;
  const box = rectangleOf(revision, widget);
  const scale = Math.min(SCALE, Math.sqrt(MAX_PIXELS / area(box)));
  const excerpt = new Excerpt();
  const content = placedForms(excerpt, revision, widget, shownForms(revision, widget));
  const viewports = [0, 90, 180, 270].map((Rotate) => {
    const entries = dictionary({ MediaBox: corners(box), Rotate });
    const page = { reference: undefined, entries, attributes: entries, number: 1 };
    excerpt.addPage(revision, page, content);
    return viewportOf(viewOf(revision, page), scale);
  });
  const rotation = revision.number(revision.dictionary(widget.get('MK'))?.get('R')) ?? 0;
  const upright = Math.round(rotation / 90) & 3;
  return askPdfium('readField', excerpt.finish(), { viewports, scale, upright, value });
}
