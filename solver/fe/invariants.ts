// Each invariant is a block of Fᵀ W F. A row of F is a vector field at one point: its x for every column of the basis,
// then its y, then its z. W holds the masses that join the points. Half of W is used, and the transpose added at the end.

import { tabulate } from '../linalg/small-matrix';
import type { SparseRows } from '../linalg/sparse';
import { RowList } from '../linalg/sparse-rows';
import { sparseProduct } from '../linalg/stored-matrix';
import type { Assembly } from './assembly';
import { elementDofs } from './elements';
import { DofRows, type EquationVectors } from './equations';
import type { MassModel } from './mass-model';

/** Bounds the memory for fields that are not the translations of the nodes. */
const POINTS_AT_A_TIME = 4096;

/** Adds a multiple of one component of a motion, along or about an axis, to the open row. */
type AddMotion = (rows: DofRows, axis: number, factor: number) => void;

class InvariantSum {
  /** Between the x, y and z of a row of F. */
  private readonly stride: number;
  private readonly half: Float64Array;
  private fields: DofRows;
  private weights = new RowList();

  constructor(
    private readonly assembly: Assembly,
    private readonly basis: EquationVectors,
  ) {
    this.stride = basis.vectors.paddedWidth;
    this.half = new Float64Array((3 * this.stride) ** 2);
    this.fields = new DofRows(assembly, basis);
  }

  addTranslatingNodes(): void {
    const fields = new DofRows(this.assembly, this.basis);
    for (let row = 0; row < 3 * this.assembly.mesh.nodeIds.length; row++) fields.add(2 * row - (row % 3)).endRow();
    this.addProduct(fields, halfMasses(this.assembly.massModel));
  }

  addTranslating(motion: AddMotion, mass: number): void {
    for (let axis = 0; axis < 3; axis++) {
      motion(this.fields, axis, 1);
      this.fields.endRow();
    }
    this.weights.add(this.weights.count, mass / 2);
    this.weights.endRow();
  }

  /** Material with second moment S that turns by θ contributes Σ Skl (θ × ek)(θ × el)ᵀ. */
  addTurning(rotation: AddMotion, secondMoment: ArrayLike<number>): void {
    const { fields, weights } = this;
    const first = weights.count;
    for (let k = 0; k < 3; k++) {
      for (let axis = 0; axis < 3; axis++) {
        if (axis !== k) rotation(fields, 3 - k - axis, axis === (k + 1) % 3 ? 1 : -1);
        fields.endRow();
        weights.add(first + axis, secondMoment[3 * k + axis] / 2);
      }
      weights.endRow();
    }
    if (weights.count >= POINTS_AT_A_TIME) this.flush();
  }

  total(): Float64Array {
    this.flush();
    const { half, stride } = this;
    const { width } = this.basis.vectors;
    return tabulate(9 * width, width, (stacked, j) => {
      const ab = Math.floor(stacked / width);
      const row = Math.floor(ab / 3) * stride + (stacked % width);
      const column = (ab % 3) * stride + j;
      return half[3 * stride * row + column] + half[3 * stride * column + row];
    });
  }

  private flush(): void {
    if (this.fields.count > 0) this.addProduct(this.fields, this.weights.toRows());
    this.fields = new DofRows(this.assembly, this.basis);
    this.weights = new RowList();
  }

  private addProduct(rows: DofRows, weights: SparseRows): void {
    const product = this.basis.vectors.workspace.scoped(() => {
      const fields = rows.evaluate().joinRows(3);
      return fields.gram(sparseProduct(weights, fields));
    });
    for (let k = 0; k < product.length; k++) this.half[k] += product[k];
  }
}

/** The upper triangle of the node-by-node mass, with half of its diagonal. */
function halfMasses({ pattern, scalars }: MassModel): SparseRows {
  const masses = new RowList();
  for (let row = 0; row + 1 < pattern.rowStarts.length; row += 2) {
    for (let block = pattern.rowStarts[row]; block < pattern.rowStarts[row + 1]; block++)
      masses.add(pattern.columns[block] >> 1, pattern.columns[block] === row ? scalars[block] / 2 : scalars[block]);
    masses.endRow();
  }
  return masses.toRows();
}

/** The nine matrices ∫ρ Φaᵀ Φb dV of some vectors, laid out as in `Superelement`. */
export function inertiaInvariants(assembly: Assembly, basis: EquationVectors): Float64Array {
  const sum = new InvariantSum(assembly, basis);
  sum.addTranslatingNodes();
  for (const [node, secondMoment] of assembly.massModel.secondMoments)
    sum.addTurning((rows, axis, factor) => rows.add(6 * node + 3 + axis, factor), secondMoment);
  for (const { element, points } of assembly.massModel.carriers) {
    const dofs = elementDofs(element);
    for (const { mass, secondMoment, motion } of points) {
      const addMotion: AddMotion = (rows, row, factor) =>
        dofs.forEach((dof, k) => rows.add(dof, factor * motion[row * dofs.length + k]));
      sum.addTranslating(addMotion, mass);
      sum.addTurning((rows, axis, factor) => addMotion(rows, 3 + axis, factor), secondMoment);
    }
  }
  return sum.total();
}
