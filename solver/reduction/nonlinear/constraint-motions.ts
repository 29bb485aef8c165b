import type { Assembly } from '../../fe/assembly';
import { inChainOrder, rotatingNodes } from '../../fe/constraints';
import { frameShape } from '../../fe/nonlinear/element-frame';
import { pairCount, secondOrderDeformation } from '../../fe/nonlinear/second-order';
import { constraintRelations, type Relation } from '../../fe/relations';
import { basisRow, type ReductionBasis } from '../reduced-part';
import { motionsAt } from './element-motions';

// A constraint holds in a frame that follows its nodes. Beyond their linear motion, the tip of a rigid arm therefore moves
// by ½ θ × (θ × arm), and a spreading spider turns its moment with it.

/** By DOF, as 6·node + k: a value for each product of amplitudes. */
export type SecondOrderMotions = Map<number, Float64Array>;

function nodeOf(dof: number): number {
  return Math.floor(dof / 6);
}

function addTo(motions: SecondOrderMotions, dof: number, values: Float64Array, factor: number): void {
  const sum = motions.get(dof) ?? new Float64Array(values.length);
  for (let pair = 0; pair < sum.length; pair++) sum[pair] += factor * values[pair];
  motions.set(dof, sum);
}

/** What each relation misses by when its nodes move linearly. Those of one dependent node share a frame. */
function missesOf(
  coordinates: Float64Array,
  relations: Relation[],
  shapes: ReductionBasis,
): Map<Relation, Float64Array> {
  const width = pairCount(shapes.size);
  const groups = new Map<number, Relation[]>();
  for (const relation of relations)
    groups.set(nodeOf(relation.dependent), [...(groups.get(nodeOf(relation.dependent)) ?? []), relation]);
  const misses = new Map<Relation, Float64Array>();
  for (const group of groups.values()) {
    const dofs = group.flatMap((relation) => relation.dofs);
    const places = new Map([...new Set(dofs.map(nodeOf))].map((node, place) => [node, place]));
    const [nodes, turning] = [[...places.keys()], new Set(dofs.filter((dof) => dof % 6 >= 3).map(nodeOf))];
    const shape = frameShape(
      coordinates,
      nodes,
      6,
      nodes.map((node) => turning.has(node)),
    );
    const deformation = secondOrderDeformation(shape, motionsAt(shapes, nodes, 6), shapes.size);
    for (const relation of group) {
      const miss = new Float64Array(width);
      misses.set(relation, miss);
      if (shape.isLoose) continue;
      relation.dofs.forEach((dof, k) => {
        const from = (6 * (places.get(nodeOf(dof)) ?? 0) + (dof % 6)) * width;
        for (let pair = 0; pair < width; pair++) miss[pair] += relation.coefficients[k] * deformation[from + pair];
      });
    }
  }
  return misses;
}

/** Takes the interface back to rest, by a motion that the linear constraints allow. */
function holdInterface({ interfaceEquations, equationDofs, expansion }: Assembly, motions: SecondOrderMotions): void {
  const moved = new Map<number, Float64Array>();
  for (const equation of interfaceEquations) {
    const motion = motions.get(equationDofs[equation]);
    if (motion) moved.set(equation, motion.slice());
  }
  for (let dof = 0; moved.size > 0 && dof + 1 < expansion.rowStarts.length; dof++) {
    for (let k = expansion.rowStarts[dof]; k < expansion.rowStarts[dof + 1]; k++) {
      const motion = moved.get(expansion.columns[k]);
      if (motion) addTo(motions, dof, motion, -expansion.values[k]);
    }
  }
}

/** A motion that makes the constraints hold to second order in the soft shapes, which are given at the nodes. */
export function constraintMotions(assembly: Assembly, shapes: ReductionBasis): SecondOrderMotions {
  const { mesh } = assembly;
  const rotates = rotatingNodes(mesh, true);
  const relations = mesh.constraints.flatMap((constraint) => constraintRelations(mesh, constraint, rotates));
  const misses = missesOf(mesh.coordinates, relations, shapes);
  const motions: SecondOrderMotions = new Map();
  for (const relation of inChainOrder(mesh, relations)) {
    const { dofs, coefficients, dependent, turned } = relation;
    const miss = misses.get(relation) as Float64Array;
    dofs.forEach((dof, k) => motions.get(dof)?.forEach((value, pair) => (miss[pair] += coefficients[k] * value)));
    const isOwn = (dof: number): boolean =>
      turned ? Math.floor(dof / 3) === Math.floor(dependent / 3) : dof === dependent;
    const squared = dofs.reduce((sum, dof, k) => (isOwn(dof) ? sum + coefficients[k] ** 2 : sum), 0);
    dofs.forEach((dof, k) => isOwn(dof) && addTo(motions, dof, miss, -coefficients[k] / squared));
  }
  holdInterface(assembly, motions);
  return motions;
}

/** Adds the motions to a basis that has a column for each product. */
export function withMotions(basis: ReductionBasis, motions: SecondOrderMotions): ReductionBasis {
  for (const [dof, motion] of motions) {
    const row = basisRow(basis, nodeOf(dof), dof % 6);
    if (row) motion.forEach((value, pair) => (row[pair] += value));
  }
  return basis;
}
