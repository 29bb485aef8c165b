import { InputError, type Problem } from '../base/errors';
import type { Assembly } from '../fe/assembly';
import { describeEquation } from '../fe/equations';
import { MemoryLimitError, Pencil, SingularMatrixError } from '../linalg/pencil';
import type { Tall } from '../linalg/tall';
import type { ReductionContext, ReductionSettings } from './reduced-part';

/** The most modes of one part. The dense problems grow with the cube of this. */
export const MOST_MODES = 1000;

/** An assembled part whose pencil holds the interface equations. */
export interface Component {
  assembly: Assembly;
  pencil: Pencil;
  /** x, y, z of each interface point. */
  points: Float64Array;
}

/** What a method makes of a component, in the coordinates of `Superelement`. */
export interface Projection {
  size: number;
  stiffness: Float64Array;
  mass: Float64Array;
  /** By position in the pencil. */
  basis: Tall;
  fixedInterfaceFrequencies: number[];
  freeFrequencies: number[];
  freeFrequencyErrors: number[];
  notes: Problem[];
}

export interface Method {
  /** The most vectors that it holds at one time. */
  vectorCount(interfaceSize: number, settings: ReductionSettings): number;
  /** Gives what `finish` makes of the projection, whose basis lasts only for that call. */
  reduce<T>(component: Component, settings: ReductionSettings, finish: (projection: Projection) => T): T;
}

export interface PencilUse {
  held: number[];
  vectorCount: number;
  /** Words a singular matrix, given the node and DOF. */
  explainSingular(where: string): string;
}

export function toFrequency(eigenvalue: number): number {
  return Math.sqrt(Math.max(0, eigenvalue)) / (2 * Math.PI);
}

export function checkModeCount(count: number, file: string): void {
  if (Number.isInteger(count) && count >= 0 && count <= MOST_MODES) return;
  throw new InputError(`The number of modes must be a whole number up to ${MOST_MODES}, not ${count}.`, { file });
}

function describeBytes(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

/** Lends the ordered matrices of an assembly to `work`, and words their failures in terms of the mesh. */
export function usePencil<T>(
  assembly: Assembly,
  use: PencilUse,
  context: ReductionContext,
  work: (pencil: Pencil) => T,
): T {
  const file = assembly.mesh.source;
  try {
    return Pencil.use(assembly, { ...context, held: use.held, vectorCount: use.vectorCount }, work);
  } catch (error) {
    if (error instanceof SingularMatrixError)
      throw new InputError(use.explainSingular(describeEquation(assembly, error.equation)), { file });
    if (!(error instanceof MemoryLimitError)) throw error;
    throw new InputError(
      `Solving the ${assembly.size} equations of this part needs ${describeBytes(error.neededBytes)} of memory, and ` +
        `${describeBytes(error.limitBytes)} is available. Use a coarser mesh, fewer modes or a larger machine.`,
      { file },
    );
  }
}
