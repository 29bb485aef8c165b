import { Color3 } from '@babylonjs/core/Maths/math.color';
import type { Paint, Palette } from './palette';

export const STYLES = {
  edges: 'Shaded with edges',
  mesh: 'Shaded with mesh',
  shaded: 'Shaded',
  wireframe: 'Wireframe',
} as const;
export type Style = keyof typeof STYLES;

export const SEE_THROUGH_OPACITY = 0.35;

/** How things look, apart from where they are. */
export interface Appearance {
  palette: Palette;
  style: Style;
  transparent: boolean;
  selected: ReadonlySet<string>;
  hovered?: string;
  hidden: ReadonlySet<string>;
}

const parsed = new Map<string, Color3>();

export function colourOf(paint: Paint, palette: Palette): Color3 {
  const hex = paint.startsWith('#') ? paint : palette[paint as keyof Palette];
  const colour = parsed.get(hex) ?? Color3.FromHexString(hex);
  parsed.set(hex, colour);
  return colour;
}

/** The colour of an object, tinted when it is selected or under the pointer. */
export function tinted(paint: Paint, object: string, { palette, selected, hovered }: Appearance): Color3 {
  const share = selected.has(object) ? 0.8 : hovered === object ? 0.35 : 0;
  const colour = colourOf(paint, palette);
  return share > 0 ? Color3.Lerp(colour, colourOf('selection', palette), share) : colour;
}
