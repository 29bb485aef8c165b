/**
 * How an element resists displacements from its shape as meshed. Its methods are called in the order given, and each
 * uses what those before it saw. Matrices are row-major.
 */
export interface ElasticLaw {
  /** 3 for translations alone, 6 with rotations. */
  readonly dofsPerNode: 3 | 6;
  readonly strainCount: number;
  measure(displacements: Float64Array, strains: Float64Array): void;
  /** Sets the nodal forces. Damping comes in as a multiple of the strain rates, added to the strains. */
  resist(strains: Float64Array, forces: Float64Array): void;
  /** Sets `matrix` to these multiples of the material and the geometric stiffness. */
  tangent(matrix: Float64Array, material: number, geometric: number): void;
  /** The work of the stresses of some strains on others. */
  work(strains: Float64Array, others: Float64Array): number;
}

/** A linear element: its strains are its displacements. In a floating frame it is the co-rotational formulation. */
export class LinearLaw implements ElasticLaw {
  constructor(
    private readonly stiffness: Float64Array,
    readonly strainCount: number,
    readonly dofsPerNode: 3 | 6,
  ) {}

  measure(displacements: Float64Array, strains: Float64Array): void {
    for (let i = 0; i < this.strainCount; i++) strains[i] = displacements[i];
  }

  private force(row: number, strains: Float64Array): number {
    const { stiffness, strainCount: n } = this;
    let sum = 0;
    for (let j = 0, at = row * n; j < n; j++) sum += stiffness[at++] * strains[j];
    return sum;
  }

  resist(strains: Float64Array, forces: Float64Array): void {
    for (let i = 0; i < this.strainCount; i++) forces[i] = this.force(i, strains);
  }

  tangent(matrix: Float64Array, material: number): void {
    const { stiffness } = this;
    for (let at = 0; at < stiffness.length; at++) matrix[at] = material * stiffness[at];
  }

  work(strains: Float64Array, others: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.strainCount; i++) sum += others[i] * this.force(i, strains);
    return sum;
  }
}
