import { matrixProduct, transposed } from '../../linalg/small-matrix';
import { addCross, cross, load, set, vec3, type Vec3 } from '../../linalg/vector3';
import type { FrameShape } from './element-frame';

// The co-rotational formulation to second order. With ω = W u the turn of an element's frame, a node at X moves in that
// frame by u − ω × X, which is linear, and by −ω × u + ½ ω × (ω × X); it turns by θ − ω and by −½ ω × θ.

const [x, sum, motion, scratch] = [vec3(), vec3(), vec3(), vec3()];

/** The number of products ηi ηj with i ≤ j. They are listed row by row: 00, 01, ..., 11, 12, ... */
export function pairCount(count: number): number {
  return (count * (count + 1)) / 2;
}

export function pairsOf(count: number): [number, number][] {
  const all = Array.from({ length: count }, (_, i) => i);
  return all.flatMap((i) => all.slice(i).map((j): [number, number] => [i, j]));
}

function columnOf(out: Vec3, rows: Float64Array, first: number, width: number, column: number): Vec3 {
  const at = first * width + column;
  return set(out, rows[at], rows[at + width], rows[at + 2 * width]);
}

/** Writes three rows from `first`: for each pair, the sum of `term` over both of its orders. */
function fillPairs(out: Float64Array, first: number, count: number, term: (i: number, j: number) => void): void {
  const width = pairCount(count);
  for (let i = 0, at = first * width; i < count; i++) {
    for (let j = i; j < count; j++, at++) {
      set(sum, 0, 0, 0);
      term(i, j);
      if (i !== j) term(j, i);
      for (let k = 0; k < 3; k++) out[at + k * width] = sum[k];
    }
  }
}

function columnsOf(rows: Float64Array, count: number): Vec3[] {
  return Array.from({ length: count }, (_, column) => columnOf(vec3(), rows, 0, count, column));
}

/** `motions` has a row for each DOF and `count` columns. The result has a column for each product of their amplitudes. */
export function secondOrderDeformation(shape: FrameShape, motions: Float64Array, count: number): Float64Array {
  const { rest, turns, dofsPerNode, conditions } = shape;
  const size = dofsPerNode * turns.length;
  const ω = columnsOf(matrixProduct(conditions, motions, 3, size, count), count);
  const out = new Float64Array(size * pairCount(count));
  turns.forEach((turning, node) => {
    const at = dofsPerNode * node;
    load(x, rest, 3 * node);
    // A common translation strains nothing, and would cost digits.
    const arms = ω.map((turn, j) => {
      const arm = addCross(columnOf(vec3(), motions, 0, count, j), turn, x, 0.5);
      for (let k = 0; k < 3; k++) arm[k] -= motions[(at + k) * count + j];
      return arm;
    });
    fillPairs(out, at, count, (i, j) => addCross(sum, ω[i], arms[j]));
    if (turning)
      fillPairs(out, at + 3, count, (i, j) => addCross(sum, ω[i], columnOf(motion, motions, at + 3, count, j), -0.5));
  });
  return out;
}

/**
 * The geometric stiffness under each column of `forces`, times each of `motions`, with a column for each product. It is
 * the gradient of the work of the forces on the deformation above.
 */
export function geometricForces(
  { rest, turns, dofsPerNode, conditions }: FrameShape,
  motions: Float64Array,
  forces: Float64Array,
  count: number,
): Float64Array {
  const size = dofsPerNode * turns.length;
  const ω = columnsOf(matrixProduct(conditions, motions, 3, size, count), count);
  const at = (rows: Float64Array, first: number): Vec3[] => columnsOf(rows.subarray(first * count), count);
  const nodes = turns.map((turning, node) => {
    const first = dofsPerNode * node;
    const place = load(vec3(), rest, 3 * node);
    const arms = at(motions, first).map((u, j) => addCross(u, ω[j], place, -0.5));
    const spin = turning ? { moments: at(forces, first + 3), rotations: at(motions, first + 3) } : undefined;
    return { first, place, arms, loads: at(forces, first), spin };
  });

  const onFrame = new Float64Array(3 * pairCount(count));
  fillPairs(onFrame, 0, count, (i, j) => {
    for (const { place, arms, loads, spin } of nodes) {
      addCross(addCross(sum, loads[i], arms[j]), place, cross(scratch, ω[j], loads[i]), -0.5);
      if (spin) addCross(sum, spin.moments[i], spin.rotations[j], 0.5);
    }
  });
  const out = new Float64Array(size * pairCount(count));
  for (const { first, loads, spin } of nodes) {
    fillPairs(out, first, count, (i, j) => addCross(sum, ω[j], loads[i]));
    if (spin) fillPairs(out, first + 3, count, (i, j) => addCross(sum, ω[j], spin.moments[i], 0.5));
  }
  const spread = matrixProduct(transposed(conditions, 3, size), onFrame, size, 3, pairCount(count));
  for (let k = 0; k < out.length; k++) out[k] += spread[k];
  return out;
}
