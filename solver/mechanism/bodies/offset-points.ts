import { addSkew, load, subtract, vec3 } from '../../linalg/vector3';
import type { Superelement } from '../../reduction/superelement';

/**
 * The same part with its interface at `points`, each joined to its node by a short rigid arm. A node without rotations
 * cannot carry an arm; its point simply moves, which errs by the offset over the size of the part.
 */
export function offsetPoints(part: Superelement, points: Float64Array): Superelement {
  const { size } = part;
  const arms = part.hasRotation.map((hasRotation, j) => {
    const skew = new Float64Array(9);
    if (hasRotation)
      addSkew(skew, 0, 3, subtract(vec3(), load(vec3(), points, 3 * j), load(vec3(), part.points, 3 * j)), 1);
    return skew;
  });
  /** A node moves by u + [arm] θ, so each rotation takes a share of the translations' entries. */
  const carry = (values: Float64Array, start: number, stride: number): void =>
    arms.forEach((arm, j) => {
      const at = start + 6 * j * stride;
      for (let k = 0; k < 9; k++)
        values[at + (3 + (k % 3)) * stride] += arm[k] * values[at + Math.floor(k / 3) * stride];
    });
  const congruent = (matrices: Float64Array): Float64Array => {
    const result = matrices.slice();
    for (let start = 0; start < result.length; start += size * size) {
      for (let i = 0; i < size; i++) carry(result, start + i * size, 1);
      for (let i = 0; i < size; i++) carry(result, start + i, size);
    }
    return result;
  };
  const loadCases = new Map([...part.loadCases].map(([id, forces]) => [id, forces.slice()]));
  for (const forces of loadCases.values()) carry(forces, 0, 1);
  const carried = (rows: Float64Array): Float64Array => {
    const result = rows.slice();
    for (let start = 0; start < result.length; start += size) carry(result, start, 1);
    return result;
  };
  const { nonlinear } = part;
  return {
    ...part,
    nonlinear: nonlinear && {
      ...nonlinear,
      conditions: carried(nonlinear.conditions),
      amplitudes: carried(nonlinear.amplitudes),
      coupling: carried(nonlinear.coupling),
    },
    points,
    stiffness: congruent(part.stiffness),
    mass: congruent(part.mass),
    inertiaInvariants: congruent(part.inertiaInvariants),
    loadCases,
  };
}
