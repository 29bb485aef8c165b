import { InputError, type Problem } from '../base/errors';
import { assemble, type Assembly } from '../fe/assembly';
import { withVectors } from '../fe/equations';
import type { Mesh } from '../fe/mesh';
import { modeVectorCount, withLowestModes } from '../linalg/lowest-modes';
import { SingularMatrixError, type Pencil } from '../linalg/pencil';
import { diagonalOf } from '../linalg/sparse';
import { checkModeCount, roundOffWarnings, toFrequency, usePencil } from './component';
import { typicalEigenvalue } from './free-modes';
import { nodeBasis } from './node-basis';
import type { ReductionBasis, ReductionContext, ReductionSettings } from './reduced-part';

/**
 * How far below zero the matrices are shifted so that a free mesh can be factored, over a typical eigenvalue of one DOF.
 * The smallest converges best; the others serve where very stiff elements drown it in round-off.
 */
const SHIFTS = [1e-10, 1e-7, 1e-4];
/** Eigenvalues this many times the lowest, both taken from the shift, have lost half their digits. */
const WIDEST_RANGE = 1e8;

/** An eigenvalue below this many times its round-off cannot be told from zero. */
const ZERO_ROUND_OFFS = 3;

export interface MeshModes {
  mass: number;
  /** In Hz, ascending, rigid-body modes included. */
  frequencies: number[];
  /** One coordinate for each frequency, at unit modal mass. */
  shapes: ReductionBasis;
  notes: Problem[];
}

export interface MeshModesContext extends ReductionContext {
  /** Default: consistent. */
  massMatrix?: ReductionSettings['massMatrix'];
}

export interface Solution {
  eigenvalues: Float64Array;
  /** By equation, row-major. */
  vectors: Float64Array;
}

/** The modes found at a shift, or at a larger one if they span too wide a range for it. */
function solveAt(pencil: Pencil, count: number, shift: number, typical: number): Solution {
  const solve = (at: number): Solution =>
    withLowestModes(pencil, { count, shift: -at }, ({ eigenvalues, shapes }) => ({
      eigenvalues,
      vectors: pencil.byEquation(shapes),
    }));
  const solution = solve(shift);
  const { eigenvalues } = solution;
  const found = eigenvalues.length;
  if (found === 0) return solution;
  const highest =
    found < Math.min(count, pencil.freeCount) ? Math.max(typical, eigenvalues[found - 1]) : eigenvalues[found - 1];
  return highest > WIDEST_RANGE * (eigenvalues[0] + shift) ? solve(highest / Math.sqrt(WIDEST_RANGE)) : solution;
}

/** The lowest modes of a pencil that may move freely. */
export function solveShifted(pencil: Pencil, count: number): Solution {
  const typical = typicalEigenvalue(diagonalOf(pencil.matrices.stiffness), diagonalOf(pencil.matrices.mass));
  for (let attempt = 0; ; attempt++) {
    try {
      return solveAt(pencil, count, SHIFTS[attempt] * typical, typical);
    } catch (error) {
      if (!(error instanceof SingularMatrixError) || attempt === SHIFTS.length - 1) throw error;
    }
  }
}

/** Compares each eigenvalue with how far the last digits of the stiffness matrix can move it. */
function checkRoundOff({ mesh, stiffness }: Assembly, { eigenvalues, vectors }: Solution): Problem[] {
  const count = eigenvalues.length;
  const errors = new Float64Array(count);
  diagonalOf(stiffness).forEach((diagonal, i) => {
    for (let mode = 0; mode < count; mode++) errors[mode] += Number.EPSILON * diagonal * vectors[i * count + mode] ** 2;
  });
  const elastic = [...errors.keys()].filter(
    (mode) => errors[mode] > 0 && eigenvalues[mode] > ZERO_ROUND_OFFS * errors[mode],
  );
  const notes = roundOffWarnings(Math.max(0, ...elastic.map((mode) => errors[mode] / eigenvalues[mode])));
  const zeroCount = count - elastic.length;
  if (zeroCount > (mesh.supports.length === 0 ? 6 : 0)) {
    const message =
      `Round-off cannot tell ${zeroCount} of the frequencies from zero. That is right for motions that the supports ` +
      'and hinges leave free; any others are unreliable.';
    notes.push({ severity: 'warning', message });
  }
  return notes;
}

export function explainMasslessMotion(where: string): string {
  return (
    `A motion of ${where} meets neither stiffness nor mass. Look there for a loose piece without density, or for ` +
    'elements so stiff that round-off hides the others.'
  );
}

/** The lowest natural modes of a whole mesh under its own supports. */
export function meshModes(mesh: Mesh, count: number, context: MeshModesContext = {}): MeshModes {
  checkModeCount(count, mesh.source);
  context.progress?.('Assembling', 0);
  const assembly = assemble(mesh, { massMatrix: context.massMatrix });
  if (assembly.mass.values.every((value) => value === 0)) {
    throw new InputError(
      'Nothing in the mesh that can move has mass, so it has no modes. Give its materials a density.',
      { file: mesh.source },
    );
  }
  const use = { vectorCount: modeVectorCount(count) + count, explainSingular: explainMasslessMotion };
  const { eigenvalues, vectors } = usePencil(assembly, use, context, (pencil) => solveShifted(pencil, count));
  const notes = [...assembly.notes, ...checkRoundOff(assembly, { eigenvalues, vectors })];
  if (eigenvalues.length < count) {
    notes.push({
      severity: 'note',
      message: `The mesh has only ${eigenvalues.length} of the ${count} modes asked for.`,
    });
  }
  return {
    mass: assembly.massProperties.mass,
    frequencies: Array.from(eigenvalues, toFrequency),
    shapes: withVectors(vectors, eigenvalues.length, (shapes) => nodeBasis(assembly, shapes)),
    notes: notes.map((note) => ({ file: mesh.source, ...note })),
  };
}
