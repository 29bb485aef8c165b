import { Color3 } from '@babylonjs/core/Maths/math.color';

const SYMBOLS = {
  joint: '#e9a93a',
  follower: '#d47a2a',
  spring: '#3fae7a',
  damper: '#38a3b8',
  load: '#e0524d',
  drive: '#a672e0',
  force: '#d8487c',
  x: '#e0524d',
  y: '#4caf50',
  z: '#3f83f0',
};

const LIGHT = {
  ...SYMBOLS,
  grid: '#51607a',
  edge: '#1e2733',
  wire: '#3d4a5c',
  triad: '#465366',
  support: '#7d8796',
  beam: '#9dafc6',
  selection: '#2f86ff',
  trace: '#1f6fd6',
};

const DARK: Palette = {
  ...SYMBOLS,
  grid: '#aab6cc',
  edge: '#0c0f14',
  wire: '#aab6c8',
  triad: '#e3e8f0',
  support: '#8690a0',
  beam: '#8fa2bb',
  selection: '#4d9bff',
  trace: '#6db2ff',
};

export type Palette = typeof LIGHT;
export type Paint = keyof Palette | `#${string}`;

export function paletteFor(isDark: boolean): Palette {
  return isDark ? DARK : LIGHT;
}

const NEUTRAL = new Color3(0.66, 0.68, 0.72);

/** Muted, so that symbols and the selection stand out. */
const PART_COLOURS = ['#a9b8cc', '#cdbfa3', '#9fc0b4', '#c4aab4', '#b1abd0', '#b9c49e', '#9dbdcd', '#d0b09b'] as const;

/** A chosen colour is toned down, since pure ones hide the shading and drown the symbols. */
export function partColour({ colour }: { colour?: string }, index: number): Paint {
  if (!colour) return PART_COLOURS[index % PART_COLOURS.length];
  return Color3.Lerp(Color3.FromHexString(colour), NEUTRAL, 0.5).toHexString() as Paint;
}
