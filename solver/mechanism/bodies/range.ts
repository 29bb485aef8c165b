import { pairsOf } from '../../fe/nonlinear/second-order';
import { dotAt } from '../../linalg/arrays';
import { congruent, matrixProduct, solveGram, transposed } from '../../linalg/small-matrix';
import { dot, length, load, normalize, subtract, transform, vec3, type Vec3 } from '../../linalg/vector3';
import { freeModes } from '../../reduction/free-modes';
import { heldStiffness, meanAxisRows, rigidModes } from '../../reduction/nonlinear/frames';
import type { NonlinearTerms } from '../../reduction/nonlinear/terms';
import type { Superelement } from '../../reduction/superelement';
import type { Coordinates } from '../core/coordinates';
import type { Frame } from '../core/frame';
import { quadraticForm, type QuadraticForm } from '../kernels/products';
import type { FlexibleBody } from './flexible-body';
import type { PolynomialForces } from './polynomial-forces';

/** The RMS displacement from the mean axes, over the radius of gyration, of a cantilever whose tip is a tenth of its length off. */
const LARGEST_DEFLECTION = 0.02;
/** Of the lowest free-free frequency. A blade that spins this fast about its root has stiffened by 12%. */
const FASTEST_SPIN = 0.05;
/** Of the load at which a pinned bar buckles. It changes the bending stiffness by that share. */
const LARGEST_AXIAL_LOAD = 0.1;
/** That load times the length, over the polar inertia and the lowest free-free ω²: 12π² / 4.730⁴. */
const EULER_VIRIAL = 0.2366;
/** In its frame, in radians: of a nonlinear reduced part, and of one that cannot deform so without stretching itself. */
const [LARGEST_TURN, LARGEST_STRETCHED_TURN] = [1.25, 0.35];
/** Shares of its strain energy. An open section is too stiff by about twice its distortion. */
const [LARGEST_DISTORTION, STRETCHED] = [0.015, 0.02];
/** Of the bending stiffness of its highest modes. Plates and strips that stress stiffens by more were off by 4% to 27%. */
const LARGEST_STIFFENING = 1;
/** Of the strain energy. Stretched plates with more deflected 3% to 41% too far, and those with less under 2%. */
const LARGEST_UNFOLLOWED = 0.1;

/** Bending shortens a span by this times the square of that ratio, as in a half sine. */
const SHORTENING = 2.2;
/** Of the strain energy. A clamped strip reaches it at a deflection of about a quarter of its thickness. */
const LARGEST_STRETCHING = 0.025;

const ROUND_OFF = 1e-20;

const scratch = vec3();

/** The end of a sentence that starts with the name of the part, or undefined while it is within its range. */
export type RangeCheck = () => string | undefined;

const TO_REDUCED = 'Verify it, or set its deformation to nonlinear reduced.';
const TO_FULL = 'Verify it, or set its deformation to full nonlinear.';

/** The inertia about the centre of mass, and the mass matrix of a deformation's departure from its mean axes. */
function meanAxisInertia(part: Superelement): { inertia: Float64Array; departure: Float64Array } | undefined {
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
  return { inertia, departure: mass.map((value, at) => value - lost[at]) };
}

/** Whether no coordinate moves a triad along a direction. */
function isHeld({ columns, jacobian }: Frame, direction: Vec3, { info }: Coordinates): boolean {
  return columns.every((coordinate, k) => {
    const rate = jacobian ? dot(load(scratch, jacobian, 6 * k), direction) : (direction[k] ?? 0);
    return info[coordinate].support === 'fixed' || Math.abs(rate) < 1e-9;
  });
}

/** Twice the energy of a unit strain between the triads, if two of them cannot approach each other; otherwise zero. */
function restraintOf(part: Superelement, triads: readonly Frame[], coordinates: Coordinates, span: number): number {
  const isRestrained = triads.some((first, j) =>
    triads.slice(0, j).some((second) => {
      const line = subtract(vec3(), first.position, second.position);
      return length(line) > span && [first, second].every((triad) => isHeld(triad, normalize(line, line), coordinates));
    }),
  );
  if (!isRestrained) return 0;
  const stretch = new Float64Array(part.size);
  part.points.forEach((x, at) => (stretch[2 * at - (at % 3)] = x - part.points[at % 3]));
  return congruent(part.stiffness, stretch, part.size, 1)[0];
}

/** Σ F · (x − c) over its triads, c being its centre of mass: for a bar, its tension times its length. */
function virialOf({ residual, model }: FlexibleBody): number {
  let sum = 0;
  for (let j = 0; j < model.pointCount; j++)
    for (let k = 0; k < 3; k++) sum += residual[6 * j + k] * (model.points[3 * j + k] - model.centreOfMass[k]);
  return sum;
}

/** A shaft that turns about its own axis needs no stress stiffening, so spin counts by the inertia about its axis. */
function linearRange(part: Superelement, body: FlexibleBody, coordinates: Coordinates): RangeCheck {
  const measures = meanAxisInertia(part);
  if (!measures) return () => undefined;
  const { motion, stencil, model } = body;
  const { inertia } = measures;
  const polar = (inertia[0] + inertia[4] + inertia[8]) / 2;
  const [departure, stiffness] = [measures.departure, part.stiffness].map((matrix) =>
    quadraticForm(coordinates.runtime, matrix),
  );
  let lowest: number | undefined;
  let restraint: number | undefined;
  return () => {
    const { deformation, spin } = motion;
    const bending = departure(deformation) / polar;
    if (bending > LARGEST_DEFLECTION ** 2) return `bends so far that a linear part may be wrong. ${TO_REDUCED}`;
    restraint ??= restraintOf(part, stencil.frames, coordinates, 2 * Math.sqrt(polar / model.totalMass));
    const stretching = restraint * (SHORTENING * Math.max(0, bending - ROUND_OFF)) ** 2;
    if (stretching > 0 && stretching > LARGEST_STRETCHING * stiffness(deformation))
      return `is held at both ends, and bends so far that it must stretch, which a linear part does not. ${TO_REDUCED}`;
    const squared = dot(spin, transform(scratch, inertia, spin)) / polar;
    const axial = Math.abs(virialOf(body)) / polar;
    if (squared === 0 && axial === 0) return undefined;
    lowest ??= freeModes(part, 6).eigenvalues.find((eigenvalue) => eigenvalue > 0) ?? Infinity;
    if (squared > FASTEST_SPIN ** 2 * lowest)
      return `spins too fast for a linear part, which lacks the stiffening that this gives it. ${TO_REDUCED}`;
    if (axial > LARGEST_AXIAL_LOAD * EULER_VIRIAL * lowest)
      return `is pushed or pulled so hard that this changes its bending stiffness. A linear part keeps it, and cannot buckle. ${TO_REDUCED}`;
    return undefined;
  };
}

/** G − C K⁻¹ Cᵀ: twice the energy that the products leave in the part, however its triads move. */
function selfStretching(
  { size, stiffness }: Superelement,
  { conditions, coupling, quartic }: NonlinearTerms,
): Float64Array {
  const pairs = coupling.length / size;
  const responses = solveGram(heldStiffness(stiffness, size, conditions), transposed(coupling, pairs, size), size);
  return matrixProduct(coupling, responses, pairs, size, pairs).map((relief, at) => quartic[at] - relief);
}

/**
 * For each of the two highest internal modes, the products on which the stresses' work is the share by which they stiffen
 * it. Where stress outweighs bending even there, it shapes the part, and the modes that were left out would take part.
 * Two, since one may be a twist or a stretch that the stress hardly acts on.
 */
function stiffeningProbes(
  { size, modeCount, stiffness, mass }: Superelement,
  { shapeCount, derivativeCount, amplitudes }: NonlinearTerms,
): Float64Array[] {
  const modes = Array.from({ length: modeCount - derivativeCount }, (_, k) => size - modeCount + k);
  const eigenvalue = (mode: number): number => stiffness[mode * (size + 1)] / mass[mode * (size + 1)];
  const highest = modes.sort((a, b) => eigenvalue(a) - eigenvalue(b)).slice(-2);
  return highest.map((mode) =>
    Float64Array.from(
      pairsOf(shapeCount),
      ([i, j]) => (2 * amplitudes[i * size + mode] * amplitudes[j * size + mode]) / stiffness[mode * (size + 1)],
    ),
  );
}

/** The same for the softest shape. */
function softestProbe({ size, stiffness }: Superelement, terms: NonlinearTerms): Float64Array {
  const row = terms.amplitudes.subarray(0, size);
  const flexibility = dotAt(row, 0, solveGram(heldStiffness(stiffness, size, terms.conditions), row, size));
  return Float64Array.from(pairsOf(terms.shapeCount), ([, j]) => (j === 0 ? 2 * flexibility : 0));
}

/** The higher orders of rotation are right for a part that bends as a rod does. Any other has only the second. */
function nonlinearRange(
  part: Superelement,
  terms: NonlinearTerms,
  forces: PolynomialForces,
  triads: readonly Frame[],
  coordinates: Coordinates,
): RangeCheck {
  const { runtime } = coordinates;
  const { rotation } = forces;
  const z = rotation.products;
  const distortion = quadraticForm(runtime, terms.distortion);
  const [modeProbes, softest] = [stiffeningProbes(part, terms), softestProbe(part, terms)];
  const isStiffened = (probe: Float64Array): boolean => forces.stressWork(probe) > LARGEST_STIFFENING;
  let stretching: QuadraticForm | undefined;
  const exceeds = (energy: QuadraticForm, share: number): boolean => energy(z) / 2 > share * forces.strainEnergy;
  const stretchesItself = (): boolean =>
    exceeds((stretching ??= quadraticForm(runtime, selfStretching(part, terms))), STRETCHED);
  let isRestrained: boolean | undefined;
  // A limp rod that hangs or whirls is stiffened as much, but its tension does not depend on its exact shape.
  const bendingStretches = (): boolean =>
    (isRestrained ??= restraintOf(part, triads, coordinates, 0) > 0) || stretchesItself();
  return () => {
    const turn = rotation.largestTurn;
    if (turn > LARGEST_TURN || (turn > LARGEST_STRETCHED_TURN && stretchesItself()))
      return `bends or twists too far for a nonlinear reduced part. ${TO_FULL}`;
    if (turn ** 2 > ROUND_OFF && exceeds(distortion, LARGEST_DISTORTION))
      return `is loaded so that its walls would flatten or buckle, which those of a nonlinear reduced part do not. ${TO_FULL}`;
    if (modeProbes.some(isStiffened) && bendingStretches())
      return 'is stretched so hard that it has too few internal modes to take its shape. Give it more modes and check it with "limber verify", or set its deformation to full nonlinear.';
    if (
      isStiffened(softest) &&
      forces.unfollowedEnergy > LARGEST_UNFOLLOWED * forces.strainEnergy &&
      bendingStretches()
    )
      return 'has more ways to bend than it can follow while it is stretched, and is too soft in the others. Give it fewer internal modes and check it with "limber verify", or set its deformation to full nonlinear.';
    return undefined;
  };
}

export function rangeCheck(part: Superelement, body: FlexibleBody, coordinates: Coordinates): RangeCheck {
  return part.nonlinear && body.nonlinear
    ? nonlinearRange(part, part.nonlinear, body.nonlinear, body.stencil.frames, coordinates)
    : linearRange(part, body, coordinates);
}
