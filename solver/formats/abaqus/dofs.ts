import { subtract } from '../../base/vector';
import type { Axes, NodeDofs } from '../../fe/mesh';
import { allDofs, type MeshBuilder } from '../meshes/builder';
import { axesAlong, axesFromXY, cylindricalAxes } from '../meshes/geometry';
import { vectorOf, type Block, type Row } from './blocks';
import type { Scope } from './scope';

/** What a DOF number means at each node. */
export class DofMap {
  private readonly axes = new Map<number, Axes>();
  /** CalculiX keeps a rigid body's rotations as the translations of a node of their own: this is their true owner. */
  readonly rotationNodes = new Map<number, number>();

  constructor(private readonly builder: MeshBuilder) {}

  at(node: number, dofs: number[]): NodeDofs {
    const owner = this.rotationNodes.get(node);
    const named =
      owner === undefined ? { node, dofs } : { node: owner, dofs: dofs.filter((dof) => dof < 3).map((dof) => dof + 3) };
    const axes = this.axes.get(node);
    return axes ? { ...named, axes } : named;
  }

  /** *TRANSFORM gives points on the x axis and in the x-y plane, or two on a cylinder's axis. */
  readTransform(scope: Scope, block: Block): void {
    const values = block.row(0).numbers();
    const [a, b] = [vectorOf(values), vectorOf(values, 3)];
    const type = block.word('TYPE') ?? 'R';
    if (type !== 'R' && type !== 'C') this.builder.refuse(`*TRANSFORM, TYPE=${type}`, block);
    const found =
      type === 'R' ? axesFromXY(scope.direction(a), scope.direction(b)) : axesAlong(scope.direction(subtract(b, a)));
    const [x, y, z] = found ?? block.fail('has points that define no axes.');
    for (const node of scope.nodesOf(block.required('NSET'), block)) {
      const arm = subtract(this.builder.position(node), scope.point(a));
      this.axes.set(node, type === 'R' ? [x, y, z] : cylindricalAxes([y, z, x], arm));
    }
  }
}

/** The DOFs from a first to a last number. Those past 6, such as temperature, are not ours. */
export function dofRange(row: Row, first?: string, last?: string): number[] {
  const from = row.number(first);
  const to = row.number(last) || from;
  if (!Number.isInteger(from) || from < 0 || to < from)
    row.fail('The line needs a first DOF, and a last one no smaller.');
  return allDofs().filter((dof) => dof + 1 >= from && dof + 1 <= to);
}
