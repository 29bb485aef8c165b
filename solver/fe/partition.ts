// Divides an assembled mesh into substructures.

import { InputError } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import type { Assembly } from './assembly';
import { elementDofs } from './elements';
import { mean, positionOf } from './vectors';

export const MOST_SUBSTRUCTURES = 2000;
const NAMES_IN_A_MESSAGE = 20;

/** Into a number of pieces, by element sets, or by the files that the elements came from. */
export type Division = { count: number } | { sets: string[] } | 'files';

export interface Substructure {
  name: string;
  /** Indices into the assembly's `elements`. */
  elements: number[];
  /** The equations that move its elements, ascending. */
  equations: Int32Array;
  centre: Vector3;
}

/**
 * Groups of points of nearly equal size, by recursive coordinate bisection (Berger and Bokhari, "A partitioning strategy
 * for nonuniform problems on multiprocessors", 1987). It looks at geometry alone, so a change of thickness or material
 * leaves the groups as they are.
 */
export function bisect(points: Vector3[], count: number, items = [...points.keys()]): number[][] {
  if (count < 2 || items.length < 2) return [items];
  const spans = [0, 1, 2].map((axis) => {
    const values = Float64Array.from(items, (item) => points[item][axis]).sort();
    return values[values.length - 1] - values[0];
  });
  const axes = [0, 1, 2].sort((a, b) => spans[b] - spans[a]);
  // Round-off must not shuffle the points of one layer, or the cut through it would be ragged.
  const level = (item: number, axis: number): number => Math.round((1e6 * points[item][axis]) / (spans[axes[0]] || 1));
  const sorted = items.toSorted((a, b) => axes.reduce((order, axis) => order || level(a, axis) - level(b, axis), 0));
  const lowCount = count >> 1;
  const cut = Math.max(1, Math.round((items.length * lowCount) / count));
  return [...bisect(points, lowCount, sorted.slice(0, cut)), ...bisect(points, count - lowCount, sorted.slice(cut))];
}

function bySets({ mesh, elements }: Assembly, sets: string[]): Map<string, number[]> {
  const refuse = (message: string): never => {
    throw new InputError(message, { file: mesh.source });
  };
  const known = [...mesh.elementSets.keys()];
  const groups = new Map<string, number[]>();
  const owners = new Map<number, string>();
  for (const given of sets) {
    const name = known.includes(given) ? given : known.find((other) => other.toLowerCase() === given.toLowerCase());
    const has = known.length > 0 ? `It has ${known.slice(0, NAMES_IN_A_MESSAGE).join(', ')}.` : 'It has none.';
    if (name === undefined) return refuse(`The mesh has no element set "${given}" for a substructure. ${has}`);
    const members = [...new Set(mesh.elementSets.get(name))];
    for (const index of members) {
      if (owners.has(index))
        refuse(
          `Element ${elements[index].id} is in the sets "${owners.get(index)}" and "${name}". Choose sets that do not overlap.`,
        );
      owners.set(index, name);
    }
    groups.set(name, members);
  }
  return groups.set(
    '(other elements)',
    [...elements.keys()].filter((index) => !owners.has(index)),
  );
}

function byFiles({ mesh, elements }: Assembly): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  elements.forEach(({ file = mesh.source }, index) => {
    if (!groups.get(file)?.push(index)) groups.set(file, [index]);
  });
  return groups;
}

function equationsOf({ elements, expansion, size }: Assembly, members: number[]): Int32Array {
  const used = new Uint8Array(size);
  const equations: number[] = [];
  for (const index of members) {
    for (const dof of elementDofs(elements[index])) {
      for (let e = expansion.rowStarts[dof]; e < expansion.rowStarts[dof + 1]; e++) {
        if (!used[expansion.columns[e]]) equations.push(expansion.columns[e]);
        used[expansion.columns[e]] = 1;
      }
    }
  }
  return Int32Array.from(equations).sort();
}

export function partition(assembly: Assembly, division: Division): Substructure[] {
  const { mesh, elements } = assembly;
  const centres = elements.map(({ nodes }) => mean(nodes.map((node) => positionOf(mesh.coordinates, node))));
  const groups =
    division === 'files'
      ? byFiles(assembly)
      : 'sets' in division
        ? bySets(assembly, division.sets)
        : new Map(bisect(centres, division.count).map((members, at) => [`${at + 1}`, members]));
  if (groups.size > MOST_SUBSTRUCTURES)
    throw new InputError(`At most ${MOST_SUBSTRUCTURES} substructures are allowed.`, { file: mesh.source });
  return [...groups]
    .filter(([, members]) => members.length > 0)
    .map(([name, members]) => ({
      name,
      elements: members,
      equations: equationsOf(assembly, members),
      centre: mean(members.map((index) => centres[index])),
    }));
}

/** For each equation, the substructures that it moves. */
export function sharers(substructures: Substructure[], size: number): number[][] {
  const lists = Array.from({ length: size }, (): number[] => []);
  substructures.forEach(({ equations }, at) => equations.forEach((equation) => lists[equation].push(at)));
  return lists;
}
