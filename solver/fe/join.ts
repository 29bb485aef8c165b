// Makes one mesh of several that meet at coincident nodes.

import { InputError } from '../base/errors';
import type { LoadCase, Mesh, MeshConstraint } from './mesh';
import { extentOf, positionOf } from './vectors';

/** Of the diagonal of the box around the first mesh: Nastran's short fields hold about six digits. */
const COINCIDENT = 1e-5;

type NodeMap = (node: number) => number;

/** Springs, masses and spiders have coincident nodes on purpose, so only the nodes of other elements are joined. */
function joinableNodes({ elements }: Mesh): Set<number> {
  return new Set(elements.flatMap((element) => ('material' in element ? element.nodes : [])));
}

/** Gives the joinable nodes of a mesh that lie at a point. */
function nodeFinder(mesh: Mesh, tolerance: number): (point: number[]) => number[] {
  const cells = new Map<string, number[]>();
  const cellOf = (x: number): number => Math.floor(x / (64 * tolerance));
  for (const node of joinableNodes(mesh)) {
    const key = positionOf(mesh.coordinates, node).map(cellOf).join();
    if (!cells.get(key)?.push(node)) cells.set(key, [node]);
  }
  return (point) => {
    const [xs, ys, zs] = point.map((x) => [...new Set([cellOf(x - tolerance), cellOf(x + tolerance)])]);
    return xs
      .flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => cells.get([x, y, z].join()) ?? [])))
      .filter((node) => point.every((x, axis) => Math.abs(x - mesh.coordinates[3 * node + axis]) <= tolerance));
  };
}

function renumbered<T extends { node: number }>(items: T[], to: NodeMap): T[] {
  return items.map((item) => ({ ...item, node: to(item.node) }));
}

function moveConstraint(constraint: MeshConstraint, to: NodeMap): MeshConstraint {
  switch (constraint.type) {
    case 'rigid':
      return { ...constraint, reference: to(constraint.reference), dependents: renumbered(constraint.dependents, to) };
    case 'rigidBar':
      return {
        ...constraint,
        independents: renumbered(constraint.independents, to),
        dependents: renumbered(constraint.dependents, to),
      };
    case 'averaging':
      return {
        ...constraint,
        reference: renumbered([constraint.reference], to)[0],
        independents: renumbered(constraint.independents, to),
      };
    case 'equation':
      return { ...constraint, terms: renumbered(constraint.terms, to) };
  }
}

/** Cases of one id act together. Gravity acts on a whole mesh, so both must agree on it. */
function joinLoadCases(first: Mesh, second: Mesh, to: NodeMap): LoadCase[] {
  const ids = new Set([...first.loadCases, ...second.loadCases].map(({ id }) => id));
  return [...ids].map((id) => {
    const [own, added] = [first, second].map(({ loadCases }) => loadCases.find((loadCase) => loadCase.id === id));
    if (String(own?.gravity) !== String(added?.gravity))
      throw new InputError(`Load case ${id} must have the same gravity in all the joined meshes.`, {
        file: second.source,
      });
    const pressures = (added?.pressures ?? []).map((pressure) => ({
      ...pressure,
      element: first.elements.length + pressure.element,
      corners: pressure.corners.map(to),
    }));
    return {
      id,
      nodal: [...(own?.nodal ?? []), ...renumbered(added?.nodal ?? [], to)],
      pressures: [...(own?.pressures ?? []), ...pressures],
      gravity: own?.gravity,
    };
  });
}

function joinSets(first: Map<string, number[]>, second: Map<string, number[]>, to: NodeMap): Map<string, number[]> {
  const sets = new Map(first);
  for (const [name, items] of second) sets.set(name, [...new Set([...(first.get(name) ?? []), ...items.map(to)])]);
  return sets;
}

/** The node of the first mesh at each node of the second that has one. */
function matchNodes(first: Mesh, second: Mesh): Map<number, number> {
  const find = nodeFinder(first, COINCIDENT * extentOf(first.coordinates) || 1);
  const matches = new Map<number, number>();
  const matched = new Set<number>();
  for (const node of joinableNodes(second)) {
    const found = find(positionOf(second.coordinates, node));
    if (found.length === 0) continue;
    if (found.length > 1 || matched.has(found[0])) {
      const message = `Node ${second.nodeIds[node]} cannot be joined, since one of the meshes has several nodes there. Merge them, or move them apart.`;
      throw new InputError(message, { file: second.source });
    }
    matches.set(node, found[0]);
    matched.add(found[0]);
  }
  return matches;
}

/** Sets and load cases of one name become one. Where node ids clash, all of the second mesh's are raised. */
export function joinMeshes(first: Mesh, second: Mesh): Mesh {
  const file = second.source;
  const matches = matchNodes(first, second);
  const added = [...second.nodeIds.keys()].filter((node) => !matches.has(node));
  const index = new Map([...matches, ...added.map((node, at) => [node, first.nodeIds.length + at] as const)]);
  const to: NodeMap = (node) => index.get(node) ?? node;
  const taken = new Set(first.nodeIds);
  const highest = first.nodeIds.reduce((most, id) => Math.max(most, id), 0);
  const offset = added.some((node) => taken.has(second.nodeIds[node])) ? 10 ** String(highest).length : 0;
  if (added.some((node) => second.nodeIds[node] + offset >= 2 ** 31))
    throw new InputError('Its node ids clash with those of the meshes before it. Renumber its nodes.', { file });
  const raised = offset > 0 ? ` Its own node ids are raised by ${offset}.` : '';
  const message = `${matches.size} of its nodes are joined to coincident nodes of the meshes before it.${raised}`;
  return {
    source: first.source,
    nodeIds: Int32Array.from([...first.nodeIds, ...added.map((node) => second.nodeIds[node] + offset)]),
    coordinates: Float64Array.from([
      ...first.coordinates,
      ...added.flatMap((node) => positionOf(second.coordinates, node)),
    ]),
    elements: [
      ...first.elements,
      ...second.elements.map((element) => ({ ...element, file: element.file ?? file, nodes: element.nodes.map(to) })),
    ],
    constraints: [
      ...first.constraints,
      ...second.constraints.map((constraint) => ({ ...moveConstraint(constraint, to), file: constraint.file ?? file })),
    ],
    supports: [...first.supports, ...renumbered(second.supports, to)],
    interfaceDofs: [...first.interfaceDofs, ...renumbered(second.interfaceDofs, to)],
    nodeSets: joinSets(first.nodeSets, second.nodeSets, to),
    elementSets: joinSets(first.elementSets, second.elementSets, (element) => first.elements.length + element),
    loadCases: joinLoadCases(first, second, to),
    notes: [...first.notes, ...second.notes, { severity: 'note', message, file }],
  };
}
