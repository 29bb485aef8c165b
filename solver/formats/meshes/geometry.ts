import type { Vector3 } from '../../base/geometry';
import { add, cross, norm, scale } from '../../base/vector';
import type { Axes, SpringElement } from '../../fe/mesh';
import { MESH_AXES } from '../../fe/vectors';

export interface DofShare {
  node: number;
  dof: number;
  share: number;
}

/** The sine of the least angle at which two directions span a plane. */
const PARALLEL = 1e-7;

export function centreOf(points: Vector3[]): Vector3 {
  return scale(points.reduce(add), 1 / points.length);
}

/** Axes with x along the first vector and the second in the x-y plane. Undefined where they span no plane. */
export function axesFromXY(x: Vector3, inPlane: Vector3): Axes | undefined {
  const z = cross(x, inPlane);
  if (!(norm(z) > PARALLEL * norm(x) * norm(inPlane))) return undefined;
  const [unitX, unitZ] = [scale(x, 1 / norm(x)), scale(z, 1 / norm(z))];
  return [unitX, cross(unitZ, unitX), unitZ];
}

/** Axes with z along the first vector and the second in the z-x plane. */
export function axesFromZX(z: Vector3, inPlane: Vector3): Axes | undefined {
  const turned = axesFromXY(z, inPlane);
  return turned && [turned[1], turned[2], turned[0]];
}

/** Axes with x along the first vector and the second in the x-z plane. */
export function axesFromXZ(x: Vector3, inPlane: Vector3): Axes | undefined {
  const turned = axesFromXY(x, inPlane);
  return turned && [turned[0], scale(turned[2], -1), turned[1]];
}

/** Some axes with x along a vector, for things that are round about it. */
export function axesAlong(x: Vector3): Axes | undefined {
  const sizes = x.map(Math.abs);
  return axesFromXY(x, MESH_AXES[sizes.indexOf(Math.min(...sizes))]);
}

/** The vector with these components along the axes. */
export function fromAxes([x, y, z]: Axes, components: readonly number[]): Vector3 {
  return add(add(scale(x, components[0]), scale(y, components[1])), scale(z, components[2]));
}

/** A beam's principal z axis, at an angle about x from the z of its axes. */
export function principalZ(axes: Axes, angle: number): Vector3 {
  return fromAxes(axes, [0, -Math.sin(angle), Math.cos(angle)]);
}

/** The full row-major 6 x 6 matrix from its lower triangle, row by row. Missing entries are zero. */
export function fromLowerTriangle(lower: readonly number[]): number[] {
  return Array.from({ length: 36 }, (_, at) => {
    const [row, column] = [Math.max(Math.floor(at / 6), at % 6), Math.min(Math.floor(at / 6), at % 6)];
    return lower[(row * (row + 1)) / 2 + column] ?? 0;
  });
}

/** A 6 x 6 matrix given in these axes, in the mesh's. */
export function matrixInMeshAxes(matrix: readonly number[], axes: Axes): number[] {
  return matrix.map((_, at) => {
    const [row, column] = [Math.floor(at / 6), at % 6];
    const corner = 6 * (row - (row % 3)) + column - (column % 3);
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) sum += axes[i][row % 3] * matrix[corner + 6 * i + j] * axes[j][column % 3];
    }
    return sum;
  });
}

/** The mass matrix about a node of a body at an offset from it, given its 6 x 6 matrix about its own mass centre. */
export function offsetMass(central: readonly number[], [x, y, z]: Vector3): number[] {
  const mass = central[0];
  // How the mass centre moves with each DOF of the node.
  const motion = [
    [1, 0, 0, 0, z, -y],
    [0, 1, 0, -z, 0, x],
    [0, 0, 1, y, -x, 0],
  ];
  return central.map((own, at) => {
    const [row, column] = [Math.floor(at / 6), at % 6];
    const carried = motion.reduce((sum, along) => sum + mass * along[row] * along[column], 0);
    return row > 2 && column > 2 ? own + carried : carried;
  });
}

/** The mass matrix of a body about its mass centre. The tensor's entries are xx, xy, yy, xz, yz and zz. */
export function centralMass(mass: number, [xx, xy, yy, xz, yz, zz]: readonly number[]): number[] {
  return fromLowerTriangle([mass, 0, mass, 0, 0, mass, 0, 0, 0, xx, 0, 0, 0, xy, yy, 0, 0, 0, xz, yz, zz]);
}

/** The radial, tangential and axial directions at an arm from the origin of axes whose z is the cylinder's. */
export function cylindricalAxes(axes: Axes, arm: Vector3): Axes {
  return axesFromZX(axes[2], arm) ?? axes;
}

/** A DOF in a node's own axes, as shares of the node's DOFs in the mesh's. */
export function dofShares(node: number, dof: number, axes = MESH_AXES): DofShare[] {
  const first = dof - (dof % 3);
  return axes[dof % 3].map((share, axis) => ({ node, dof: first + axis, share })).filter(({ share }) => share !== 0);
}

/** A spring on the difference of two such DOFs. Either may be empty, for the ground. */
export function scalarSpring(
  stiffness: number,
  first: DofShare[],
  second: DofShare[],
): Pick<SpringElement, 'type' | 'nodes' | 'dofs' | 'stiffness'> {
  const shares = [...first, ...second.map((term) => ({ ...term, share: -term.share }))];
  return {
    type: 'spring',
    nodes: shares.map(({ node }) => node),
    dofs: shares.map(({ dof }) => dof),
    stiffness: shares.flatMap((row) => shares.map((column) => stiffness * row.share * column.share)),
  };
}
