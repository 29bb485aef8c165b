import { congruent, matrixProduct } from '../../linalg/small-matrix';
import { dot, transform, vec3 } from '../../linalg/vector3';
import { freeModes } from '../../reduction/free-modes';
import { meanAxisRows, rigidModes } from '../../reduction/nonlinear/frames';
import type { Superelement } from '../../reduction/superelement';
import type { FlexibleBody } from './flexible-body';
import { dotAt, Operator } from './operator';

/** The RMS displacement from the mean axes, over the radius of gyration, of a cantilever whose tip is 8% of its length off. */
const LARGEST_DEFLECTION = 0.02;
/** Of the lowest free-free frequency. A blade that spins this fast about its root has stiffened by 12%. */
const FASTEST_SPIN = 0.05;
/** The RMS rotation in the frame, in radians, at which second-order strains are wrong by about 5%. */
const LARGEST_ROTATION = 0.35;

const scratch = vec3();

/** The end of a sentence that starts with the name of the part, or undefined while it is within its range. */
export type RangeCheck = () => string | undefined;

const TO_REDUCED = 'Set its deformation to nonlinear reduced.';

/** The inertia about the centre of mass, and the mass matrix of a deformation's departure from its mean axes. */
function meanAxisInertia(part: Superelement): { inertia: Float64Array; departure: Operator } | undefined {
  const { size, mass } = part;
  const rows = meanAxisRows(part);
  if (!rows) return undefined;
  const modes = rigidModes(part);
  const rigid = congruent(mass, modes, size, 6);
  const inertia = new Float64Array(9).map((_, at) => {
    const [i, j] = [3 + Math.floor(at / 3), 3 + (at % 3)];
    return rigid[6 * i + j] - [0, 1, 2].reduce((sum, k) => sum + rigid[6 * k + i] * rigid[6 * k + j], 0) / rigid[0];
  });
  const lost = matrixProduct(matrixProduct(mass, modes, size, size, 6), rows, size, 6, size);
  return {
    inertia,
    departure: new Operator(
      mass.map((value, at) => value - lost[at]),
      size,
    ),
  };
}

/** A shaft that turns about its own axis needs no stress stiffening, so spin counts by the inertia about its axis. */
function linearRange(part: Superelement, { motion }: FlexibleBody): RangeCheck {
  const measures = meanAxisInertia(part);
  if (!measures) return () => undefined;
  const { inertia, departure } = measures;
  const polar = (inertia[0] + inertia[4] + inertia[8]) / 2;
  const product = new Float64Array(part.size);
  let lowest: number | undefined;
  return () => {
    const { deformation, spin } = motion;
    if (dotAt(departure.multiply(product, deformation), 0, deformation) > LARGEST_DEFLECTION ** 2 * polar)
      return `bends too far for a linear part, whose results are then wrong. ${TO_REDUCED}`;
    const squared = dot(spin, transform(scratch, inertia, spin)) / polar;
    if (squared === 0) return undefined;
    lowest ??= freeModes(part, 6).eigenvalues.find((eigenvalue) => eigenvalue > 0) ?? Infinity;
    if (squared <= FASTEST_SPIN ** 2 * lowest) return undefined;
    return `spins too fast for a linear part, which lacks the stiffening that this gives it. ${TO_REDUCED}`;
  };
}

export function rangeCheck(part: Superelement, body: FlexibleBody): RangeCheck {
  const amplitudes = body.nonlinear?.amplitudes;
  if (!amplitudes) return linearRange(part, body);
  return () =>
    dotAt(amplitudes, 0, amplitudes) > LARGEST_ROTATION ** 2
      ? 'bends or twists too far for a nonlinear reduced part. Verify it, or set its deformation to full nonlinear.'
      : undefined;
}
