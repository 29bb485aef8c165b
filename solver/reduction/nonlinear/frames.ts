import { frameShape } from '../../fe/nonlinear/element-frame';
import { congruent, factorGram, identityMatrix, matrixProduct, tabulate, transposed } from '../../linalg/small-matrix';
import { addSkew, load, subtract, vec3 } from '../../linalg/vector3';
import type { Superelement } from '../superelement';
import type { NonlinearFrame } from './terms';

/** A rigid motion whose inertia is this small a share of that of its kind has none of its own. */
const NO_INERTIA = 1e-13;

type Geometry = Pick<Superelement, 'points' | 'hasRotation' | 'size'>;

/** Six columns: the unit translations, and the unit rotations about the first point. */
export function rigidModes({ points, hasRotation, size }: Geometry): Float64Array {
  const modes = new Float64Array(6 * size);
  hasRotation.forEach((turns, j) => {
    addSkew(modes, 36 * j + 3, 6, subtract(vec3(), load(vec3(), points, 3 * j), load(vec3(), points, 0)), -1);
    for (let k = 0; k < (turns ? 6 : 3); k++) modes[36 * j + 7 * k] = 1;
  });
  return modes;
}

/** The last three of those. */
export function rigidTurns(part: Geometry): Float64Array {
  const modes = rigidModes(part);
  return tabulate(part.size, 3, (i, k) => modes[6 * i + 3 + k]);
}

/**
 * Six rows that give the rigid motion nearest to a deformation, weighted by the mass (Wu, 2018, 5.3.2). They are rows on
 * the reduced coordinates, so no dense constraint ever meets the mesh. Undefined if some rigid motion has no inertia.
 */
export function meanAxisRows(part: Geometry & Pick<Superelement, 'mass'>): Float64Array | undefined {
  const { size, mass } = part;
  const modes = rigidModes(part);
  const inertia = congruent(mass, modes, size, 6);
  const least = (k: number): number => NO_INERTIA * (k < 3 ? inertia[0] : inertia[21] + inertia[28] + inertia[35]);
  const { inverse, pivots } = factorGram(inertia, 6, least);
  if (!pivots.every((pivot, k) => pivot > least(k))) return undefined;
  const momenta = matrixProduct(transposed(modes, size, 6), mass, 6, size, size);
  return matrixProduct(matrixProduct(inverse, transposed(inverse, 6, 6), 6, 6, 6), momenta, 6, 6, size);
}

/** The axes of the first point that has rotations, or else those that fit the points best (Wu, 2018, 5.3.1). */
function nodalFixedRows({ points, hasRotation, size }: Geometry): Float64Array {
  const rows = new Float64Array(3 * size);
  const first = hasRotation.indexOf(true);
  const width = 6 * hasRotation.length;
  const fitted = frameShape(points, [...hasRotation.keys()], 6, hasRotation).conditions;
  for (let k = 0; k < 3; k++) {
    if (first >= 0) rows[k * size + 6 * first + 3 + k] = 1;
    else rows.set(fitted.subarray(k * width, (k + 1) * width), k * size);
  }
  return rows;
}

/** Three rows W that give back the angles of a small rigid rotation. A part without mass has no mean axes. */
export function frameRows(part: Geometry & Pick<Superelement, 'mass'>, frame: NonlinearFrame): Float64Array {
  return (frame === 'meanAxis' && meanAxisRows(part)?.slice(3 * part.size)) || nodalFixedRows(part);
}

/** I − Z W, which takes a deformation into the frame of the conditions W. */
export function intoFrame(part: Geometry, conditions: Float64Array): Float64Array {
  const turned = matrixProduct(rigidTurns(part), conditions, part.size, 3, part.size);
  return identityMatrix(part.size).map((one, at) => one - turned[at]);
}

/** The stiffness with springs against the frame's conditions and the first point's translation, which make it regular. */
export function heldStiffness(stiffness: Float64Array, size: number, conditions: Float64Array): Float64Array {
  const held = stiffness.slice();
  for (let k = 0; k < 3; k++) {
    held[k * (size + 1)] += stiffness[k * (size + 1)] || 1;
    const row = conditions.subarray(k * size, (k + 1) * size);
    const flexibility = row.reduce((sum, w, i) => sum + (w * w) / (stiffness[i * (size + 1)] || Infinity), 0) || 1;
    for (let at = 0; at < held.length; at++) held[at] += (row[Math.floor(at / size)] * row[at % size]) / flexibility;
  }
  return held;
}
