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

/** One whose numbers can be understood, as those of patterns, spot colours, palettes and Lab cannot. */
export interface Space {
  components: number;
  /** Its own parameters say how light a colour is, and may make any of them black. */
  isCalibrated: boolean;
}

const COMPONENTS: Record<string, number> = { Gray: 1, RGB: 3, CMYK: 4 };

export function spaceOf(revision: Revision, space: Value | undefined): Space | undefined {
  const [family, parameters] = [revision.resolve(space)].flat();
  const profile = revision.name(family) === 'ICCBased' ? revision.stream(parameters)?.dictionary : undefined;
  // Viewers fall back on the alternate space if they cannot read the profile.
  const name = revision.name(profile ? (profile.get('Alternate') ?? 'DeviceGray') : family);
  const [, kind, model = ''] = /^(Device|Cal)(Gray|RGB|CMYK)$/.exec(name ?? '') ?? [];
  const components = profile ? revision.number(profile.get('N')) : COMPONENTS[model];
  return kind && components ? { components, isCalibrated: kind === 'Cal' } : undefined;
}

/** Some viewers pass over a colour with the wrong number of components, and keep the one before it. */
export function colourIn(space: Space | undefined, components: number[]): Colour {
  if (components.length !== space?.components) return UNKNOWN;
  const colour = colourOf(components);
  return space.isCalibrated ? { ...colour, lights: BLACK.lights } : colour;
}
