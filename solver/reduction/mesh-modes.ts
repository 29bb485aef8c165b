import type { Problem } from '../base/errors';
import { assemble } from '../fe/assembly';
import type { Mesh } from '../fe/mesh';
import { modeVectorCount, withLowestModes } from '../linalg/lowest-modes';
import { SingularMatrixError, type Pencil } from '../linalg/pencil';
import { diagonalOf } from '../linalg/sparse';
import { checkModeCount, toFrequency, usePencil } from './component';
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

interface Solution {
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

function solveShifted(pencil: Pencil, count: number): Solution {
  const typical = typicalEigenvalue(diagonalOf(pencil.matrices.stiffness), diagonalOf(pencil.matrices.mass));
  for (let attempt = 0; ; attempt++) {
    try {
      return solveAt(pencil, count, SHIFTS[attempt] * typical, typical);
    } catch (error) {
      if (!(error instanceof SingularMatrixError) || attempt === SHIFTS.length - 1) throw error;
    }
  }
}

function explainSingular(where: string): string {
  return `A motion of ${where} meets neither stiffness nor mass. Look there for a loose piece without density, or support it.`;
}

/** The lowest natural modes of a whole mesh under its own supports. */
export function meshModes(mesh: Mesh, count: number, context: MeshModesContext = {}): MeshModes {
  checkModeCount(count, mesh.source);
  context.progress?.('Assembling', 0);
  const assembly = assemble(mesh, { massMatrix: context.massMatrix });
  const use = { held: [], vectorCount: modeVectorCount(count) + count, explainSingular };
  const { eigenvalues, vectors } = usePencil(assembly, use, context, (pencil) => solveShifted(pencil, count));
  const notes = [...assembly.notes];
  if (eigenvalues.length < count) {
    notes.push({
      severity: 'note',
      file: mesh.source,
      message: `The mesh has only ${eigenvalues.length} of the ${count} modes asked for.`,
    });
  }
  return {
    mass: assembly.massProperties.mass,
    frequencies: Array.from(eigenvalues, toFrequency),
    shapes: nodeBasis(assembly, vectors, eigenvalues.length),
    notes,
  };
}
