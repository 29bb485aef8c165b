// Substructures joined to a frame by localised Lagrange multipliers: Park, Felippa and Ohayon (2009), equation (32),
//   K u + B λ = f,   Bᵀ u = L u_f,   -Lᵀ λ = f_f.

import { combined, innerProducts, oneColumn, type Columns } from '../../linalg/columns';
import type { PencilMatrices } from '../../linalg/pencil';
import { findRange, nullVectors, rangeInverse } from '../../linalg/pivoted';
import { matrixProduct, tabulate } from '../../linalg/small-matrix';
import type { NullSpace } from './null-space';

/** A free motion of the pieces that opens the cuts by less than the root of this share of itself keeps them closed. */
const CLOSED = 1e-12;

export interface Piece extends PencilMatrices {
  /** A guess at its free motions. */
  rigid: Columns;
}

/** The equations of the pieces are numbered on, one piece after another. */
export interface Localised {
  pieces: Piece[];
  /** For each multiplier, its equation (B) and its DOF of the frame (L); -1 is a support. */
  equations: Int32Array;
  frameDofs: Int32Array;
  frameSize: number;
  /** For each multiplier, 1 for a force and a length for a moment, so that least squares do not depend on the units. */
  arms: Float64Array;
}

export function pieceStarts(pieces: Piece[]): number[] {
  const starts = [0];
  for (const { stiffness } of pieces) starts.push(starts[starts.length - 1] + stiffness.size);
  return starts;
}

/** The principal equations (35): the balance of every piece and of the frame. They hold no stiffness. */
export class PrincipalEquations {
  /** The free motions of the joined structure, on the equations of the pieces. */
  readonly freeMotions: Columns;
  private readonly starts: number[];
  /** Where the rigid amplitudes α of each piece start. */
  private readonly firstAmplitudes = [0];
  private readonly multiplicities: Float64Array;
  private readonly size: number;
  private readonly coarseInverse: Float64Array;

  constructor(
    private readonly structure: Localised,
    private readonly nullSpaces: NullSpace[],
  ) {
    this.starts = pieceStarts(structure.pieces);
    nullSpaces.forEach(({ basis }, piece) => this.firstAmplitudes.push(this.firstAmplitudes[piece] + basis.count));
    const size = (this.size = this.firstAmplitudes[nullSpaces.length]);
    this.multiplicities = this.sumOnFrame(new Float64Array(structure.equations.length).fill(1));
    const coarse = new Float64Array(size * size);
    const scales = new Float64Array(size);
    for (let k = 0; k < size; k++) {
      const motion = this.gather(this.rigidMotion(tabulate(size, 1, (i) => Number(i === k))));
      scales[k] = motion.reduce((sum, value, i) => sum + (value * structure.arms[i]) ** 2, 0);
      coarse.set(this.resultants(this.scatter(this.toFrameBalanced(motion))), k * size);
    }
    const range = findRange(coarse, size, { scales, least: CLOSED });
    this.coarseInverse = rangeInverse(range);
    const free = [...scales.keys()].filter((k) => !range.chosen.includes(k));
    const amplitudes = nullVectors(coarse, range, free);
    const motions = free.map((_, k) => this.rigidMotion(tabulate(size, 1, (i) => amplitudes[i * free.length + k])));
    const rows = this.starts[nullSpaces.length];
    this.freeMotions = { rows, count: free.length, values: tabulate(rows, free.length, (i, k) => motions[k][i]) };
  }

  /** Bᵀ u. */
  gather(motion: Float64Array): Float64Array {
    return Float64Array.from(this.structure.equations, (equation) => motion[equation]);
  }

  /** B λ. */
  scatter(multipliers: Float64Array): Float64Array {
    const loads = new Float64Array(this.starts[this.starts.length - 1]);
    this.structure.equations.forEach((equation, i) => (loads[equation] = multipliers[i]));
    return loads;
  }

  /** The mean of the pieces' values at each DOF of the frame. */
  private meanOnFrame(values: Float64Array): Float64Array {
    return this.sumOnFrame(values).map((sum, dof) => sum / this.multiplicities[dof]);
  }

  /** λP of (36): the least multipliers that balance the loads on the pieces and on the frame. */
  principalSolution(loads: Float64Array, frameLoads: Float64Array): Float64Array {
    const shares = Float64Array.from(this.structure.frameDofs, (dof) =>
      dof < 0 ? 0 : -frameLoads[dof] / this.multiplicities[dof],
    );
    const onPieces = this.scatter(shares);
    const rest = this.balancing(loads.map((load, i) => load - onPieces[i]));
    return shares.map((share, i) => share + rest[i]);
  }

  /** Takes gaps to multipliers in the null space Zλ of (36), which balance each other. It is symmetric. */
  toSelfStress(gaps: Float64Array): Float64Array {
    const multipliers = this.toFrameBalanced(gaps);
    const excess = this.balancing(this.scatter(multipliers));
    return multipliers.map((value, i) => value - excess[i]);
  }

  /** The third step, (40): adds the rigid motions that best close the cuts. */
  closed(deformation: Float64Array): Float64Array {
    const misfit = this.resultants(this.scatter(this.toFrameBalanced(this.gather(deformation))));
    const rigid = this.rigidMotion(matrixProduct(this.coarseInverse, misfit, this.size, this.size, 1));
    return deformation.map((value, i) => value - rigid[i]);
  }

  /** The least multipliers that leave the frame in balance and have the resultants of the loads. */
  private balancing(loads: Float64Array): Float64Array {
    const amplitudes = matrixProduct(this.coarseInverse, this.resultants(loads), this.size, this.size, 1);
    return this.toFrameBalanced(this.gather(this.rigidMotion(amplitudes)));
  }

  private toFrameBalanced(values: Float64Array): Float64Array {
    const { frameDofs, arms } = this.structure;
    const means = this.meanOnFrame(values);
    return values.map((value, i) => arms[i] ** 2 * (frameDofs[i] < 0 ? value : value - means[frameDofs[i]]));
  }

  /** Lᵀ λ. */
  private sumOnFrame(values: Float64Array): Float64Array {
    const sums = new Float64Array(this.structure.frameSize);
    this.structure.frameDofs.forEach((dof, i) => dof >= 0 && (sums[dof] += values[i]));
    return sums;
  }

  /** R α. */
  private rigidMotion(amplitudes: Float64Array): Float64Array {
    const motion = new Float64Array(this.starts[this.starts.length - 1]);
    this.nullSpaces.forEach(({ basis }, piece) => {
      const own = amplitudes.subarray(this.firstAmplitudes[piece], this.firstAmplitudes[piece + 1]);
      if (own.some((value) => value !== 0)) motion.set(combined(basis, own, 1).values, this.starts[piece]);
    });
    return motion;
  }

  /** Rᵀ f. */
  private resultants(loads: Float64Array): Float64Array {
    const resultants = new Float64Array(this.size);
    this.nullSpaces.forEach(({ basis }, piece) => {
      const own = oneColumn(loads.subarray(this.starts[piece], this.starts[piece + 1]));
      resultants.set(innerProducts(own, basis), this.firstAmplitudes[piece]);
    });
    return resultants;
  }
}
