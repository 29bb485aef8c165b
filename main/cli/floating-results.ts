// Prints the solution of a floating analysis, and writes the file of --out.

import type { InertiaRelief } from '../../solver/analysis/floating/inertia-relief';
import type { FloatingSolution } from '../../solver/analysis/floating/solve';
import type { PartitionedMotion, StagedStatics } from '../../solver/analysis/floating/staged-mesh';
import { cutRows, describeCut, WRENCH_NAMES, wrenchCells } from '../../solver/analysis/floating/wrench-text';
import type { Mesh } from '../../solver/fe/mesh';
import { meshSurface, type MeshSurface } from '../../solver/fe/surface';
import { writeCsv, type CsvColumn } from '../../solver/formats/csv';
import { writeAtomically } from '../services/disk';
import { deformedOf } from '../services/part-analyses';
import { printProblem, printResult } from './terminal';
import { textTable } from './text-table';

function motionCsv({ times, cuts, substructures }: PartitionedMotion): string {
  const columns = (label: string, wrenches: number[][]): CsvColumn[] =>
    WRENCH_NAMES.map((name, k) => ({ name: `${label}: ${name}`, values: wrenches.map((wrench) => wrench[k]) }));
  return writeCsv([
    { name: 'time', values: times },
    ...cuts.flatMap((cut) => columns(describeCut(cut), cut.wrenches)),
    ...substructures.flatMap(({ name, inertia }) => columns(`Inertia of ${name}`, inertia)),
  ]);
}

function nodeCsv({ nodeIds }: Mesh, surface: MeshSurface, displacements: Float64Array, vonMises: Float64Array): string {
  const stresses = new Float64Array(nodeIds.length).fill(NaN);
  surface.nodes.forEach((node, vertex) => (stresses[node] = vonMises[vertex]));
  const motions = ['x', 'y', 'z', 'Rx', 'Ry', 'Rz'].map((name, dof) => ({
    name,
    values: stresses.map((_, node) => displacements[6 * node + dof]),
  }));
  return writeCsv([{ name: 'node', values: nodeIds }, ...motions, { name: 'von Mises', values: stresses }]);
}

function describeMotion({ cuts }: PartitionedMotion): string {
  const peak = (wrenches: number[][], first: number): string =>
    wrenches.reduce((most, wrench) => Math.max(most, Math.hypot(...wrench.slice(first, first + 3))), 0).toPrecision(5);
  return textTable(
    ['Cut', 'Largest force', 'Largest moment'],
    cuts.map((cut) => [describeCut(cut), peak(cut.wrenches, 0), peak(cut.wrenches, 3)]),
  );
}

function describeRelief({ mass, rigidCount, mechanisms, resultant, acceleration }: InertiaRelief): string[] {
  const rows = [
    ['Load', ...wrenchCells([resultant])[0]],
    ['Acceleration', ...wrenchCells([acceleration])[0]],
  ];
  return [
    `Mass: ${mass.toPrecision(7)}`,
    `Free rigid motions: ${rigidCount}; mechanisms: ${mechanisms.length}`,
    textTable(['At the centre of mass', 'x', 'y', 'z', 'Rx', 'Ry', 'Rz'], rows),
  ];
}

function describeStaged({ cuts, multiplierCount, iterations, largestGap }: StagedStatics): string[] {
  return [
    textTable(['Cut', 'Stage', ...WRENCH_NAMES], cutRows(cuts)),
    `${multiplierCount} multipliers, ${iterations} iterations, largest gap ${largestGap.toPrecision(2)}`,
  ];
}

export function printFloating(
  mesh: Mesh,
  solution: FloatingSolution,
  { out, json }: { out?: string; json?: boolean },
): void {
  solution.notes.forEach(printProblem);
  const result = { ...solution, notes: undefined, displacements: undefined };
  if (solution.kind === 'motion') {
    if (out !== undefined) writeAtomically(out, motionCsv(solution));
    return printResult(json, result, describeMotion(solution));
  }
  const surface = meshSurface(mesh);
  const { largestDisplacement, largestStress, vonMises } = deformedOf(mesh, surface, solution.displacements);
  if (out !== undefined) writeAtomically(out, nodeCsv(mesh, surface, solution.displacements, vonMises));
  const peaks = Object.entries({ displacement: largestDisplacement, 'von Mises stress': largestStress }).flatMap(
    ([name, peak]) => (peak ? `Largest ${name}: ${peak.value.toPrecision(6)} at node ${peak.node}` : []),
  );
  const lines = solution.kind === 'relief' ? describeRelief(solution) : describeStaged(solution);
  printResult(json, { ...result, largestDisplacement, largestStress }, [...lines, ...peaks].join('\n'));
}
