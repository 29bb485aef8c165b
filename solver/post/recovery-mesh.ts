import { stressOperator, type StressOperator } from '../fe/elements';
import { meshGeometry } from '../fe/geometry';
import type { Mesh, MeshElement } from '../fe/mesh';
import { groupSize, type NodeGroup } from '../fe/nonlinear/node-group';
import type { Member, Structure } from '../fe/nonlinear/structure';
import { positionOf } from '../fe/vectors';
import { identityMatrix } from '../linalg/small-matrix';
import { termCount, termsOfGroups } from '../reduction/recovery';
import type { Recovery, StressRecovery } from './recovery';

/** Neighbouring points ask for the same elements, and all of them at once would be too large to keep. */
const MOST_KEPT_OPERATORS = 2000;

function placesOf(coordinates: Float64Array, nodes: number[]): number[] {
  return nodes.flatMap((node) => positionOf(coordinates, node));
}

function groupOf(coordinates: Float64Array, { nodes, shape: { dofsPerNode, turns }, continuum }: Member): NodeGroup {
  const group = { nodes, places: placesOf(coordinates, nodes), dofsPerNode, turns };
  return continuum ? { ...group, continuum: { ...continuum, nodes: [...nodes.keys()] } as typeof continuum } : group;
}

/** The operator on `width` terms, of which those of the element's group start at `first`. */
function onTerms(
  operator: StressOperator,
  { nodes }: MeshElement,
  group: NodeGroup,
  first: number,
  width: number,
): StressOperator {
  const own = operator.kind === 'solid' ? 3 : 6;
  const rowCount = operator.rowsPerNode * nodes.length;
  const matrix = new Float64Array(rowCount * width);
  nodes.forEach((node, a) => {
    const to = first + group.dofsPerNode * group.nodes.indexOf(node);
    for (let row = 0; row < rowCount; row++)
      for (let k = 0; k < Math.min(own, group.dofsPerNode); k++)
        matrix[row * width + to + k] += operator.matrix[own * (row * nodes.length + a) + k];
  });
  return { ...operator, matrix };
}

/** Of a full nonlinear part. `mesh` is the one with its spiders. Each element strains as it did in the run. */
export function meshRecovery(mesh: Mesh, { coordinates, members, turns }: Structure): Recovery {
  const geometry = meshGeometry({ ...mesh, coordinates });
  const groups = new Map(members.map((member) => [member.element, groupOf(coordinates, member)]));
  const used = new Set(members.flatMap(({ nodes }) => nodes));
  const operators = new Map<MeshElement, StressOperator | undefined>();
  const operatorOf = (element: MeshElement): StressOperator | undefined => {
    if (operators.size > MOST_KEPT_OPERATORS) operators.clear();
    if (!operators.has(element)) operators.set(element, stressOperator(element, geometry));
    return operators.get(element);
  };
  return {
    moves: (node) => used.has(node),
    patch(nodes) {
      const own = { nodes, places: placesOf(coordinates, nodes), turns: nodes.map((node) => turns[node] === 1) };
      return { terms: termsOfGroups([{ ...own, dofsPerNode: 6 }]), rows: identityMatrix(6 * nodes.length) };
    },
    around(elements): StressRecovery {
      const own = [...new Set(elements)].flatMap((element) => groups.get(element) ?? []);
      const terms = termsOfGroups(own);
      return {
        terms,
        stress(element) {
          const [group, operator] = [groups.get(element), operatorOf(element)];
          if (!group || !operator) return undefined;
          const first = own.slice(0, own.indexOf(group)).reduce((sum, other) => sum + groupSize(other), 0);
          return onTerms(operator, element, group, first, termCount(terms));
        },
      };
    },
  };
}
