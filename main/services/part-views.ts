import { makeMesh, type MeshRecipe } from '../../solver/analysis/inputs/mesh';
import { meshBounds } from '../../solver/analysis/inputs/nodes';
import type { PartRecipe } from '../../solver/analysis/inputs/part';
import { attachTriads } from '../../solver/analysis/inputs/part-reduction';
import type { Progress } from '../../solver/base/errors';
import type { Vector3 } from '../../solver/base/geometry';
import { findBores, type Bore } from '../../solver/fe/bores';
import { checkElements } from '../../solver/fe/checks';
import { massProperties } from '../../solver/fe/mass-properties';
import type { Mesh } from '../../solver/fe/mesh';
import { meshSurface, triangleCorners, type MeshSurface } from '../../solver/fe/surface';
import { mean, positionOf } from '../../solver/fe/vectors';
import { freeModes } from '../../solver/reduction/free-modes';
import { basisRow, type ReductionBasis } from '../../solver/reduction/reduced-part';
import type { PartGeometry, PartReduction, SurfaceShapes } from '../api/types';
import { diskFiles } from './disk';
import { rememberedMesh } from './meshes';
import { wholePart } from './parts';
import { derived } from './post/recovered-part';
import { reductionOnMesh, type PartOfRun } from './results/run-parts';

const MOST_SHOWN_MODES = 30;

export interface PlaybackPart {
  geometry: PartGeometry;
  basis: SurfaceShapes;
}

/** Bores with one centre are told apart by a point inside a facet of the wall. */
function pickingPoint(surface: MeshSurface, { face, centre }: Bore): Vector3 {
  return face < 0 ? centre : mean(triangleCorners(surface, surface.faceOf.indexOf(face)));
}

function geometryOf(mesh: Mesh, surface: MeshSurface): PartGeometry {
  const { nodes, coordinates, triangles, featureEdges, meshEdges, lines, spiderLines, faceOf } = surface;
  checkElements(mesh);
  const { mass, centre, inertia } = massProperties(mesh);
  return {
    positions: Float32Array.from(coordinates),
    coordinates,
    nodeIds: nodes.map((node) => mesh.nodeIds[node]),
    triangles,
    featureEdges,
    meshEdges,
    lines,
    spiderLines,
    faceOf: Uint32Array.from(faceOf),
    bores: findBores(surface).map((bore) => {
      const { centre, axis, radius, length, face } = bore;
      return { centre, axis, radius, length, face, point: pickingPoint(surface, bore) };
    }),
    interfaceNodes: [...new Set(mesh.interfaceDofs.map(({ node }) => node))].map((node) => ({
      id: mesh.nodeIds[node],
      position: positionOf(mesh.coordinates, node),
    })),
    bounds: meshBounds(mesh),
    nodeCount: mesh.nodeIds.length,
    elementCount: mesh.elements.length,
    nodeSets: [...mesh.nodeSets.keys()],
    elementSets: [...mesh.elementSets.keys()],
    loadCases: mesh.loadCases.map(({ id }) => id),
    mass,
    centreOfMass: centre,
    inertia,
    notes: mesh.notes,
  };
}

export function meshGeometry(recipe: MeshRecipe): PartGeometry {
  const mesh = rememberedMesh(recipe);
  return geometryOf(mesh, meshSurface(mesh));
}

/** `valueOf` gives shape k from the row of the basis for one axis of one node. */
function surfaceShapes(
  basis: ReductionBasis,
  nodes: Int32Array,
  count: number,
  valueOf: (row: Float64Array, k: number) => number,
): SurfaceShapes {
  const values = new Float32Array(3 * count * nodes.length);
  nodes.forEach((node, vertex) => {
    for (let axis = 0; axis < 3; axis++) {
      const row = basisRow(basis, node, axis);
      for (let k = 0; row && k < count; k++) values[(k * nodes.length + vertex) * 3 + axis] = valueOf(row, k);
    }
  });
  return { count, vertexCount: nodes.length, values };
}

function scaleToUnit(shape: Float32Array): void {
  let largest = 0;
  for (let at = 0; at < shape.length; at += 3)
    largest = Math.max(largest, Math.hypot(shape[at], shape[at + 1], shape[at + 2]));
  if (largest > 0) for (let at = 0; at < shape.length; at++) shape[at] /= largest;
}

export function partReduction(recipe: PartRecipe, progress: Progress): PartReduction {
  const { superelement, basis, report } = wholePart({ ...recipe, nonlinear: undefined }, progress).reduced;
  const { size, modeCount } = superelement;
  const rigidCount = report.freeFrequencies.filter((frequency) => frequency === 0).length;
  const modes = freeModes(superelement, rigidCount);
  const frequencies = report.freeFrequencies.slice(
    rigidCount,
    Math.min(modes.eigenvalues.length, rigidCount + MOST_SHOWN_MODES),
  );
  const { nodes } = meshSurface(makeMesh(recipe.mesh, diskFiles));
  const shapes = surfaceShapes(basis, nodes, frequencies.length, (row, mode) => {
    let sum = 0;
    for (let k = 0; k < size; k++) sum += row[k] * modes.shapes[(rigidCount + mode) * size + k];
    return sum;
  });
  const length = 3 * nodes.length;
  frequencies.forEach((_, mode) => scaleToUnit(shapes.values.subarray(mode * length, (mode + 1) * length)));
  return { report, size, modeCount, frequencies, shapes };
}

/** The result is cached, so the run still plays if the mesh changes. */
export function playbackPart(part: PartOfRun): PlaybackPart {
  return derived(part, 'surface', [], () => surfaceOfRun(part));
}

function surfaceOfRun(part: PartOfRun): PlaybackPart {
  const mesh = rememberedMesh(part.recipe.mesh);
  const reduced = reductionOnMesh(part, attachTriads(mesh, part.recipe).mesh.nodeIds.length);
  const surface = meshSurface(mesh);
  const { nodes } = surface;
  const basis = reduced
    ? surfaceShapes(reduced.basis, nodes, reduced.basis.size, (row, k) => row[k])
    : { count: 6 * mesh.nodeIds.length, vertexCount: nodes.length, values: new Float32Array(0), nodes };
  return { geometry: geometryOf(mesh, surface), basis };
}
