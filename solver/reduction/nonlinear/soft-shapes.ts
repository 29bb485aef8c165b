import type { Assembly } from '../../fe/assembly';
import { isLine } from '../../fe/elements';
import { isShell, isSolid } from '../../fe/interpolation';
import type { MeshElement } from '../../fe/mesh';
import { nodalStiffness } from '../../fe/nonlinear/nodal-stiffness';
import { congruent, identityMatrix, matrixProduct, tabulate } from '../../linalg/small-matrix';
import { freeModes } from '../free-modes';
import type { ReducedPart } from '../reduced-part';
import { elementMotions } from './element-motions';
import { rigidModes } from './frames';

/** A shape that takes this many times the energy of the softest for the same rotation never turns far. */
const STIFFEST = 1e4;

/**
 * The shapes of a linear reduced part that turn its material most for their energy. Only their amplitudes enter the
 * strain at second order, as only slopes do in von Kármán's theory. Stretching stays linear: it is itself of second
 * order, and its products would lock a slender part.
 */
export interface SoftShapes {
  count: number;
  /** Columns on the reduced coordinates, in the part's frame, each of unit rotation. */
  shapes: Float64Array;
  /** Rows that give their amplitudes from the coordinates. */
  amplitudes: Float64Array;
  /** Twice the strain energy of each. */
  energies: Float64Array;
}

/** In proportion to the element's volume, given the mean square distance of its nodes from their centre. */
function weightOf(element: MeshElement, spread: number): number {
  if (isSolid(element)) return spread ** 1.5;
  if (isShell(element)) return spread * element.thickness;
  if (!isLine(element)) return 0;
  return Math.sqrt(spread) * (element.type === 'rod2' ? element.area : element.section.area);
}

/** The mean square rotation of the elements, as a matrix on the reduced coordinates. */
function meanSquareRotation({ mesh, geometry }: Assembly, { basis }: ReducedPart): Float64Array {
  const { size } = basis;
  const sum = new Float64Array(size * size);
  let total = 0;
  for (const element of mesh.elements) {
    const stiffness = nodalStiffness(element, geometry);
    if (!stiffness) continue;
    const { rest, conditions } = stiffness.shape;
    const weight = weightOf(element, rest.reduce((squares, x) => squares + x * x, 0) / stiffness.nodes.length);
    const ω = matrixProduct(conditions, elementMotions(basis, stiffness), 3, conditions.length / 3, size);
    for (let i = 0, at = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        sum[at++] += weight * (ω[i] * ω[j] + ω[size + i] * ω[size + j] + ω[2 * size + i] * ω[2 * size + j]);
    total += weight;
  }
  return sum.map((value) => value / (total || 1));
}

/** The stiffness with springs against the frame's conditions and the first point's translation, which make it regular. */
function heldStiffness(stiffness: Float64Array, size: number, conditions: Float64Array): Float64Array {
  const held = stiffness.slice();
  for (let k = 0; k < 3; k++) {
    held[k * (size + 1)] += stiffness[k * (size + 1)] || 1;
    const row = conditions.subarray(k * size, (k + 1) * size);
    const flexibility = row.reduce((sum, w, i) => sum + (w * w) / (stiffness[i * (size + 1)] || Infinity), 0) || 1;
    for (let at = 0; at < held.length; at++) held[at] += (row[Math.floor(at / size)] * row[at % size]) / flexibility;
  }
  return held;
}

export function softShapes(
  assembly: Assembly,
  linear: ReducedPart,
  conditions: Float64Array,
  most: number,
): SoftShapes {
  const { size, stiffness } = linear.superelement;
  const rigid = rigidModes(linear.superelement);
  const turn = tabulate(size, 3, (i, k) => rigid[6 * i + 3 + k]);
  const turned = matrixProduct(turn, conditions, size, 3, size);
  const intoFrame = identityMatrix(size).map((one, at) => one - turned[at]);
  const rotation = congruent(meanSquareRotation(assembly, linear), intoFrame, size, size);
  const modes = freeModes({ size, stiffness: heldStiffness(stiffness, size, conditions), mass: rotation }, 0);

  // A hinge inside the part turns without energy, and has no amplitude that the stiffness could tell.
  const first = modes.eigenvalues.filter((energy) => energy === 0).length;
  const elastic = modes.eigenvalues.subarray(first);
  let count = Math.min(most, elastic.filter((energy) => energy < STIFFEST * elastic[0]).length);
  // Half of a repeated pair would make a symmetric part unsymmetric.
  if (count > 1 && elastic[count] < (1 + 1e-5) * elastic[count - 1]) count++;
  const found = tabulate(size, count, (i, k) => modes.shapes[(first + k) * size + i]);
  const shapes = matrixProduct(intoFrame, found, size, size, count);
  const forces = matrixProduct(stiffness, shapes, size, size, count);
  const amplitudes = tabulate(count, size, (k, i) => forces[i * count + k] / elastic[k]);
  return { count, shapes, amplitudes, energies: elastic.slice(0, count) };
}
