import type { SystemPattern } from '../../linalg/system-pattern';
import { RECORDS, type Runtime } from '../kernels/runtime';
import type { Coordinates, Freedom } from './coordinates';
import type { Frame } from './frame';

const squares = new Map<number, Float64Array>();
let halfway = new Float64Array(0);

/** A zeroed square matrix that is valid until the next call for that size. */
export function scratchMatrix(size: number): Float64Array {
  let matrix = squares.get(size);
  if (!matrix) squares.set(size, (matrix = new Float64Array(size * size)));
  return matrix.fill(0);
}

/** Joins an element's own DOFs to the system: six for each of its frames, in global axes, then one for each freedom. */
export class Stencil {
  readonly size: number;
  /** For each system column that it touches: the coordinate, and the first of the element's DOFs that it moves. */
  private coordinates: number[] = [];
  private dofs = new Int32Array(0);
  /** Where that column starts in its frame's Jacobian; -1 if it moves one DOF only, by `factors`. */
  private offsets = new Int32Array(0);
  private factors = new Float64Array(0);
  private slots = new Int32Array(0);
  private isDirect = true;

  constructor(
    readonly frames: readonly Frame[],
    readonly freedoms: readonly Freedom[] = [],
  ) {
    this.size = 6 * frames.length + freedoms.length;
  }

  /** Lists its coordinates, once the frames know theirs. Those that are always fixed need no matrix entries. */
  connect({ info }: Coordinates): number[] {
    const ofFrames = this.frames.flatMap(({ columns, jacobian }, index) =>
      columns.map((coordinate, k) => ({
        coordinate,
        dof: 6 * index + (jacobian ? 0 : k),
        offset: jacobian ? 6 * k : -1,
        factor: 1,
      })),
    );
    const first = 6 * this.frames.length;
    const ofFreedoms = this.freedoms.map(({ coordinate, factor }, k) => ({
      coordinate,
      dof: first + k,
      offset: -1,
      factor,
    }));
    const columns = [...ofFrames, ...ofFreedoms].filter(({ coordinate }) => info[coordinate].support !== 'fixed');
    this.coordinates = columns.map(({ coordinate }) => coordinate);
    this.dofs = Int32Array.from(columns, ({ dof }) => dof);
    this.offsets = Int32Array.from(columns, ({ offset }) => offset);
    this.factors = Float64Array.from(columns, ({ factor }) => factor);
    this.isDirect = columns.every(({ offset, factor }) => offset < 0 && factor === 1);
    if (halfway.length < this.size * columns.length) halfway = new Float64Array(this.size * columns.length);
    return [...new Set(this.coordinates)];
  }

  locate(pattern: SystemPattern): void {
    const { coordinates } = this;
    this.slots = new Int32Array(coordinates.length ** 2);
    let at = 0;
    for (const row of coordinates) for (const column of coordinates) this.slots[at++] = pattern.slot(row, column);
  }

  get columnCount(): number {
    return this.dofs.length;
  }

  /** The address at which the kernels know it. Its freedoms must not be geared. */
  record(runtime: Runtime): number {
    const { dofs, frames } = this;
    const jacobians = this.offsets.map((offset, column) =>
      offset < 0 ? 0 : (frames[dofs[column] / 6].jacobian as Float64Array).byteOffset + 8 * offset,
    );
    return runtime.record(RECORDS.Columns, {
      dofs: runtime.list(dofs),
      jacobians: runtime.list(jacobians),
      slots: runtime.list(this.slots),
    });
  }

  addResidual(vector: Float64Array): void {
    let at = 0;
    for (const { force, moment } of this.frames) {
      for (let k = 0; k < 3; k++) {
        force[k] += vector[at + k];
        moment[k] += vector[at + 3 + k];
      }
      at += 6;
    }
    for (const freedom of this.freedoms) freedom.load += vector[at++];
  }

  /** The rate of one of the element's DOFs per unit rate of a column. */
  private project(column: number, from: Float64Array, start: number, stride: number): number {
    const dof = this.dofs[column];
    const offset = this.offsets[column];
    const at = start + dof * stride;
    if (offset < 0) return this.factors[column] * from[at];
    const jacobian = this.frames[dof / 6].jacobian as Float64Array;
    let sum = 0;
    for (let k = 0; k < 6; k++) sum += jacobian[offset + k] * from[at + k * stride];
    return sum;
  }

  /** values += Jᵀ · matrix · J. */
  addMatrix(values: Float64Array, matrix: Float64Array): void {
    const { size, dofs, slots } = this;
    const m = dofs.length;
    if (this.isDirect) {
      for (let i = 0, at = 0; i < m; i++) {
        const row = dofs[i] * size;
        for (let j = 0; j < m; j++) values[slots[at++]] += matrix[row + dofs[j]];
      }
      return;
    }
    for (let i = 0; i < size; i++)
      for (let j = 0; j < m; j++) halfway[i * m + j] = this.project(j, matrix, i * size, 1);
    for (let i = 0, at = 0; i < m; i++)
      for (let j = 0; j < m; j++) values[slots[at++]] += this.project(i, halfway, j, m);
  }

  /** vector += Jᵀ · local. */
  addToVector(vector: Float64Array, local: Float64Array): void {
    for (let j = 0; j < this.dofs.length; j++) vector[this.coordinates[j]] += this.project(j, local, 0, 1);
  }

  /** local = J · vector. */
  gather(local: Float64Array, vector: Float64Array): void {
    local.fill(0);
    for (let j = 0; j < this.dofs.length; j++) {
      const dof = this.dofs[j];
      const offset = this.offsets[j];
      const value = vector[this.coordinates[j]];
      if (offset < 0) local[dof] += this.factors[j] * value;
      else
        for (let k = 0; k < 6; k++)
          local[dof + k] += (this.frames[dof / 6].jacobian as Float64Array)[offset + k] * value;
    }
  }

  /** The largest diagonal entry among its columns, in units of energy. */
  largestDiagonal(values: Float64Array, pattern: SystemPattern, weights: Float64Array): number {
    let largest = 0;
    for (const c of this.coordinates)
      largest = Math.max(largest, Math.abs(values[pattern.diagonal[c]]) / weights[c] ** 2);
    return largest;
  }
}
