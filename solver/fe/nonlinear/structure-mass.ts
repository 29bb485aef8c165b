import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { add, scale } from '../../base/vector';
import type { Assembly } from '../assembly';
import { elementInertiaPoints } from '../elements';
import { rotaryInertiaOf } from '../inertia-point';
import type { Mesh, MeshElement } from '../mesh';
import { problemAt } from '../names';

/** The material that turns with one node. */
export interface NodeMass {
  mass: number;
  /** From the node to the centre of mass. */
  arm: Vector3;
  /** About the centre of mass. */
  inertia: Float64Array;
}

/** The consistent mass of solids and shells, which is the same along every axis at any deformation. */
export interface MassPairs {
  /** Each pair of nodes is listed once. */
  first: Int32Array;
  second: Int32Array;
  values: Float64Array;
}

interface Moments {
  mass: number;
  first: Vector3;
  second: number[];
}

export function massPairs({ massModel: { pattern, scalars } }: Assembly): MassPairs {
  const pairs: number[][] = [];
  for (let row = 0; row + 1 < pattern.rowStarts.length; row += 2) {
    for (let block = pattern.rowStarts[row]; block < pattern.rowStarts[row + 1]; block++)
      if (scalars[block] !== 0) pairs.push([row / 2, pattern.columns[block] / 2, scalars[block]]);
  }
  return {
    first: Int32Array.from(pairs, ([node]) => node),
    second: Int32Array.from(pairs, ([, node]) => node),
    values: Float64Array.from(pairs, ([, , value]) => value),
  };
}

function checkIsotropic(mesh: Mesh, element: MeshElement): void {
  if (element.type !== 'mass' || !element.matrix) return;
  const along = [0, 7, 14].map((at) => element.matrix?.[at] ?? 0);
  if (Math.max(...along) <= (1 + 1e-9) * Math.min(...along)) return;
  const message = `Mass ${element.id} differs from one direction to another, which a full nonlinear part cannot model. Give it one mass, or reduce the part.`;
  throw new InputError([problemAt(mesh, element, message)]);
}

/** Beams, rods, offset shells and point masses are lumped at their nodes, as the turning of a shell's thickness is. */
export function nodeMasses({ mesh, geometry, massModel }: Assembly): Map<number, NodeMass> {
  const sums = new Map<number, Moments>();
  for (const [node, second] of massModel.secondMoments) sums.set(node, { mass: 0, first: [0, 0, 0], second });
  for (const { element } of massModel.carriers) {
    checkIsotropic(mesh, element);
    const size = 6 * element.nodes.length;
    elementInertiaPoints(element, geometry, 'lumped').forEach(({ mass, secondMoment, motion }, a) => {
      const turn = 6 * a + 3;
      const arm: Vector3 = [motion[size + turn + 2], motion[2 * size + turn], motion[turn + 1]];
      const sum = sums.get(element.nodes[a]) ?? { mass: 0, first: [0, 0, 0], second: new Array<number>(9).fill(0) };
      sums.set(element.nodes[a], {
        mass: sum.mass + mass,
        first: add(sum.first, scale(arm, mass)),
        second: sum.second.map((value, k) => value + secondMoment[k] + mass * arm[k % 3] * arm[Math.floor(k / 3)]),
      });
    });
  }
  return new Map(
    [...sums].map(([node, { mass, first, second }]) => {
      const arm = scale(first, mass > 0 ? 1 / mass : 0);
      const central = second.map((value, k) => value - mass * arm[k % 3] * arm[Math.floor(k / 3)]);
      return [node, { mass, arm, inertia: Float64Array.from(rotaryInertiaOf(central)) }];
    }),
  );
}
