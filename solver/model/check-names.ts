import type { Collection } from './fields';
import { nameOf, type Located } from './project';

export const NOUNS: Record<Collection, string> = {
  parameters: 'parameter',
  materials: 'material',
  sections: 'section',
  triads: 'triad',
  parts: 'part',
  beams: 'beam',
  joints: 'joint',
  transmissions: 'transmission',
  springs: 'spring',
  dampers: 'damper',
  loads: 'load',
  sensors: 'sensor',
  functions: 'function',
  blocks: 'control block',
  gauges: 'strain gauge',
  fatigueChecks: 'fatigue check',
  dutyCycles: 'duty cycle',
  graphs: 'graph',
  studies: 'study',
};

/** For messages: "triad 'Wheel'". */
export function describeObject({ collection, object }: Located): string {
  return nameOf(NOUNS[collection], object);
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, previous[j] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** ` Did you mean "x"?` for the nearest of the names, or nothing where none is near. */
export function suggestion(given: string, names: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Math.max(2, given.length / 2) + 0.5;
  for (const name of names) {
    if (Math.abs(name.length - given.length) >= least) continue;
    const distance = editDistance(given.toLowerCase(), name.toLowerCase());
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}
