import { accumulators } from '../linalg/arrays';
import {
  addElementMatrix,
  addNodeMatrix,
  type BlockMatrix,
  type BlockPattern,
  emptyMatrix,
  findBlock,
  type Lists,
} from './block-matrix';
import { elementInertiaPoints, pointMassMatrix } from './elements';
import type { MeshGeometry } from './geometry';
import { type InertiaPoint, rotaryInertiaOf } from './inertia-point';
import { isShell, isSolid } from './interpolation';
import type { Mesh, MeshElement } from './mesh';
import type { MassMatrixKind } from './scalar-mass';
import { shellMass } from './shell';
import { solidMass } from './solid';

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

export function massModel(
  mesh: Mesh,
  geometry: MeshGeometry,
  pattern: BlockPattern,
  massMatrix: MassMatrixKind,
): MassModel {
  const model: MassModel = {
    pattern,
    scalars: accumulators(pattern.columns.length),
    secondMoments: new Map(),
    carriers: [],
  };
  mesh.elements.forEach((element, index) => {
    if (isSolid(element)) {
      addNodeMatrix(pattern, model.scalars, element.nodes, solidMass(element, mesh.coordinates, massMatrix));
      return;
    }
    if (isShell(element)) {
      const { scalar, fibres } = shellMass(element, mesh.coordinates, massMatrix);
      addNodeMatrix(pattern, model.scalars, element.nodes, scalar);
      fibres.forEach((fibre, a) => {
        const moment = model.secondMoments.get(element.nodes[a]) ?? new Array<number>(9).fill(0);
        for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) moment[3 * i + j] += fibre[i] * fibre[j];
        model.secondMoments.set(element.nodes[a], moment);
      });
    }
    const points = elementInertiaPoints(element, geometry, massMatrix);
    if (points.length > 0) model.carriers.push({ index, element, points });
  });
  return model;
}

export function massBlocks({ pattern, scalars, secondMoments, carriers }: MassModel, triples: Lists): BlockMatrix {
  const matrix = emptyMatrix(pattern, scalars);
  for (const [node, moment] of secondMoments) {
    matrix.blockRows[2 * node + 1] = 1;
    matrix.blocks.set(rotaryInertiaOf(moment), 9 * findBlock(pattern, 2 * node + 1, 2 * node + 1));
  }
  for (const { index, element, points } of carriers)
    addElementMatrix(matrix, triples, index, pointMassMatrix(element, points));
  return matrix;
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
      const other = pattern.columns[block] >> 1;
      addTo(node, other, scalars[block]);
      if (other !== node) addTo(other, node, scalars[block]);
    }
  }
  return moments;
}
