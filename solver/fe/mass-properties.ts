import type { Vector3 } from '../base/geometry';
import { add, scale, subtract } from '../base/vector';
import { multiply, rigidMotion } from './dense';
import { elementInertiaPoints } from './elements';
import { meshGeometry } from './geometry';
import { type InertiaPoint, rotaryInertiaOf } from './inertia-point';
import { isShell, isSolid } from './interpolation';
import { type MassModel, nodalMoments } from './mass-model';
import type { Mesh, MeshElement, ShellElement } from './mesh';
import { shellMass } from './shell';
import { visitMassPoints } from './solid';
import { positionOf, weightedSum } from './vectors';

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

/** The moments of a mesh's mass about one of its nodes, so that a distant origin costs no digits. */
class MomentSum {
  readonly origin: Vector3;
  private mass = 0;
  private readonly first: Vector3 = [0, 0, 0];
  private readonly second = new Float64Array(9);

  constructor(private readonly mesh: Mesh) {
    this.origin = mesh.elements.length > 0 ? positionOf(mesh.coordinates, mesh.elements[0].nodes[0]) : [0, 0, 0];
  }

  relative(node: number): Vector3 {
    return subtract(positionOf(this.mesh.coordinates, node), this.origin);
  }

  /** `moment` is that of a row of a mass matrix, which need not be the mass times its position. */
  addMass(mass: number, position: Vector3, moment = scale(position, mass)): void {
    this.mass += mass;
    for (let i = 0; i < 3; i++) {
      this.first[i] += moment[i];
      for (let j = 0; j < 3; j++) this.second[3 * i + j] += position[i] * moment[j];
    }
  }

  addSecondMoment(moment: ArrayLike<number>): void {
    for (let k = 0; k < 9; k++) this.second[k] += moment[k];
  }

  addPoints({ nodes }: MeshElement, points: InertiaPoint[]): void {
    for (const point of points) {
      this.addMass(
        point.mass,
        positionOfPoint(
          point,
          nodes.map((node) => this.relative(node)),
        ),
      );
      this.addSecondMoment(point.secondMoment);
    }
  }

  addShell(shell: ShellElement): void {
    const positions = shell.nodes.map((node) => this.relative(node));
    const { scalar, fibres } = shellMass(shell, this.mesh.coordinates, 'consistent');
    positions.forEach((position, a) => {
      const row = scalar.subarray(a * positions.length, (a + 1) * positions.length);
      this.addMass(
        row.reduce((sum, mass) => sum + mass),
        position,
        weightedSum(positions, row),
      );
    });
    for (const fibre of fibres) this.addSecondMoment(fibre.flatMap((value) => scale(fibre, value)));
  }

  get properties(): MassProperties {
    const { mass, first } = this;
    const centre = scale(first, mass > 0 ? 1 / mass : 0);
    const central = this.second.map((value, k) => value - first[Math.floor(k / 3)] * centre[k % 3]);
    return { mass, centre: add(this.origin, centre), inertia: rotaryInertiaOf(central) };
  }
}

/** Those of the assembled mass, consistent or lumped. */
export function massPropertiesOf(model: MassModel, mesh: Mesh): MassProperties {
  const sum = new MomentSum(mesh);
  const moments = nodalMoments(model, mesh.coordinates, sum.origin);
  for (let k = 0; k < moments.length; k += 4)
    sum.addMass(moments[k], sum.relative(k / 4), [moments[k + 1], moments[k + 2], moments[k + 3]]);
  for (const moment of model.secondMoments.values()) sum.addSecondMoment(moment);
  for (const { element, points } of model.carriers) sum.addPoints(element, points);
  return sum.properties;
}

/** Of a mesh whose elements are sound. The window calls it, and may run no WebAssembly, so it assembles nothing. */
export function massProperties(mesh: Mesh): MassProperties {
  const [sum, geometry] = [new MomentSum(mesh), meshGeometry(mesh)];
  for (const element of mesh.elements) {
    if (isSolid(element)) {
      const positions = element.nodes.map((node) => sum.relative(node));
      visitMassPoints(element, mesh.coordinates, (mass, shape) => sum.addMass(mass, weightedSum(positions, shape)));
    } else if (isShell(element)) sum.addShell(element);
    sum.addPoints(element, elementInertiaPoints(element, geometry, 'consistent'));
  }
  return sum.properties;
}
