import type { Block } from './block';

/** Red, green and blue from 0 to 1, as "#rrggbb". A malformed colour is dropped. */
export function colourOf(block: Block, field: string): string | undefined {
  const levels = block.words(field).map((word) => Math.round(255 * Number(word)));
  if (levels.length !== 3 || !levels.every((level) => level >= 0 && level <= 255)) return undefined;
  return `#${levels.map((level) => level.toString(16).padStart(2, '0')).join('')}`;
}
