import type { BlockMatrix, BlockPattern } from './block-matrix';
import { elementInertiaPoints, pointMassMatrix } from './elements';
import type { MeshGeometry } from './geometry';
import { type InertiaPoint, rotaryInertiaOf } from './inertia-point';
import { isShell } from './interpolation';
import type { MeshElement } from './mesh';
import type { PackedElements } from './packed-elements';
import type { MassMatrixKind } from './scalar-mass';
import { shellMass } from './shell';
import { elementTriples } from './triples';

/** Where the material of a mesh is, and how it moves with the nodes. */
export interface MassModel {
  pattern: BlockPattern;
  /** The node-by-node mass of solids and shells, one value for each block. */
  scalars: Float64Array;
  /** By node, the 3 x 3 second moment of the shell material that turns with it. */
  secondMoments: Map<number, number[]>;
  /** The rest: beams, rods, masses and offset shells. */
  carriers: { index: number; element: MeshElement; points: InertiaPoint[] }[];
}

/** Adds the mass of the elements to `matrix`. */
export function assembleMass(
  packed: PackedElements,
  geometry: MeshGeometry,
  massMatrix: MassMatrixKind,
  matrix: BlockMatrix,
): MassModel {
  const secondMoments: MassModel['secondMoments'] = new Map();
  const carriers: MassModel['carriers'] = [];
  packed.forSolids('addSolidMasses', matrix.address, Number(massMatrix === 'lumped'));
  for (const index of packed.others) {
    const element = packed.elements[index];
    if (isShell(element)) {
      const { scalar, fibres } = shellMass(element, geometry.coordinates, massMatrix);
      matrix.addToTranslations(element.nodes, scalar);
      fibres.forEach((fibre, a) => {
        const moment = secondMoments.get(element.nodes[a]) ?? new Array<number>(9).fill(0);
        for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) moment[3 * i + j] += fibre[i] * fibre[j];
        secondMoments.set(element.nodes[a], moment);
      });
    }
    const points = elementInertiaPoints(element, geometry, massMatrix);
    if (points.length === 0) continue;
    carriers.push({ index, element, points });
    matrix.add(elementTriples(element), pointMassMatrix(element, points));
  }
  for (const [node, moment] of secondMoments) matrix.add([2 * node + 1], rotaryInertiaOf(moment));
  return { ...matrix.nodeByNode(), secondMoments, carriers };
}

/** For each node, its row of the node-by-node mass times (1, x, y, z) of the nodes, measured from `origin`. */
export function nodalMoments(
  { pattern, scalars }: MassModel,
  coordinates: Float64Array,
  origin: number[],
): Float64Array {
  const moments = new Float64Array((4 * coordinates.length) / 3);
  const addTo = (node: number, other: number, mass: number): void => {
    moments[4 * node] += mass;
    for (let k = 0; k < 3; k++) moments[4 * node + 1 + k] += mass * (coordinates[3 * other + k] - origin[k]);
  };
  for (let node = 0; 4 * node < moments.length; node++) {
    for (let block = pattern.rowStarts[2 * node]; block < pattern.rowStarts[2 * node + 1]; block++) {
      if (scalars[block] === 0) continue;
      const other = pattern.columns[block] >> 1;
      addTo(node, other, scalars[block]);
      if (other !== node) addTo(other, node, scalars[block]);
    }
  }
  return moments;
}
