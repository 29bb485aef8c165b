import type { ElasticModel } from './elastic-model';

/** A change of shape that alters the inertia by less than this share is far below what Newton's iteration resolves. */
const UNCHANGED = 1e-8;

/** Each inertia invariant times the deformation: the largest product of a step, so it is redone only when it changes. */
export class DeformationMoments {
  private readonly values: Float64Array;
  private readonly deformation: Float64Array;

  constructor(private readonly model: ElasticModel) {
    this.values = new Float64Array(9 * model.size);
    this.deformation = new Float64Array(model.size);
  }

  /** Nine vectors, Pab d. */
  at(d: Float64Array): Float64Array {
    const { deformation, model } = this;
    const { dense: mass } = model.mass;
    let change = 0;
    for (let i = 0; i < d.length; i++) change += mass[i * (d.length + 1)] * (d[i] - deformation[i]) ** 2;
    if (change <= UNCHANGED ** 2 * model.polarInertia) return this.values;
    deformation.set(d);
    return model.invariants.multiply(this.values, d);
  }
}
