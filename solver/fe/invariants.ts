import { accumulators } from '../linalg/arrays';
import { gram } from '../linalg/tall';
import type { Assembly } from './assembly';
import { multiply } from './dense';
import { elementDofs } from './elements';
import { expandDof } from './equations';
import type { MassModel } from './mass-model';

/** Few enough for a panel to stay in the cache. */
const PANEL_ROWS = 1024;

/** The sum of products leftᵀ · right of pairs of rows, which are multiplied a panel at a time. */
class ProductSum {
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly sum: Float64Array;
  private used = 0;

  constructor(private readonly width: number) {
    this.left = new Float64Array(PANEL_ROWS * width);
    this.right = accumulators(PANEL_ROWS * width);
    this.sum = new Float64Array(width * width);
  }

  /** Starts a pair with the given row of `rows` on the left, and zero on the right. */
  startPair(rows: Float64Array, row: number): void {
    const { width } = this;
    if (this.used === this.left.length) this.flush();
    this.left.set(rows.subarray(row * width, (row + 1) * width), this.used);
    this.used += width;
  }

  addToRight(rows: Float64Array, row: number, factor: number): void {
    const { right, width } = this;
    const to = this.used - width;
    const from = row * width;
    for (let j = 0; j < width; j++) right[to + j] += factor * rows[from + j];
  }

  flush(): Float64Array {
    const { left, right, used, width, sum } = this;
    const product = gram(left.subarray(0, used), width, right.subarray(0, used), width);
    for (let k = 0; k < product.length; k++) sum[k] += product[k];
    right.fill(0, 0, used);
    this.used = 0;
    return sum;
  }
}

// Each row below is a vector field at one point: its x for every column of the basis, then its y, then its z.
// Half of every product is summed, and the transpose is added at the end.

/** Material with second moment S that turns by θ contributes Σ Skl (θ × ek)(θ × el)ᵀ. */
function addTurning(
  sum: ProductSum,
  rotation: Float64Array,
  secondMoment: ArrayLike<number>,
  swept: Float64Array,
): void {
  const width = rotation.length / 3;
  for (let k = 0; k < 3; k++) {
    const [i, j] = [(k + 1) % 3, (k + 2) % 3];
    for (let column = 0; column < width; column++) {
      swept[(3 * k + i) * width + column] = rotation[j * width + column];
      swept[(3 * k + j) * width + column] = -rotation[i * width + column];
    }
  }
  for (let k = 0; k < 3; k++) {
    if (secondMoment[3 * k] === 0 && secondMoment[3 * k + 1] === 0 && secondMoment[3 * k + 2] === 0) continue;
    sum.startPair(swept, k);
    for (let l = 0; l < 3; l++) sum.addToRight(swept, l, secondMoment[3 * k + l] / 2);
  }
}

function addNode(sum: ProductSum, { pattern, scalars }: MassModel, translations: Float64Array, node: number): void {
  sum.startPair(translations, node);
  for (let block = pattern.rowStarts[2 * node]; block < pattern.rowStarts[2 * node + 1]; block++) {
    const other = pattern.columns[block] >> 1;
    if (scalars[block] !== 0) sum.addToRight(translations, other, other === node ? scalars[block] / 2 : scalars[block]);
  }
}

function addTranslating(sum: ProductSum, assembly: Assembly, basis: Float64Array, width: number): void {
  const nodeCount = assembly.mesh.nodeIds.length;
  const translations = accumulators(3 * nodeCount * width);
  for (let row = 0; row < 3 * nodeCount; row++)
    expandDof(assembly, basis, width, 2 * row - (row % 3), translations, row * width);
  for (let node = 0; node < nodeCount; node++) addNode(sum, assembly.massModel, translations, node);
}

/**
 * The nine matrices ∫ρ Φaᵀ Φb dV of `width` vectors on the equations, which are row-major. They are laid out as in
 * `Superelement`.
 */
export function inertiaInvariants(assembly: Assembly, basis: Float64Array, width: number): Float64Array {
  const sum = new ProductSum(3 * width);
  addTranslating(sum, assembly, basis, width);
  const swept = new Float64Array(9 * width);
  const rotation = new Float64Array(3 * width);
  for (const [node, secondMoment] of assembly.massModel.secondMoments) {
    rotation.fill(0);
    for (let k = 0; k < 3; k++) expandDof(assembly, basis, width, 6 * node + 3 + k, rotation, k * width);
    addTurning(sum, rotation, secondMoment, swept);
  }
  for (const { element, points } of assembly.massModel.carriers) {
    const dofs = elementDofs(element);
    const own = new Float64Array(dofs.length * width);
    dofs.forEach((dof, k) => expandDof(assembly, basis, width, dof, own, k * width));
    for (const { mass, secondMoment, motion } of points) {
      const moved = multiply(motion, own, dofs.length);
      sum.startPair(moved, 0);
      sum.addToRight(moved, 0, mass / 2);
      addTurning(sum, moved.subarray(3 * width), secondMoment, swept);
    }
  }
  const half = sum.flush();
  return new Float64Array(9 * width * width).map((_, k) => {
    const ab = Math.floor(k / (width * width));
    const row = Math.floor(ab / 3) * width + (Math.floor(k / width) % width);
    const column = (ab % 3) * width + (k % width);
    return half[3 * width * row + column] + half[3 * width * column + row];
  });
}
