// One level of substructuring: groups of equations that do not touch each other are each replaced by constraint modes and
// fixed-interface modes, and assembled in the primal way (Wu, "Model order reduction and substructuring methods for
// nonlinear structural dynamics", 2018, sections 2.2 and 2.4).

import { InputError } from '../../base/errors';
import type { Assembly } from '../../fe/assembly';
import { collectRows } from '../../linalg/sparse-rows';
import { describeEquation } from '../../fe/equations';
import { Pencil, type PencilMatrices } from '../../linalg/pencil';
import { matrixProduct } from '../../linalg/small-matrix';
import type { SymmetricMatrix } from '../../linalg/sparse';
import { indicesWhere, placesOf, subBlocks, submatrix, subPencil } from '../../linalg/submatrix';
import type { Tall } from '../../linalg/tall';
import { explainUnheld } from '../component';
import type { ReductionContext } from '../reduced-part';
import type { Condensation, Condensed } from './condensation';
import { condense } from './condense';

/** The condensed matrices of a piece are dense. */
const MOST_BOUNDARY_EQUATIONS = 6000;

export interface System extends PencilMatrices {
  /** The equation of the mesh that each one is; for a mode, -1 less the number of its group. */
  origins: Int32Array;
}

export interface Level {
  system: System;
  /** Row-major vectors on `system` as vectors on the system before it. */
  recover(vectors: Float64Array, width: number): Float64Array;
}

export interface CondensedLevel extends Level {
  /** The equations that it keeps, which come first in `system`. */
  retained: Int32Array;
  /** What condensing each group adds to `system`, besides the stiffness of its modes. */
  added: Record<'stiffness' | 'mass', DenseBlock[]>;
  /** As `recover`, with a pencil of the system before that holds `retained`. */
  recoverIn(pencil: Pencil, vectors: Float64Array, width: number): Tall;
}

/** What every level of one part shares. */
export interface Setting {
  assembly: Assembly;
  cutoffFrequency: number;
  context: ReductionContext;
}

interface Piece {
  /** Its equations in the system, ascending. */
  equations: Int32Array;
  job: Condensation;
}

export interface DenseBlock {
  equations: ArrayLike<number>;
  values: Float64Array;
}

/** For each group, the kept equations that a matrix couples to it. */
function neighbours({ size, rowStarts, columns }: SymmetricMatrix, groupOf: Int32Array, count: number): Set<number>[] {
  const sets = Array.from({ length: count }, () => new Set<number>());
  for (let row = 0; row < size; row++) {
    const group = groupOf[row];
    for (let e = rowStarts[row], end = rowStarts[row + 1], last = -1; e < end; e++) {
      const other = groupOf[columns[e]];
      if (group >= 0 && other < 0) sets[group].add(columns[e]);
      else if (group < 0 && other >= 0 && other !== last) sets[(last = other)].add(row);
    }
  }
  return sets;
}

function cutPieces(system: System, groupOf: Int32Array, setting: Setting, modes?: number): Piece[] {
  const count = groupOf.reduce((most, group) => Math.max(most, group), -1) + 1;
  const members = Array.from({ length: count }, (): number[] => []);
  groupOf.forEach((group, equation) => group >= 0 && members[group].push(equation));
  const [elastic, inertial] = [system.stiffness, system.mass].map((matrix) => neighbours(matrix, groupOf, count));
  return members.map((own, group) => {
    const equations = Int32Array.from([...own, ...new Set([...elastic[group], ...inertial[group]])]).sort();
    const kept = Uint8Array.from(equations, (equation) => Number(groupOf[equation] < 0));
    const boundary = indicesWhere(equations.length, (i) => elastic[group].has(equations[i]));
    const passengers = indicesWhere(equations.length, (i) => kept[i] === 1 && !elastic[group].has(equations[i]));
    if (boundary.length > MOST_BOUNDARY_EQUATIONS) {
      const message = `A substructure or subset meets the others at ${boundary.length} DOFs, and the limit is ${MOST_BOUNDARY_EQUATIONS}. Divide the part into smaller ones, or where it is thinner.`;
      throw new InputError(message, { file: setting.assembly.mesh.source });
    }
    const { cutoffFrequency } = setting;
    return {
      equations,
      job: { matrices: subPencil(system, equations, kept), boundary, passengers, cutoffFrequency, modes },
    };
  });
}

/** The result of each job. `originOf` gives the entry of `System.origins` for an equation of a job. */
export function condenseAll(
  stage: string,
  jobs: Condensation[],
  { assembly, context }: Setting,
  originOf: (job: number, equation: number) => number,
): Condensed[] {
  const report = (done: number): void => context.progress?.(stage, done / jobs.length);
  const outcomes =
    context.condenseAll?.(jobs, report) ??
    jobs.map((job, done) => {
      report(done);
      return condense(job, context);
    });
  return outcomes.map((outcome, job) => {
    if (!('singular' in outcome)) return outcome;
    const origin = originOf(job, outcome.singular);
    const where = origin >= 0 ? describeEquation(assembly, origin) : 'a motion of the joined substructures';
    throw new InputError(explainUnheld(where), { file: assembly.mesh.source });
  });
}

/** A sparse matrix on the first equations, plus dense blocks. */
export function addBlocks(size: number, sparse: SymmetricMatrix, blocks: DenseBlock[]): SymmetricMatrix {
  const rowsOf = Array.from({ length: size }, (): [DenseBlock, number][] => []);
  for (const block of blocks)
    for (let i = 0; i < block.equations.length; i++) rowsOf[block.equations[i]].push([block, i]);
  const rows = collectRows(size, size, (row, sum) => {
    if (row < sparse.size) sum.addRow(sparse, row, 1);
    for (const [{ equations, values }, i] of rowsOf[row]) {
      for (let j = 0, at = i * equations.length; j < equations.length; j++, at++)
        if (equations[j] >= row && values[at] !== 0) sum.add(equations[j], values[at]);
    }
  });
  return { size, ...rows };
}

function assemblePrimal(
  system: System,
  retained: Int32Array,
  pieces: Piece[],
  results: Condensed[],
): Pick<CondensedLevel, 'system' | 'added'> {
  const placeOf = placesOf(retained, system.origins.length);
  const origins = Array.from(retained, (equation) => system.origins[equation]);
  const blockStarts = subBlocks(system.blockStarts, retained);
  const stiffnesses: DenseBlock[] = [];
  const modal: DenseBlock[] = [];
  const masses: DenseBlock[] = [];
  pieces.forEach(({ equations, job }, group) => {
    const { stiffness, mass, eigenvalues } = results[group];
    const [boundary, passengers] = [job.boundary, job.passengers].map((list) => list.map((i) => placeOf[equations[i]]));
    const modes = Array.from(eigenvalues, () => origins.push(-1 - group) - 1);
    blockStarts.push(origins.length);
    stiffnesses.push({ equations: boundary, values: stiffness });
    modes.forEach((equation, mode) => modal.push({ equations: [equation], values: eigenvalues.slice(mode, mode + 1) }));
    masses.push({ equations: Int32Array.from([...boundary, ...passengers, ...modes]), values: mass });
  });
  return {
    system: {
      stiffness: addBlocks(origins.length, submatrix(system.stiffness, retained), [...stiffnesses, ...modal]),
      mass: addBlocks(origins.length, submatrix(system.mass, retained), masses),
      blockStarts: Int32Array.from(blockStarts),
      origins: Int32Array.from(origins),
    },
    added: { stiffness: stiffnesses, mass: masses },
  };
}

/** Constraint modes are too large to keep, so the static share of each piece is solved for again. */
function recoverer(
  retained: Int32Array,
  pieces: Int32Array[],
  modes: Pick<Condensed, 'eigenvalues' | 'shapes'>[],
): CondensedLevel['recoverIn'] {
  return (pencil, vectors, width) => {
    const motion = pencil.vectors(width);
    const { values, stride } = motion;
    retained.forEach((equation, i) =>
      values.set(vectors.subarray(i * width, (i + 1) * width), pencil.positionOf[equation] * stride),
    );
    pencil.factorDefinite();
    pencil.workspace.scoped(() => {
      const response = pencil.stiffnessTimes(motion);
      pencil.factor.solve(response);
      for (let at = 0, end = pencil.freeCount * stride; at < end; at++) values[at] = -response.values[at];
    });
    let first = retained.length;
    modes.forEach(({ eigenvalues: { length: count }, shapes }, group) => {
      const amplitudes = vectors.subarray(first * width, (first += count) * width);
      const vibration = matrixProduct(shapes, amplitudes, pieces[group].length, count, width);
      pieces[group].forEach((equation, i) => {
        for (let j = 0, to = pencil.positionOf[equation] * stride; j < width; j++)
          values[to + j] += vibration[i * width + j];
      });
    });
    return motion;
  };
}

/** Condenses each group of equations; those of group -1 are kept. `modes` takes the place of the cut-off. */
export function condenseGroups(
  stage: string,
  system: System,
  groupOf: Int32Array,
  setting: Setting,
  modes?: number,
): CondensedLevel {
  const pieces = cutPieces(system, groupOf, setting, modes);
  const jobs = pieces.map(({ job }) => job);
  const results = condenseAll(stage, jobs, setting, (job, equation) => system.origins[pieces[job].equations[equation]]);
  const retained = indicesWhere(groupOf.length, (equation) => groupOf[equation] < 0);
  const recoverIn = recoverer(
    retained,
    pieces.map(({ equations }) => equations),
    results.map(({ eigenvalues, shapes }) => ({ eigenvalues, shapes })),
  );
  return {
    ...assemblePrimal(system, retained, pieces, results),
    retained,
    recoverIn,
    recover: recovery(system, retained, recoverIn, setting.context),
  };
}

/** Apart from `condenseGroups`, so that the jobs' matrices can be freed. */
function recovery(
  system: System,
  retained: Int32Array,
  recoverIn: CondensedLevel['recoverIn'],
  context: ReductionContext,
): Level['recover'] {
  return (vectors, width) =>
    Pencil.use(system, { ...context, held: [...retained], vectorCount: 2 * width }, (pencil) =>
      pencil.byEquation(recoverIn(pencil, vectors, width)),
    );
}
