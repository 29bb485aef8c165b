import type { Vector3 } from '../../base/geometry';
import { cross, dot, norm, subtract } from '../../base/vector';
import { tabulate } from '../../linalg/small-matrix';
import { isShell, isSolid } from '../interpolation';
import { mapSurface, planeGradients } from '../mapping';
import type { Material, RodElement, ShellElement, SolidElement } from '../mesh';
import { SHELL_TABLES } from '../shell-strains';
import { solidPoints } from '../solid';
import { MESH_AXES, positionOf, reject, unit } from '../vectors';

/** An element whose nodes only translate: a solid, a shell without bending stiffness, or a bar. */
export type ContinuumElement = SolidElement | ShellElement | RodElement;

export interface ContinuumPoint {
  volume: number;
  /** Orthonormal, one for each dimension of the element. */
  axes: Vector3[];
  /** Along each axis in turn for each node, then for each incompatible mode. */
  gradients: Float64Array;
}

export interface Continuum {
  points: ContinuumPoint[];
  /** On the normal strains, then the engineering shear strains. */
  elasticity: Float64Array;
}

function isotropic({ youngsModulus: E, poissonsRatio: ν }: Material, dimension: 2 | 3): Float64Array {
  const μ = E / (2 + 2 * ν);
  const λ = (2 * μ * ν) / (1 - (dimension - 1) * ν);
  const size = 3 * dimension - 3;
  return tabulate(size, size, (i, j) => {
    if (i < dimension && j < dimension) return i === j ? λ + 2 * μ : λ;
    return i === j ? μ : 0;
  });
}

/** The quadrilateral has the incompatible modes 1 − r² and 1 − s², on the Jacobian of its centre. */
function membranePoints({ type, nodes, thickness }: ShellElement, coordinates: Float64Array): ContinuumPoint[] {
  const positions = nodes.map((node) => subtract(positionOf(coordinates, node), positionOf(coordinates, nodes[0])));
  const centre = mapSurface(SHELL_TABLES[type].centre, positions);
  return SHELL_TABLES[type].points.map((point) => {
    const { tangents, normal, jacobian } = mapSurface(point, positions);
    const x = unit(reject(centre.tangents[0], normal));
    const axes = [x, cross(normal, x)];
    const basisOf = (vectors: Vector3[]): number[] =>
      vectors.flatMap((vector) => axes.map((axis) => dot(vector, axis)));
    const sets = [planeGradients(point.derivatives, basisOf(tangents))];
    if (type === 'quad4') {
      const [r, s] = point.at.map((at) => (-2 * at * centre.jacobian) / jacobian);
      sets.push(planeGradients([Float64Array.of(r, 0), Float64Array.of(0, s)], basisOf(centre.tangents)));
    }
    const gradients = Float64Array.from(sets.flatMap(([dx, dy]) => dx.flatMap((value, a) => [value, dy[a]])));
    return { volume: point.weight * jacobian * thickness, axes, gradients };
  });
}

export function continuumOf(element: ContinuumElement, coordinates: Float64Array): Continuum {
  if (isSolid(element)) {
    const points = solidPoints(element, coordinates).map((point) => ({ ...point, axes: MESH_AXES }));
    return { points, elasticity: isotropic(element.material, 3) };
  }
  if (isShell(element))
    return { points: membranePoints(element, coordinates), elasticity: isotropic(element.material, 2) };
  const span = subtract(positionOf(coordinates, element.nodes[1]), positionOf(coordinates, element.nodes[0]));
  const length = norm(span);
  return {
    points: [
      { volume: length * element.area, axes: [unit(span)], gradients: Float64Array.of(-1 / length, 1 / length) },
    ],
    elasticity: Float64Array.of(element.material.youngsModulus),
  };
}
