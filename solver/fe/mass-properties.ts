import type { Vector3 } from '../base/geometry';
import { add, scale, subtract } from '../base/vector';
import { Workspace } from '../linalg/workspace';
import { BlockMatrix } from './block-matrix';
import { checkElements } from './checks';
import { multiply, rigidMotion } from './dense';
import { meshGeometry } from './geometry';
import { type InertiaPoint, rotaryInertiaOf } from './inertia-point';
import { assembleMass, type MassModel, nodalMoments } from './mass-model';
import type { Mesh } from './mesh';
import { PackedElements } from './packed-elements';
import { positionOf } from './vectors';

export interface MassProperties {
  mass: number;
  centre: Vector3;
  /** About the centre, in mesh axes; 3 x 3, row-major. */
  inertia: number[];
}

/** Where an inertia point is: the arm that its motion shows when the nodes turn rigidly about the origin. */
function positionOfPoint({ motion }: InertiaPoint, nodePositions: Vector3[]): Vector3 {
  const rigid = multiply(motion, nodePositions.flatMap(rigidMotion).flat(), 6 * nodePositions.length);
  return [rigid[11], rigid[15], rigid[4]];
}

export function massPropertiesOf(model: MassModel, { coordinates, elements }: Mesh): MassProperties {
  const origin: Vector3 = elements.length > 0 ? positionOf(coordinates, elements[0].nodes[0]) : [0, 0, 0];
  const relative = (node: number): Vector3 => subtract(positionOf(coordinates, node), origin);
  let mass = 0;
  const first: Vector3 = [0, 0, 0];
  const second = new Float64Array(9);
  const addMass = (share: number, position: Vector3, moment: Vector3): void => {
    mass += share;
    for (let i = 0; i < 3; i++) {
      first[i] += moment[i];
      for (let j = 0; j < 3; j++) second[3 * i + j] += position[i] * moment[j];
    }
  };
  const addSecondMoment = (moment: ArrayLike<number>): void => second.forEach((_, k) => (second[k] += moment[k]));
  const moments = nodalMoments(model, coordinates, origin);
  for (let k = 0; k < moments.length; k += 4)
    addMass(moments[k], relative(k / 4), [moments[k + 1], moments[k + 2], moments[k + 3]]);
  for (const moment of model.secondMoments.values()) addSecondMoment(moment);
  for (const { element, points } of model.carriers) {
    for (const point of points) {
      const position = positionOfPoint(point, element.nodes.map(relative));
      addMass(point.mass, position, scale(position, point.mass));
      addSecondMoment(point.secondMoment);
    }
  }
  const centre = scale(first, mass > 0 ? 1 / mass : 0);
  const central = second.map((value, k) => value - first[Math.floor(k / 3)] * centre[k % 3]);
  return { mass, centre: add(origin, centre), inertia: rotaryInertiaOf(central) };
}

/** The mass properties of a mesh, without assembling it. */
export function massProperties(mesh: Mesh): MassProperties {
  checkElements(mesh);
  return Workspace.borrow((workspace) => {
    const packed = new PackedElements(workspace, mesh.elements, mesh.coordinates);
    return massPropertiesOf(assembleMass(packed, meshGeometry(mesh), 'consistent', BlockMatrix.for(packed)), mesh);
  });
}
