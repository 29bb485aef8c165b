import { factorGram } from '../../linalg/small-matrix';
import type { Continuum, ContinuumPoint } from './continuum-points';
import type { ElasticLaw } from './law';

/*
 * Green-Lagrange strain and a Saint Venant-Kirchhoff material in one, two or three dimensions (Wevers, 2024, 4.2).
 * The strains are kept multiplied by the square root of volume times elasticity, so the energy is half their square.
 * Incompatible modes enhance the Green-Lagrange strain itself (Klinkel and Wagner, "A geometrical non-linear brick
 * element based on the EAS-method", 1997). Condensing them is then a constant projection, whatever the rotation.
 */

/** The two axes of each strain, by dimension. */
const FIRST = [[], [0], [0, 1, 0], [0, 1, 2, 0, 1, 2]];
const SECOND = [[], [0], [0, 1, 1], [0, 1, 2, 1, 2, 0]];

const MOST_STRAINS = 27 * 6;
const plain = new Float64Array(6);
const projected = new Float64Array(MOST_STRAINS);
/** The change of every strain for one DOF, then for the next. */
const rates = new Float64Array(60 * MOST_STRAINS);

function dotRows(a: Float64Array, from: number, b: Float64Array, start: number, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[from + i] * b[start + i];
  return sum;
}

export class TotalLagrangian implements ElasticLaw {
  readonly dofsPerNode = 3;
  readonly strainCount: number;
  private readonly points: ContinuumPoint[];
  private readonly dimension: number;
  private readonly components: number;
  /** The upper Cholesky factor of the elasticity. */
  private readonly root: Float64Array;
  /** An orthonormal basis of the incompatible modes' strains. */
  private readonly enhanced: Float64Array[] = [];
  /** At each point, what its axes have become: the columns of the deformation gradient. */
  private readonly tangents: Float64Array;
  /** At each point, the volume times the second Piola-Kirchhoff stress, as a square matrix. */
  private readonly stresses: Float64Array;

  constructor(
    { points, elasticity }: Continuum,
    private readonly nodeCount: number,
  ) {
    const dimension = (this.dimension = points[0].axes.length);
    this.points = points;
    this.components = FIRST[dimension].length;
    this.strainCount = this.components * points.length;
    this.root = factorGram(elasticity, this.components, () => 0).upper;
    this.tangents = Float64Array.from(points.flatMap(({ axes }) => axes.flat()));
    this.stresses = new Float64Array(points.length * dimension * dimension);
    for (let mode = nodeCount; mode * dimension < points[0].gradients.length; mode++)
      for (let axis = 0; axis < dimension; axis++) this.addEnhancement(mode, axis);
  }

  private addEnhancement(mode: number, axis: number): void {
    const { dimension, components } = this;
    const strains = new Float64Array(this.strainCount);
    this.points.forEach(({ gradients }, p) => {
      for (let c = 0; c < components; c++) {
        const [k, l] = [FIRST[dimension][c], SECOND[dimension][c]];
        plain[c] = k === axis ? gradients[mode * dimension + l] : l === axis ? gradients[mode * dimension + k] : 0;
      }
      this.weigh(strains, 0, p);
    });
    this.project(strains, 0);
    const size = Math.hypot(...strains);
    this.enhanced.push(strains.map((value) => value / size));
  }

  /** Writes `plain` as the strains of point p, in a set that starts at `start`. */
  private weigh(out: Float64Array, start: number, p: number): void {
    const { components: m, root } = this;
    const scale = Math.sqrt(this.points[p].volume);
    for (let i = 0; i < m; i++) out[start + p * m + i] = scale * dotRows(root, i * m + i, plain, i, m - i);
  }

  private project(strains: Float64Array, start: number): void {
    for (const mode of this.enhanced) {
      const share = dotRows(mode, 0, strains, start, mode.length);
      for (let i = 0; i < mode.length; i++) strains[start + i] -= share * mode[i];
    }
  }

  /** (123). It is summed from the displacement gradient, so that a small strain keeps its digits. */
  measure(displacements: Float64Array, strains: Float64Array): void {
    const { dimension, components, tangents: h, nodeCount, points } = this;
    for (let p = 0, at = 0; p < points.length; p++, at += 3 * dimension) {
      const { axes, gradients } = points[p];
      h.fill(0, at, at + 3 * dimension);
      for (let a = 0; a < nodeCount; a++)
        for (let k = 0; k < dimension; k++)
          for (let i = 0; i < 3; i++) h[at + 3 * k + i] += gradients[a * dimension + k] * displacements[3 * a + i];
      for (let c = 0; c < components; c++) {
        const k = FIRST[dimension][c];
        const l = SECOND[dimension][c];
        let sum = 0;
        for (let i = 0; i < 3; i++)
          sum += axes[k][i] * h[at + 3 * l + i] + h[at + 3 * k + i] * (axes[l][i] + h[at + 3 * l + i]);
        plain[c] = k === l ? sum / 2 : sum;
      }
      this.weigh(strains, 0, p);
      for (let k = 0; k < dimension; k++) for (let i = 0; i < 3; i++) h[at + 3 * k + i] += axes[k][i];
    }
    this.project(strains, 0);
  }

  /** (130). */
  resist(strains: Float64Array, forces: Float64Array): void {
    const { dimension: n, components: m, tangents, stresses, root, nodeCount, points } = this;
    projected.set(strains);
    this.project(projected, 0);
    forces.fill(0, 0, 3 * nodeCount);
    for (let p = 0; p < points.length; p++) {
      const { volume, gradients } = points[p];
      for (let c = 0; c < m; c++) {
        let sum = 0;
        for (let i = 0; i <= c; i++) sum += root[i * m + c] * projected[p * m + i];
        const k = FIRST[n][c];
        const l = SECOND[n][c];
        stresses[(p * n + k) * n + l] = stresses[(p * n + l) * n + k] = Math.sqrt(volume) * sum;
      }
      for (let a = 0; a < nodeCount; a++) {
        for (let k = 0; k < n; k++) {
          const traction = dotRows(stresses, (p * n + k) * n, gradients, a * n, n);
          for (let i = 0; i < 3; i++) forces[3 * a + i] += traction * tangents[3 * (p * n + k) + i];
        }
      }
    }
  }

  /** (128). */
  private fillRates(): void {
    const { dimension: n, components, tangents, strainCount, points } = this;
    for (let dof = 0; dof < 3 * this.nodeCount; dof++) {
      const node = ((dof / 3) | 0) * n;
      for (let p = 0; p < points.length; p++) {
        const { gradients } = points[p];
        for (let c = 0, at = 3 * p * n + (dof % 3); c < components; c++) {
          const k = FIRST[n][c];
          const l = SECOND[n][c];
          plain[c] = tangents[at + 3 * k] * gradients[node + l];
          if (k !== l) plain[c] += tangents[at + 3 * l] * gradients[node + k];
        }
        this.weigh(rates, dof * strainCount, p);
      }
      this.project(rates, dof * strainCount);
    }
  }

  /** ∫ ∇Naᵀ S ∇Nb dV. */
  private stressStiffness(a: number, b: number): number {
    const { dimension: n, stresses, points } = this;
    let sum = 0;
    for (let p = 0; p < points.length; p++) {
      const { gradients } = points[p];
      for (let k = 0; k < n; k++) sum += gradients[a * n + k] * dotRows(stresses, (p * n + k) * n, gradients, b * n, n);
    }
    return sum;
  }

  /** (133). */
  tangent(matrix: Float64Array, material: number, geometric: number): void {
    const { strainCount: m, nodeCount } = this;
    const size = 3 * nodeCount;
    this.fillRates();
    for (let i = 0; i < size; i++)
      for (let j = i; j < size; j++)
        matrix[i * size + j] = matrix[j * size + i] = material * dotRows(rates, i * m, rates, j * m, m);
    if (geometric === 0) return;
    for (let a = 0; a < nodeCount; a++) {
      for (let b = a; b < nodeCount; b++) {
        const value = geometric * this.stressStiffness(a, b);
        for (let i = 0; i < 3; i++)
          matrix[(3 * b + i) * size + 3 * a + i] = matrix[(3 * a + i) * size + 3 * b + i] += value;
      }
    }
  }

  work(strains: Float64Array, others: Float64Array): number {
    return dotRows(strains, 0, others, 0, this.strainCount);
  }
}
