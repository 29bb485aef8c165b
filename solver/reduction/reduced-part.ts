import type { Problem, Progress } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import type { Division } from '../fe/partition';
import type { Threads } from '../linalg/threads';
import type { InterfaceReductionName, ReductionMethod } from '../model/reduction-methods';
import type { Condensation, CondensationOutcome } from './substructures/condensation';
import type { SecondOrderFields } from './nonlinear/terms';
import type { Superelement } from './superelement';

export type { ReductionMethod };

export interface SubstructureSettings {
  division: Division;
  interfaceReduction: InterfaceReductionName;
  /** Every level keeps its modes below this frequency, in Hz. */
  cutoffFrequency: number;
  /** How many groups of substructures ML1 and ML2 form. */
  subsets?: number;
}

/** Of the model with reduced interfaces, from which the superelement is made. */
export interface SubstructureReport {
  count: number;
  /** The equations of the assembled substructures, before and after their interfaces are reduced. */
  primalSize: number;
  size: number;
  /** The lowest free-free ones, rigid-body modes included. */
  frequencies: number[];
}

export interface ReductionSettings {
  method: ReductionMethod;
  /** Node indices, in the order of the superelement's points. */
  interfaceNodes: number[];
  /** How many internal modes to keep. It takes precedence over `cutoffFrequency`. */
  modes?: number;
  /** Keeps every internal mode below this frequency, in Hz. */
  cutoffFrequency?: number;
  massMatrix: 'consistent' | 'lumped';
  /**
   * What holds the interface in the normal modes of Herting's and Hintz's constraint methods. A list gives the held
   * coordinates, 6 · point + DOF. Absent: free.
   */
  modalInterface?: 'free' | 'fixed' | number[];
  /** Absent: the part is reduced whole. */
  substructures?: SubstructureSettings;
}

export interface ReductionContext {
  progress?: Progress;
  /** Absent: everything runs on the calling thread. */
  threads?: Threads;
  /** In bytes. A part that needs more is refused before it is factored. */
  memoryLimit?: number;
  /** Gives `condense` of each job, from a cache or from other threads. Absent: they are done in turn. */
  condenseAll?: (jobs: Condensation[], report: (done: number) => void) => CondensationOutcome[];
}

/** The displacement of every mesh node for a unit value of each reduced coordinate. */
export interface ReductionBasis {
  /** The number of reduced coordinates. */
  size: number;
  /** Node n has the rows from `nodeRows[n]` to `nodeRows[n + 1]`: none, x, y, z, or those and Rx, Ry, Rz. */
  nodeRows: Int32Array;
  /** Row-major, `size` values a row. */
  values: Float64Array;
}

/** Frequencies are in Hz, ascending. */
export interface ReductionReport {
  mass: number;
  centreOfMass: Vector3;
  /** About the centre of mass, in the part's axes; 3 x 3, row-major. */
  inertia: number[];
  fixedInterfaceFrequencies: number[];
  /** Of the reduced part, rigid-body modes included. */
  freeFrequencies: number[];
  /** By what fraction each of the first `freeFrequencies` is estimated to exceed that of the full mesh. */
  freeFrequencyErrors: number[];
  substructures?: SubstructureReport;
  notes: Problem[];
}

export interface ReducedPart {
  superelement: Superelement;
  basis: ReductionBasis;
  report: ReductionReport;
  /** Of a nonlinear reduced part. */
  secondOrder?: SecondOrderFields;
}

/** One DOF (0-5) of a node for each reduced coordinate, as a view; undefined where the node lacks that DOF. */
export function basisRow(basis: ReductionBasis, node: number, dof: number): Float64Array | undefined {
  const row = basis.nodeRows[node] + dof;
  if (row >= basis.nodeRows[node + 1]) return undefined;
  return basis.values.subarray(row * basis.size, (row + 1) * basis.size);
}

/** The first `dofsPerNode` DOFs of every node, for the given reduced coordinates. */
export function nodeDisplacements(
  { size, nodeRows, values }: ReductionBasis,
  coordinates: ArrayLike<number>,
  dofsPerNode: 3 | 6 = 6,
  out: Float64Array = new Float64Array((nodeRows.length - 1) * dofsPerNode),
): Float64Array {
  for (let node = 0; node + 1 < nodeRows.length; node++) {
    for (let dof = 0; dof < dofsPerNode; dof++) {
      const row = nodeRows[node] + dof;
      let sum = 0;
      if (row < nodeRows[node + 1]) for (let k = 0; k < size; k++) sum += values[row * size + k] * coordinates[k];
      out[node * dofsPerNode + dof] = sum;
    }
  }
  return out;
}
