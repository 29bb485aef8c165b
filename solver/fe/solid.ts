// One solid at a time. Whole meshes are assembled by kernels/assembly/solids.ts.

import { Workspace } from '../linalg/workspace';
import { condense, multiply } from './dense';
import { feKernels } from './kernels/runtime';
import { gatherPositions, mapVolume, type ShapePoint, volumeGradients } from './mapping';
import type { Material, SolidElement } from './mesh';
import { PackedElements } from './packed-elements';
import { onTranslations } from './scalar-mass';
import { lameLambda, lameMu, SOLID_KINDS, type SolidKind } from './solid-kinds';

const MOST_NODES = 20;
const positions = new Float64Array(3 * MOST_NODES);
const gradients = new Float64Array(3 * MOST_NODES);
const inverse = new Float64Array(9);

/**
 * Fills `gradients` at a point and returns the point's volume. Incompatible modes use the Jacobian of the centre, so
 * that they pass the patch test (Taylor, Beresford and Wilson, 1976).
 */
function mapPoint(kind: SolidKind, point: ShapePoint): number {
  const determinant = mapVolume(point, positions, inverse);
  volumeGradients(point, inverse, gradients);
  if (kind.incompatible.length > 0) {
    const ratio = mapVolume(kind.centre, positions, inverse) / determinant;
    for (let mode = 0; mode < kind.incompatible.length; mode++) {
      const axis = kind.incompatible[mode];
      for (let k = 0; k < 3; k++) {
        gradients[3 * (kind.nodeCount + mode) + k] = -2 * point.at[axis] * ratio * inverse[3 * axis + k];
      }
    }
  }
  return determinant * point.weight;
}

function prepare(element: SolidElement, coordinates: Float64Array): SolidKind {
  gatherPositions(coordinates, element.nodes, positions);
  return SOLID_KINDS[element.type];
}

/** Of the element that was last prepared, with its incompatible modes last. */
function integrateStiffness(element: SolidElement, { size, nodeCount }: SolidKind): Float64Array {
  return Workspace.borrow((workspace) => {
    const alone = { ...element, nodes: [...element.nodes.keys()] };
    const { address } = new PackedElements(workspace, [alone], positions.subarray(0, 3 * nodeCount));
    return workspace.reals(feKernels(workspace).solidStiffness(address), size * size).slice();
  });
}

/** The stiffness on x, y, z of each node. */
export function solidStiffness(element: SolidElement, coordinates: Float64Array): Float64Array {
  const kind = prepare(element, coordinates);
  return condense(integrateStiffness(element, kind), kind.size, 3 * kind.nodeCount).stiffness;
}

/** Gives the mass at each integration point, and the values of the shape functions there. */
export function visitMassPoints(
  element: SolidElement,
  coordinates: Float64Array,
  visit: (mass: number, shape: Float64Array) => void,
): void {
  for (const point of prepare(element, coordinates).massPoints)
    visit(element.material.density * point.weight * mapVolume(point, positions, inverse), point.values);
}

/** Writes the six stress rows at the point that was last mapped. */
function writeStressRows(rows: Float64Array, size: number, material: Material): void {
  const [λ, μ] = [lameLambda(material), lameMu(material)];
  for (let i = 0; i < size; i += 3) {
    for (let k = 0; k < 3; k++) {
      const next = (k + 1) % 3;
      for (let l = 0; l < 3; l++) rows[k * size + i + l] = (l === k ? λ + 2 * μ : λ) * gradients[i + l];
      rows[(3 + k) * size + i + k] = μ * gradients[i + next];
      rows[(3 + k) * size + i + next] = μ * gradients[i + k];
    }
  }
}

function stressAtPoints(element: SolidElement, kind: SolidKind, points: ShapePoint[]): Float64Array {
  const { size, nodeCount } = kind;
  const rows = new Float64Array(6 * points.length * size);
  points.forEach((point, p) => {
    mapPoint(kind, point);
    writeStressRows(rows.subarray(6 * p * size), size, element.material);
  });
  if (kind.incompatible.length === 0) return rows;
  return condense(integrateStiffness(element, kind), size, 3 * nodeCount, rows).operator;
}

/** Rows that give xx, yy, zz, xy, yz, zx at each node, extrapolated from the points where stress is most accurate. */
export function solidStress(element: SolidElement, coordinates: Float64Array): Float64Array {
  const kind = prepare(element, coordinates);
  const rows = stressAtPoints(element, kind, kind.stressPoints);
  return multiply(kind.stressToNodes, rows, kind.stressPoints.length);
}

/** ∫ ∇Naᵀ σ ∇Nb dV on each translation, for the stress that the displacements cause. */
export function solidGeometricStiffness(
  element: SolidElement,
  coordinates: Float64Array,
  displacements: Float64Array,
): Float64Array {
  const kind = prepare(element, coordinates);
  const { nodeCount, stiffnessPoints } = kind;
  const stresses = multiply(stressAtPoints(element, kind, stiffnessPoints), displacements, 3 * nodeCount);
  const scalar = new Float64Array(nodeCount * nodeCount);
  stiffnessPoints.forEach((point, p) => {
    const volume = mapPoint(kind, point);
    const [xx, yy, zz, xy, yz, zx] = stresses.subarray(6 * p);
    for (let a = 0; a < nodeCount; a++) {
      const [x, y, z] = [gradients[3 * a], gradients[3 * a + 1], gradients[3 * a + 2]];
      const traction = [xx * x + xy * y + zx * z, xy * x + yy * y + yz * z, zx * x + yz * y + zz * z];
      for (let b = 0; b < nodeCount; b++) {
        for (let k = 0; k < 3; k++) scalar[a * nodeCount + b] += volume * traction[k] * gradients[3 * b + k];
      }
    }
  });
  return onTranslations(scalar, nodeCount, 3);
}

/** The volume and gradients at each stiffness point: those of the nodes, then those of the incompatible modes. */
export function solidPoints(
  element: SolidElement,
  coordinates: Float64Array,
): { volume: number; gradients: Float64Array }[] {
  const kind = prepare(element, coordinates);
  return kind.stiffnessPoints.map((point) => ({
    volume: mapPoint(kind, point),
    gradients: gradients.slice(0, kind.size),
  }));
}
