// One Craig-Bampton step on one piece of a system.

import { modeVectorCount, withLowestModes, type Modes } from '../../linalg/lowest-modes';
import { Pencil, SingularMatrixError } from '../../linalg/pencil';
import { symmetricPart } from '../../linalg/small-matrix';
import { countBelowCutoff, toEigenvalue } from '../component';
import { solveConstraintModes } from '../constraint-modes';
import type { ReductionContext } from '../reduced-part';
import type { Condensation, CondensationOutcome, Condensed } from './condensation';

/** Until a Sturm count tells better. */
const LIKELY_MODES = 100;
/** Below zero, as a share of the cut-off's eigenvalue. */
const FLOATING_SHIFT = 0.01;

function project(pencil: Pencil, { matrices, boundary, passengers }: Condensation, modes: Modes): Condensed {
  const [boundarySize, modeCount] = [boundary.length, modes.eigenvalues.length];
  const width = boundarySize + modeCount;
  const basis = pencil.vectors(width + 3).columns(0, width);
  const assembly = { stiffness: matrices.stiffness, interfaceEquations: boundary };
  const stiffness = solveConstraintModes({ assembly, pencil }, basis.columns(0, boundarySize));
  if (modeCount > 0) basis.columns(boundarySize, modeCount).copyFrom(modes.shapes);
  const loads = pencil.massTimes(basis);
  const own = symmetricPart(basis.gram(loads), width);
  const size = width + passengers.length;
  const mass = new Float64Array(size * size);
  const place = (column: number): number => (column < boundarySize ? column : column + passengers.length);
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < width; j++) mass[place(i) * size + place(j)] = own[i * width + j];
    for (let k = 0; k < passengers.length; k++) {
      const coupling = loads.values[pencil.positionOf[passengers[k]] * loads.stride + i];
      mass[place(i) * size + boundarySize + k] = mass[(boundarySize + k) * size + place(i)] = coupling;
    }
  }
  return { stiffness, mass, eigenvalues: modes.eigenvalues, shapes: pencil.byEquation(modes.shapes) };
}

function solve(pencil: Pencil, job: Condensation): Condensed {
  const count = job.modes ?? countBelowCutoff(pencil, job.cutoffFrequency);
  const countedBelow = job.modes === undefined ? toEigenvalue(job.cutoffFrequency) : undefined;
  if (!job.floating)
    return withLowestModes(pencil, { count, shift: 0, countedBelow }, (modes) => project(pencil, job, modes));
  // The stiffness of a piece with one boundary node is all round-off, so it cannot give the size of the shift.
  const shift = -FLOATING_SHIFT * toEigenvalue(job.cutoffFrequency);
  return withLowestModes(pencil, { count, shift, countedBelow }, ({ eigenvalues, shapes }) => ({
    stiffness: new Float64Array(0),
    mass: new Float64Array(0),
    eigenvalues,
    shapes: pencil.byEquation(shapes),
  }));
}

export function condense(job: Condensation, { threads, memoryLimit }: ReductionContext): CondensationOutcome {
  const { matrices, boundary, passengers, modes = LIKELY_MODES } = job;
  const vectorCount = modeVectorCount(modes) + 2 * (boundary.length + modes);
  const options = { held: [...boundary, ...passengers], vectorCount, threads, memoryLimit };
  try {
    return Pencil.use(matrices, options, (pencil) => solve(pencil, job));
  } catch (error) {
    if (error instanceof SingularMatrixError) return { singular: error.equation };
    throw error;
  }
}
