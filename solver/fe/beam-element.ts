import type { Vector3 } from '../base/geometry';
import { add, cross, dot, norm, scale, subtract } from '../base/vector';
import { congruent, identityMatrix } from '../linalg/small-matrix';
import { BEAM_STATIONS, beamInertiaPoints, type BeamProperties, beamShape, beamStiffness } from './beam';
import {
  addSymmetricProduct,
  multiply,
  placeMatrix,
  type Placement,
  placeRows,
  rotationOf,
  stack,
  tensorFromAxes,
} from './dense';
import type { InertiaPoint } from './inertia-point';
import type { Axes, BeamElement, RodElement } from './mesh';
import type { MassMatrixKind } from './scalar-mass';
import { perpendicular, positionOf, reject, unit, weightedSum } from './vectors';

// The beams and rods of a mesh. A rod is a beam that is pinned at both ends, and stays straight.

export type LineElement = BeamElement | RodElement;

/** An element in its own axes. */
interface PlacedBeam {
  properties: BeamProperties;
  length: number;
  placement: Placement;
  /** On the DOFs at the ends of the arms. */
  stiffness: Float64Array;
  /** Gives the DOFs on the beam's side of its pins from those on the side of the nodes. */
  release: Float64Array;
}

const ROD_PINS: [number[], number[]] = [
  [4, 5],
  [4, 5],
];
const END_STATIONS = [0, 1].map((fraction) => ({ fraction, weight: 0.5 }));
const ZERO: Vector3 = [0, 0, 0];

function propertiesOf(element: LineElement): BeamProperties {
  const { youngsModulus, shearModulus, density } = element.material;
  const isRod = element.type === 'rod2';
  const section = isRod
    ? { ...element, inertiaY: 0, inertiaZ: 0, shearAreaY: 0, shearAreaZ: 0, shearCentre: [0, 0] as const }
    : element.section;
  return {
    axialStiffness: youngsModulus * section.area,
    bendingStiffnessY: youngsModulus * section.inertiaY,
    bendingStiffnessZ: youngsModulus * section.inertiaZ,
    torsionStiffness: shearModulus * section.torsionConstant,
    shearStiffnessY: shearModulus * section.shearAreaY,
    shearStiffnessZ: shearModulus * section.shearAreaZ,
    massPerLength: density * section.area + (section.addedMass ?? 0),
    rotaryInertiaY: density * section.inertiaY,
    rotaryInertiaZ: density * section.inertiaZ,
    polarInertia: density * (isRod ? section.torsionConstant : section.inertiaY + section.inertiaZ),
    shearCentre: section.shearCentre,
  };
}

function offsetsOf(element: LineElement): Vector3[] {
  return (element.type === 'beam2' && element.offsets) || [ZERO, ZERO];
}

/** From the centroid of the first end to that of the second. */
export function beamSpan(element: LineElement, coordinates: Float64Array): Vector3 {
  const [first, second] = element.nodes.map((node) => positionOf(coordinates, node));
  const offsets = offsetsOf(element);
  return add(subtract(second, first), subtract(offsets[1], offsets[0]));
}

/** Condenses the pinned DOFs one by one. What is left of a stiffness that the pins cancel is round-off, and is cleared. */
function releasePins(unpinned: Float64Array, pins: number[][]): Pick<PlacedBeam, 'stiffness' | 'release'> {
  let [stiffness, release] = [unpinned, identityMatrix(12)];
  for (const pin of pins.flatMap((dofs, end) => dofs.map((dof) => 6 * end + dof))) {
    if (stiffness[13 * pin] === 0) continue;
    const step = identityMatrix(12);
    for (let j = 0; j < 12; j++) step[12 * pin + j] = j === pin ? 0 : -stiffness[12 * pin + j] / stiffness[13 * pin];
    const condensed = congruent(stiffness, step, 12, 12);
    const isLost = (dof: number): boolean => condensed[13 * dof] < 1e-12 * unpinned[13 * dof];
    stiffness = condensed.map((value, k) => (isLost(k % 12) || isLost(Math.floor(k / 12)) ? 0 : value));
    release = multiply(release, step, 12);
  }
  return { stiffness, release };
}

/** The beam at the given length, centred between its ends: the arms make up any difference. */
function placeBeam(element: LineElement, coordinates: Float64Array, effectiveLength?: number): PlacedBeam {
  const span = beamSpan(element, coordinates);
  const x = unit(span);
  const z = element.type === 'beam2' && element.zDirection ? unit(reject(element.zDirection, x)) : perpendicular(x);
  const axes: Axes = [x, cross(z, x), z];
  const length = effectiveLength ?? norm(span);
  const slack = scale(x, (norm(span) - length) / 2);
  const [first, second] = offsetsOf(element);
  const placement = { axes, arms: [add(first, slack), subtract(second, slack)] };
  const properties = propertiesOf(element);
  const stiffness = beamStiffness(properties, length);
  if (element.type === 'beam2') return { properties, length, placement, ...releasePins(stiffness, element.pins ?? []) };
  const bending = beamStiffness({ ...properties, bendingStiffnessY: 1, bendingStiffnessZ: 1 }, length);
  return { properties, length, placement, stiffness, release: releasePins(bending, ROD_PINS).release };
}

function placeElasticBeam(element: LineElement, coordinates: Float64Array): PlacedBeam {
  return placeBeam(element, coordinates, element.type === 'beam2' ? element.effectiveLength : undefined);
}

export function lineStiffness(element: LineElement, coordinates: Float64Array): Float64Array {
  const { stiffness, placement } = placeElasticBeam(element, coordinates);
  return placeMatrix(stiffness, placement);
}

export function lineInertiaPoints(
  element: LineElement,
  coordinates: Float64Array,
  massMatrix: MassMatrixKind,
): InertiaPoint[] {
  const { properties, length, placement, release } = placeBeam(element, coordinates);
  const rotation = rotationOf(placement.axes);
  const points = beamInertiaPoints(properties, length, massMatrix === 'lumped' ? END_STATIONS : BEAM_STATIONS);
  return points.map(({ mass, secondMoment, motion }) => {
    const rows = placeRows(multiply(motion, release, 12), placement);
    return {
      mass,
      secondMoment: tensorFromAxes(secondMoment, placement.axes),
      motion: stack([multiply(rotation, rows.subarray(0, 36), 3), multiply(rotation, rows.subarray(36), 3)]),
    };
  });
}

/** Rows that give N, Vy, Vz, Mx, My, Mz about the centroid at each end, on the face whose normal is +x. */
function sectionForceRows({ stiffness, placement }: PlacedBeam): Float64Array {
  return placeRows(
    stiffness.map((value, k) => (k < 72 ? -value : value)),
    placement,
  );
}

/** The points of the section at which `lineStress` gives the stress: those of the section, or else its centroid. */
export function stressPointsOf(element: LineElement): [number, number][] {
  const points = element.type === 'beam2' ? element.section.stressPoints : undefined;
  return points?.length ? points : [[0, 0]];
}

/** Rows that give, at each end, the six section forces and then the normal stress at each stress point. */
export function lineStress(element: LineElement, coordinates: Float64Array): Float64Array {
  const beam = placeElasticBeam(element, coordinates);
  const { axialStiffness, bendingStiffnessY, bendingStiffnessZ } = beam.properties;
  const per = (stiffness: number): number => (stiffness > 0 ? element.material.youngsModulus / stiffness : 0);
  const stresses = stressPointsOf(element).flatMap(([y, z]) => [
    per(axialStiffness),
    0,
    0,
    0,
    z * per(bendingStiffnessY),
    -y * per(bendingStiffnessZ),
  ]);
  const forces = sectionForceRows(beam);
  return stack([forces.subarray(0, 72), forces.subarray(72)].flatMap((end) => [end, multiply(stresses, end, 6)]));
}

/**
 * The work of the section forces on the second-order strains of a rod whose sections turn by the rotation vector θ:
 * −½ θ × θ′ in curvature, and −θ × u′ + ½ θ × (θ × x) in shear. Axial force works on the slope of each fibre.
 */
function addSecondOrderWork(matrix: Float64Array, beam: PlacedBeam, fraction: number, forces: number[]): void {
  const { motion, slope } = beamShape(beam.properties, beam.length, fraction);
  const row = (rows: Float64Array, k: number): Float64Array => rows.subarray(12 * k, 12 * k + 12);
  const { axialStiffness, bendingStiffnessY, bendingStiffnessZ } = beam.properties;
  const gyration = axialStiffness > 0 ? (bendingStiffnessY + bendingStiffnessZ) / axialStiffness : 0;
  for (const k of [1, 2, 3])
    addSymmetricProduct(matrix, row(slope, k), row(slope, k), forces[0] * (k === 3 ? gyration : 1));
  for (let k = 0; k < 3; k++) {
    const [i, j] = [(k + 1) % 3, (k + 2) % 3];
    addSymmetricProduct(matrix, row(motion, 3 + i), row(slope, 3 + j), -forces[3 + k]);
    addSymmetricProduct(matrix, row(motion, 3 + j), row(slope, 3 + i), forces[3 + k]);
    if (k === 0) continue;
    addSymmetricProduct(matrix, row(motion, 3 + i), row(slope, j), -2 * forces[k]);
    addSymmetricProduct(matrix, row(motion, 3 + j), row(slope, i), 2 * forces[k]);
    addSymmetricProduct(matrix, row(motion, 3), row(motion, 3 + k), forces[k]);
  }
}

export function lineGeometricStiffness(
  element: LineElement,
  coordinates: Float64Array,
  displacements: Float64Array,
): Float64Array {
  const beam = placeElasticBeam(element, coordinates);
  const ends = Array.from(multiply(sectionForceRows(beam), displacements, 12));
  const local = new Float64Array(144);
  for (const { fraction, weight } of BEAM_STATIONS) {
    const forces = ends
      .slice(0, 6)
      .map((first, k) => weight * beam.length * (first + fraction * (ends[6 + k] - first)));
    addSecondOrderWork(local, beam, fraction, forces);
  }
  const matrix = placeMatrix(congruent(local, beam.release, 12, 12), beam.placement);
  // The tip of an arm also moves by ½ θ × (θ × arm).
  beam.placement.arms.forEach((arm, end) => {
    const force = scale(weightedSum(beam.placement.axes, ends.slice(6 * end)), 2 * end - 1);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const work = (force[i] * arm[j] + force[j] * arm[i]) / 2 - (i === j ? dot(force, arm) : 0);
        matrix[12 * (6 * end + 3 + i) + 6 * end + 3 + j] += work;
      }
    }
  });
  return matrix;
}
