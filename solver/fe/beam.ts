import { type InertiaPoint, invariantsOfPoints, massOfPoints, secondMomentOf } from './inertia-point';
import { lineRule } from './quadrature';

/** A uniform beam along x, with y and z the principal axes of its section and the centroid as their origin. */
export interface BeamProperties {
  axialStiffness: number;
  /** EI for bending about y. */
  bendingStiffnessY: number;
  bendingStiffnessZ: number;
  torsionStiffness: number;
  /** GA for shear along y; 0 for no shear deformation. */
  shearStiffnessY: number;
  shearStiffnessZ: number;
  massPerLength: number;
  /** Per length, about y. */
  rotaryInertiaY: number;
  rotaryInertiaZ: number;
  /** Per length, about x through the centroid. */
  polarInertia: number;
  /** y and z of the shear centre. */
  shearCentre: readonly [number, number];
}

/** Row-major, on x, y, z, Rx, Ry, Rz of the centroid at each end. */
export interface BeamMatrices {
  stiffness: Float64Array;
  mass: Float64Array;
  /** Nine 12 x 12 matrices, laid out as in `Superelement`. */
  inertiaInvariants: Float64Array;
}

/** Six rows of twelve: the translation of the centroid and the rotation of the section, and their x derivatives. */
export interface BeamShape {
  motion: Float64Array;
  slope: Float64Array;
}

/** One plane of bending. The section turns by `sign` times the slope, and twist moves the shear centre by `arm`. */
interface BendingPlane {
  deflection: number;
  rotation: number;
  sign: number;
  arm: number;
  bendingStiffness: number;
  /** Φ = 12 EI / (GA L²). */
  shearRatio: number;
}

/** Four points on [0, 1] integrate the product of two cubics exactly. */
export const BEAM_STATIONS = lineRule(4).map(({ at, weight }) => ({ fraction: (1 + at[0]) / 2, weight: weight / 2 }));

function bendingPlanes(properties: BeamProperties, length: number): BendingPlane[] {
  const stiffnesses = (bending: number, shear: number): Pick<BendingPlane, 'bendingStiffness' | 'shearRatio'> => ({
    bendingStiffness: bending,
    shearRatio: shear > 0 ? (12 * bending) / (shear * length * length) : 0,
  });
  const { bendingStiffnessY, bendingStiffnessZ, shearStiffnessY, shearStiffnessZ, shearCentre } = properties;
  return [
    { deflection: 1, rotation: 5, sign: 1, arm: -shearCentre[1], ...stiffnesses(bendingStiffnessZ, shearStiffnessY) },
    { deflection: 2, rotation: 4, sign: -1, arm: shearCentre[0], ...stiffnesses(bendingStiffnessY, shearStiffnessZ) },
  ];
}

/** A row of twelve that is `weights` on the shear centre's deflection and slope at the first end, then the second. */
function bendingRow({ deflection, rotation, sign, arm }: BendingPlane, weights: number[]): Float64Array {
  const row = new Float64Array(12);
  for (const end of [0, 1]) {
    row[6 * end + deflection] = weights[2 * end];
    row[6 * end + 3] = arm * weights[2 * end];
    row[6 * end + rotation] = sign * weights[2 * end + 1];
  }
  return row;
}

/** The difference of one DOF between the ends. */
function differenceRow(dof: number): Float64Array {
  const row = new Float64Array(12);
  row[dof] = -1;
  row[6 + dof] = 1;
  return row;
}

/** The mean rotation of the ends less that of the chord: the deformation that shear force causes. */
function swayRow(plane: BendingPlane, length: number): Float64Array {
  return bendingRow(plane, [1 / length, 0.5, -1 / length, 0.5]);
}

/** The exact static solution of a Timoshenko beam loaded at its ends, at a fraction ξ of the length. */
export function beamShape(properties: BeamProperties, length: number, ξ: number): BeamShape {
  const motion = new Float64Array(72);
  const slope = new Float64Array(72);
  for (let dof = 0; dof < 6; dof++) {
    motion[13 * dof] = 1 - ξ;
    motion[13 * dof + 6] = ξ;
    slope[13 * dof] = -1 / length;
    slope[13 * dof + 6] = 1 / length;
  }
  const [bubble, bubbleSlope] = [ξ * (1 - ξ), 1 - 2 * ξ];
  for (const plane of bendingPlanes(properties, length)) {
    const { deflection, rotation, sign, shearRatio } = plane;
    const arcs = bendingRow(plane, [0, 0.5, 0, -0.5]);
    swayRow(plane, length).forEach((value, k) => {
      const sway = value / (1 + shearRatio);
      motion[12 * deflection + k] += length * bubble * (arcs[k] + bubbleSlope * sway);
      slope[12 * deflection + k] += bubbleSlope * arcs[k] + (1 - 6 * bubble) * sway;
      motion[12 * rotation + k] -= 6 * sign * bubble * sway;
      slope[12 * rotation + k] -= (6 * sign * bubbleSlope * sway) / length;
    });
  }
  return { motion, slope };
}

/** The sum over the six natural deformations, which are uncoupled, of their stiffness times their square. */
export function beamStiffness(properties: BeamProperties, length: number): Float64Array {
  const matrix = new Float64Array(144);
  const add = (row: Float64Array, stiffness: number): void => {
    for (let i = 0; i < 12; i++) for (let j = 0; j < 12; j++) matrix[12 * i + j] += stiffness * (row[i] * row[j]);
  };
  add(differenceRow(0), properties.axialStiffness / length);
  add(differenceRow(3), properties.torsionStiffness / length);
  for (const plane of bendingPlanes(properties, length)) {
    add(differenceRow(plane.rotation), plane.bendingStiffness / length);
    add(swayRow(plane, length), (12 * plane.bendingStiffness) / (length * (1 + plane.shearRatio)));
  }
  return matrix;
}

/** The beam's material in its own axes, as slices at the given fractions of its length. */
export function beamInertiaPoints(
  properties: BeamProperties,
  length: number,
  stations = BEAM_STATIONS,
): InertiaPoint[] {
  const { massPerLength, polarInertia, rotaryInertiaY, rotaryInertiaZ } = properties;
  const perLength = secondMomentOf([polarInertia, 0, 0, 0, rotaryInertiaY, 0, 0, 0, rotaryInertiaZ]);
  return stations.map(({ fraction, weight }) => ({
    mass: massPerLength * length * weight,
    secondMoment: perLength.map((value) => value * length * weight),
    motion: beamShape(properties, length, fraction).motion,
  }));
}

/** A Timoshenko beam with consistent mass, in its own axes. */
export function beamMatrices(properties: BeamProperties, length: number): BeamMatrices {
  const points = beamInertiaPoints(properties, length);
  return {
    stiffness: beamStiffness(properties, length),
    mass: massOfPoints(points, 12),
    inertiaInvariants: invariantsOfPoints(points, 12),
  };
}
