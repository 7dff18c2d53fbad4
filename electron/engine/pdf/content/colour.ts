// As much of a colour as it takes to tell whether it hides text (ISO 32000-2 §8.6).
import type { Revision } from '../revision.ts';
import type { Value } from '../syntax/objects.ts';

/** Red, green and blue, each from 0 to 1. */
export type Lights = readonly number[];

export interface Colour {
  /** White or nearly so, or it cannot be told from its numbers. */
  white: boolean;
  lights: Lights;
}

export const BLACK: Colour = { white: false, lights: [0, 0, 0] };
export const WHITE: Colour = { white: true, lights: [1, 1, 1] };
export const UNKNOWN: Colour = { white: true, lights: BLACK.lights };

/** Of grey, RGB or CMYK. */
export function colourOf(components: number[]): Colour {
  if (![1, 3, 4].includes(components.length)) return UNKNOWN;
  const [, , , black] = components;
  const lights = BLACK.lights
    .map((_, index) => components[index % components.length] ?? 0)
    .map((value) => Math.min(1, Math.max(0, black === undefined ? value : 1 - value - black)));
  return { white: Math.min(...lights) > 0.85, lights };
}

/** What a colour does to the page that it is multiplied with. Text shows while any light gets through. */
export function tintOf({ lights }: Colour, alpha: number): { tint: Lights; opacity: number } {
  const tint = lights.map((light) => 1 - alpha * (1 - light));
  return { tint, opacity: 1 - Math.max(...tint) };
}

/** As opposed to patterns, spot colours, palettes and Lab. */
export function isPlainSpace(revision: Revision, space: Value | undefined): boolean {
  const [family] = [revision.resolve(space)].flat();
  return /^(Device(Gray|RGB|CMYK)|Cal(Gray|RGB)|ICCBased)$/.test(revision.name(family) ?? '');
}
