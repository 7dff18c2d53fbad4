// As much of the graphics state as decides where ink goes and how well it hides (ISO 32000-2 §8.4).
import { multiply, toMatrix, type Matrix, type Rectangle } from '../geometry.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary, Value } from '../syntax/objects.ts';
import { BLACK, colourIn, spaceOf, UNKNOWN, type Colour, type Space } from './colour.ts';
import type { FontMetrics } from './font-metrics.ts';

export interface State {
  matrix: Matrix;
  clip: Rectangle;
  /** Of the paths that clip, once read warily. Absent under a soft mask, which can have any shape. */
  clipEdges?: Rectangle[];
  lineWidth: number;
  isMitred: boolean;
  mitreLimit: number;
  fill: Colour;
  stroke: Colour;
  spaces: { fill?: Space; stroke?: Space };
  fillAlpha: number;
  multiplies: boolean;
  /** §11.4: what is painted in a group blends with the group, and only the whole group with the page. */
  isInGroup: boolean;
  font?: FontMetrics;
  fontSize: number;
  characterSpacing: number;
  wordSpacing: number;
  stretch: number;
  leading: number;
  rise: number;
  /** Table 104, without the clipping. */
  textMode: number;
}

const GREY: Space = { components: 1, isCalibrated: false };
const DARKENING = ['Multiply', 'Darken'];

export function initialState(matrix: Matrix, clip: Rectangle): State {
  const line = { lineWidth: 1, isMitred: true, mitreLimit: 10 };
  const colours = { fill: BLACK, stroke: BLACK, spaces: { fill: GREY, stroke: GREY } };
  const blending = { fillAlpha: 1, multiplies: false, isInGroup: false };
  const spacing = { characterSpacing: 0, wordSpacing: 0, stretch: 1, leading: 0, rise: 0 };
  return {
    matrix,
    clip,
    clipEdges: [],
    ...line,
    ...colours,
    ...blending,
    ...spacing,
    fontSize: 0,
    textMode: 0,
  };
}

/** Follows the operators that only set a number. */
export function setNumbers(state: State, operator: string, numbers: number[]): void {
  const [first = 0, second = 0] = numbers;
  if (operator === 'cm') state.matrix = multiply(toMatrix(numbers), state.matrix);
  else if (operator === 'w') state.lineWidth = first;
  else if (operator === 'j') state.isMitred = first !== 1 && first !== 2;
  else if (operator === 'M') state.mitreLimit = first;
  else if (operator === 'Tc') state.characterSpacing = first;
  else if (operator === 'Tw') state.wordSpacing = first;
  else if (operator === 'Tz') state.stretch = first / 100;
  else if (operator === 'TL') state.leading = first;
  else if (operator === 'Ts') state.rise = first;
  else if (operator === 'Tr') state.textMode = first % 4;
  else if (operator === 'TD') state.leading = -second;
  else if (operator === '"') [state.wordSpacing, state.characterSpacing] = [first, second];
}

export function setColour(
  revision: Revision,
  state: State,
  operator: string,
  components: number[],
  space: Value,
): void {
  const use = operator === operator.toLowerCase() ? 'fill' : 'stroke';
  if (/^cs/i.test(operator)) {
    state.spaces = { ...state.spaces, [use]: spaceOf(revision, space) };
    state[use] = state.spaces[use] ? BLACK : UNKNOWN;
    return;
  }
  if (!/^sc/i.test(operator))
    state.spaces = { ...state.spaces, [use]: { ...GREY, components: components.length } };
  state[use] = colourIn(state.spaces[use], components);
}

/** §8.4.5. Gives false if they change colours in a way that is not followed. */
export function setParameters(revision: Revision, state: State, parameters: Dictionary): boolean {
  const blend = revision.name(parameters.get('BM')) ?? 'Normal';
  state.fillAlpha = revision.number(parameters.get('ca')) ?? state.fillAlpha;
  state.lineWidth = revision.number(parameters.get('LW')) ?? state.lineWidth;
  state.mitreLimit = revision.number(parameters.get('ML')) ?? state.mitreLimit;
  if (parameters.has('LJ')) setNumbers(state, 'j', revision.numbers([parameters.get('LJ') ?? null]));
  if (parameters.has('BM') && !state.isInGroup) state.multiplies = DARKENING.includes(blend);

  const transfers = ['TR', 'TR2'].map((key) => revision.resolve(parameters.get(key)));
  return (
    ['Normal', 'Compatible', ...DARKENING].includes(blend) &&
    !transfers.some((one) => one && typeof one === 'object')
  );
}
