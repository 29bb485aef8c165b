import { addAt, dotAt } from '../../linalg/arrays';
import type { NonlinearTerms } from '../../reduction/nonlinear/terms';
import { LOSS, STRAIN, type Ledger, type Step, type TangentFactors } from '../core/element';
import { RateHistory } from '../core/rate-history';
import type { StateStore } from '../core/state-store';
import { Products } from '../kernels/products';
import type { Runtime } from '../kernels/runtime';
import { PolynomialTangent, type Loads, type Tensors } from './polynomial-tangent';
import { SoftRotation } from './soft-rotation';

function copyLoads(to: Loads, from: Loads): void {
  to.forces.set(from.forces);
  to.stresses.set(from.stresses);
}

/**
 * What a nonlinear reduced part adds to the forces K x of a linear one, in the symbols of `NonlinearTerms`. Nothing here
 * depends on the size of the mesh. Stiffness-proportional damping acts on the rate of the whole strain, those of z and Δ
 * included: on x alone it would take the shortening of a bent part for stretching. The vectors that it is given must lie
 * in the mechanism's memory.
 */
export class PolynomialForces {
  readonly rotation: SoftRotation;
  private readonly tangent: PolynomialTangent;
  private readonly tensors: Tensors;
  private readonly dense: Products;
  /** d. */
  private readonly straining: Float64Array;
  private readonly shiftRates: RateHistory;
  private readonly productRates: RateHistory;
  /** All loads, and those of damping alone: now, and at the last commit. */
  private readonly loads: Loads;
  private readonly viscous: Loads;
  private readonly committedLoads: Loads;
  private readonly committedViscous: Loads;
  private readonly scratch: Loads & { difference: Float64Array };

  constructor(
    private readonly terms: NonlinearTerms,
    stiffness: Float64Array,
    private readonly damping: number,
    { runtime, store }: { runtime: Runtime; store: StateStore },
  ) {
    const rotation = (this.rotation = new SoftRotation(terms, runtime));
    const [n, pairs] = [rotation.shift.length, rotation.products.length];
    const loads = (): Loads => ({ forces: runtime.doubles(n), stresses: runtime.doubles(pairs) });
    const stored = (): Loads => ({ forces: store.allocate(n), stresses: store.allocate(pairs) });
    this.tensors = {
      stiffness: runtime.copyOf(stiffness),
      coupling: runtime.copyOf(terms.coupling),
      quartic: runtime.copyOf(terms.quartic),
    };
    this.tangent = new PolynomialTangent(this.tensors, rotation, runtime);
    this.dense = new Products(runtime);
    this.straining = new Float64Array(n);
    this.shiftRates = new RateHistory(store, n);
    this.productRates = new RateHistory(store, pairs);
    [this.loads, this.viscous] = [loads(), loads()];
    [this.committedLoads, this.committedViscous] = [stored(), stored()];
    this.scratch = { ...loads(), difference: runtime.doubles(n) };
  }

  /** As of the last `addForces`. */
  get strainEnergy(): number {
    const { loads, viscous, straining: d } = this;
    const z = this.rotation.products;
    return (
      (dotAt(loads.forces, 0, d) -
        dotAt(viscous.forces, 0, d) +
        dotAt(loads.stresses, 0, z) -
        dotAt(viscous.stresses, 0, z)) /
      2
    );
  }

  /** What the soft shapes that there was no room for hold, as of the last `update`. */
  get unfollowedEnergy(): number {
    const { unfollowed, derivativeCount } = this.terms;
    const linear = this.straining.subarray(0, this.straining.length - derivativeCount);
    let energy = 0;
    for (let at = 0; at < unfollowed.length; at += linear.length) energy += dotAt(unfollowed, at, linear) ** 2 / 2;
    return energy;
  }

  /** Of the elastic stresses of the last `addForces`, on a change of the products. */
  stressWork(change: Float64Array): number {
    return dotAt(this.loads.stresses, 0, change) - dotAt(this.viscous.stresses, 0, change);
  }

  update(deformation: Float64Array): void {
    this.rotation.update(deformation);
    this.straining.set(deformation);
    addAt(this.straining, this.rotation.shift, 0, -1);
  }

  /** How many values the part stores. */
  get storedCount(): number {
    const { candidates, derivativeCount, shapeCount } = this.terms;
    const derivatives = candidates
      ? candidates.length / (derivativeCount + this.rotation.products.length)
      : derivativeCount;
    return 2 * (this.straining.length - derivativeCount + derivatives) + shapeCount;
  }

  /** The coordinates of the part's basis, the amplitudes of its soft shapes, and the shifts of those coordinates. */
  store(out: Float64Array, deformation: Float64Array): void {
    const { candidates, derivativeCount, shapeCount } = this.terms;
    const { amplitudes, products, shift } = this.rotation;
    const [first, size] = [shift.length - derivativeCount, (out.length - shapeCount) / 2];
    out.set(deformation);
    out.set(amplitudes.subarray(0, shapeCount), size);
    out.set(shift, size + shapeCount);
    if (!candidates) return;
    const [derivatives, shifts] = [deformation.subarray(first), shift.subarray(first)];
    for (let i = first, at = 0; i < size; i++, at += derivativeCount + products.length) {
      out[i] = dotAt(candidates, at, derivatives) + dotAt(candidates, at + derivativeCount, products);
      out[size + shapeCount + i] = dotAt(candidates, at, shifts);
    }
  }

  /** Sets the loads of x, Δ and z, or of their rates, times a factor. What acts on d beyond K x is added to `beyond`. */
  private resist(
    out: Loads,
    beyond: Float64Array,
    x: Float64Array,
    shift: Float64Array,
    z: Float64Array,
    factor: number,
  ): void {
    const { forces, stresses } = out;
    const { dense } = this;
    const { stiffness, coupling, quartic } = this.tensors;
    const { difference } = this.scratch;
    for (let i = 0; i < x.length; i++) difference[i] = x[i] - shift[i];
    dense.apply(dense.apply(dense.clear(stresses), coupling, difference, factor), quartic, z, factor);
    dense.apply(dense.applyTransposed(dense.clear(forces), coupling, z, factor), stiffness, shift, -factor);
    addAt(beyond, forces, 0, 1);
    dense.apply(forces, stiffness, x, factor);
  }

  /** Adds what the rates of z and Δ cause to the damping forces. `rate` is that of x. */
  addDamping(forces: Float64Array, rate: Float64Array, step: Step): void {
    const { rotation, scratch } = this;
    rotation.change(scratch.forces, scratch.stresses, rate);
    scratch.forces.set(this.shiftRates.update(rotation.shift, step, scratch.forces));
    scratch.stresses.set(this.productRates.update(rotation.products, step, scratch.stresses));
    this.resist(this.viscous, forces, rate, scratch.forces, scratch.stresses, this.damping);
  }

  /** Call after `addDamping`. */
  addForces(forces: Float64Array, deformation: Float64Array): void {
    const { loads, viscous, rotation } = this;
    this.resist(loads, forces, deformation, rotation.shift, rotation.products, 1);
    addAt(loads.forces, viscous.forces, 0, 1);
    addAt(loads.stresses, viscous.stresses, 0, 1);
    this.dense.applyTransposed(forces, rotation.maps.target, rotation.workOf(loads.forces, loads.stresses));
  }

  addTangent(matrix: Float64Array, { stiffness, damping, geometric, isLagged }: TangentFactors): void {
    const material = stiffness + this.damping * damping;
    if (material !== 0 || geometric !== 0)
      this.tangent.add(matrix, material, geometric, isLagged ? this.committedLoads : this.loads);
  }

  commit(step: Step, ledger: Ledger, deformation: Float64Array): void {
    const { dense, tensors, scratch } = this;
    const linear = dotAt(dense.apply(dense.clear(scratch.forces), tensors.stiffness, deformation), 0, deformation) / 2;
    ledger[STRAIN] += this.strainEnergy - linear;
    copyLoads(this.committedLoads, this.loads);
    if (this.damping > 0) this.commitDamping(step, ledger);
  }

  /** The body books the work of the damping forces on x. */
  private commitDamping(step: Step, ledger: Ledger): void {
    const { viscous, committedViscous: before, shiftRates, productRates } = this;
    const { shift, products: z } = this.rotation;
    for (let i = 0; i < shift.length; i++)
      ledger[LOSS] -= ((viscous.forces[i] + before.forces[i]) * (shift[i] - shiftRates.committed[i])) / 2;
    for (let k = 0; k < z.length; k++)
      ledger[LOSS] += ((viscous.stresses[k] + before.stresses[k]) * (z[k] - productRates.committed[k])) / 2;
    copyLoads(before, viscous);
    shiftRates.commit(shift, step);
    productRates.commit(z, step);
  }
}
