// What a field's widget must show, read from the field's value and the widget's settings (ISO 32000-2 §12.7.4.3).
import { inheritedBy, formOf, styleOf } from '../fields.ts';
import { rectangleOf } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary, Value } from '../syntax/objects.ts';
import { decodeTextString } from '../syntax/text.ts';

export interface TextContent {
  kind: 'text';
  text: string;
  /** The share of the spare room that goes to the left of a line: 0, a half or 1. */
  alignment: number;
  multiline: boolean;
  /** Of a comb field, which has a cell for each character. */
  cells?: number;
}

export interface ListContent {
  kind: 'list';
  /** From the first that is in view. */
  choices: { label: string; selected: boolean }[];
}

export interface ButtonContent {
  kind: 'checkbox' | 'radio';
  /** The name of the state that it is in. */
  state: string;
  /** The name of its state other than `Off`, if anything tells it. */
  onState?: string;
}

export interface Face {
  width: number;
  height: number;
  /** Counterclockwise, in degrees. */
  rotation: number;
  /** Each colour has one, three or four components. With none it is transparent. */
  background: number[];
  border: number[];
  textColour: number[];
  borderWidth: number;
  /** Zero asks for the size that fits. */
  fontSize: number;
  content: TextContent | ListContent | ButtonContent;
}

export const OFF = 'Off';

/** Field flags, Tables 229, 231 and 233. */
const MULTILINE = 1 << 12;
const PASSWORD = 1 << 13;
const RADIO = 1 << 15;
const PUSH_BUTTON = 1 << 16;
const COMBO = 1 << 17;
const COMB = 1 << 24;
const COLOUR_COMPONENTS: Record<string, number> = { g: 1, rg: 3, k: 4 };

/** With `value`, as it would be once the field holds that. */
export function readFace(
  revision: Revision,
  widget: Dictionary,
  value = inheritedBy(revision, widget, 'V'),
): Face {
  const { left, bottom, right, top } = rectangleOf(revision, widget);
  const look = revision.dictionary(widget.get('MK'));
  const border = revision.numbers(look?.get('BC'));
  const borderWidth =
    revision.number(revision.dictionary(widget.get('BS'))?.get('W')) ??
    revision.number(revision.array(widget.get('Border'))[2]) ??
    1;
  return {
    width: right - left,
    height: top - bottom,
    rotation: (((revision.number(look?.get('R')) ?? 0) % 360) + 360) % 360,
    background: revision.numbers(look?.get('BG')),
    border,
    borderWidth: border.length > 0 ? borderWidth : 0,
    ...readStyle(styleOf(revision, widget)),
    content: readContent(revision, widget, value),
  };
}

/** Of the default appearance string only the size and the colour count: the font is Pechat's own. */
function readStyle(style: string): Pick<Face, 'fontSize' | 'textColour'> {
  const words = style.split(/\s+/);
  const operands = (index: number, count: number): number[] =>
    words.slice(Math.max(0, index - count), Math.max(0, index)).map((word) => Number(word) || 0);
  const colourAt = words.findLastIndex((word) => Object.hasOwn(COLOUR_COMPONENTS, word));
  const [fontSize = 0] = operands(words.lastIndexOf('Tf'), 1);
  return {
    fontSize: Math.abs(fontSize),
    textColour: operands(colourAt, COLOUR_COMPONENTS[words[colourAt] ?? ''] ?? 0),
  };
}

function readContent(revision: Revision, widget: Dictionary, value: Value | undefined): Face['content'] {
  const inherited = (key: string): Value | undefined => inheritedBy(revision, widget, key);
  const type = revision.name(inherited('FT'));
  const flags = revision.number(inherited('Ff')) ?? 0;
  const quadding = revision.number(inherited('Q') ?? formOf(revision)?.get('Q'));
  const alignment = quadding === 1 || quadding === 2 ? quadding / 2 : 0;
  const line = (text: string): TextContent => ({ kind: 'text', text, alignment, multiline: false });

  if (type === 'Btn' && flags & PUSH_BUTTON) {
    return { ...line(textOf(revision, revision.dictionary(widget.get('MK'))?.get('CA'))), alignment: 0.5 };
  }
  if (type === 'Btn') return readButton(revision, widget, value, flags & RADIO ? 'radio' : 'checkbox');
  if (type === 'Ch') {
    const chosen = [revision.resolve(value)].flat().map((item) => textOf(revision, item));
    const choices = revision.array(inherited('Opt')).map((choice) => {
      const [key = '', label = key] = [revision.resolve(choice)].flat().map((part) => textOf(revision, part));
      return { label, selected: chosen.includes(key) };
    });
    if (flags & COMBO) return line(choices.find(({ selected }) => selected)?.label ?? chosen[0] ?? '');
    return { kind: 'list', choices: choices.slice(revision.number(inherited('TI')) ?? 0) };
  }
  if (type !== 'Tx') return line('');
  const text = textOf(revision, value);
  return {
    ...line(flags & PASSWORD ? '*'.repeat(text.length) : text),
    multiline: (flags & MULTILINE) !== 0,
    cells: flags & COMB ? revision.number(inherited('MaxLen')) : undefined,
  };
}

/** Programs that fill in forms often set a button's value and leave its widget in the old state. */
function readButton(
  revision: Revision,
  widget: Dictionary,
  value: Value | undefined,
  kind: ButtonContent['kind'],
): ButtonContent {
  const states = revision.dictionary(revision.dictionary(widget.get('AP'))?.get('N'))?.keys() ?? [];
  const [shown, chosen] = [revision.name(widget.get('AS')), revision.name(value)];
  // A radio button's value may name another widget of its group.
  const candidates = [...states, shown, kind === 'checkbox' ? chosen : undefined];
  const onState = candidates.find((name) => name !== undefined && name !== OFF);
  if (chosen === undefined) return { kind, onState, state: shown ?? OFF };
  const isKnown = chosen === OFF || chosen === onState || kind === 'radio';
  return { kind, onState, state: chosen === onState ? chosen : isKnown ? OFF : (shown ?? OFF) };
}

function textOf(revision: Revision, value: Value | undefined): string {
  const stream = revision.stream(value);
  return stream
    ? decodeTextString(revision.data(stream))
    : (revision.text(value) ?? revision.name(value) ?? '');
}

/** All the words that it shows. */
export function wordsOn({ content }: Face): string {
  if (content.kind === 'text') return content.text;
  return content.kind === 'list' ? content.choices.map(({ label }) => label).join('\n') : '';
}
