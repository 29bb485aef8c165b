import type { NonlinearTerms } from '../../reduction/nonlinear/terms';
import { LOSS, STRAIN, type Ledger, type Step, type TangentFactors } from '../core/element';
import { RateHistory } from '../core/rate-history';
import type { StateStore } from '../core/state-store';
import { addAt, dotAt } from '../../linalg/arrays';
import { Operator } from './operator';
import { PolynomialTangent } from './polynomial-tangent';
import { addTransposed, SoftRotation } from './soft-rotation';

/** What acts on d, and on z. */
interface Loads {
  forces: Float64Array;
  stresses: Float64Array;
}

function copyLoads(to: Loads, from: Loads): void {
  to.forces.set(from.forces);
  to.stresses.set(from.stresses);
}

/**
 * What a nonlinear reduced part adds to the forces K x of a linear one, in the symbols of `NonlinearTerms`. Nothing here
 * depends on the size of the mesh. Stiffness-proportional damping acts on the rate of the whole strain, those of z and Δ
 * included: on x alone it would take the shortening of a bent part for stretching.
 */
export class PolynomialForces {
  readonly rotation: SoftRotation;
  private readonly tangent: PolynomialTangent;
  private readonly stiffness: Operator;
  private readonly coupling: Operator;
  private readonly quartic: Operator;
  /** d. */
  private readonly straining: Float64Array;
  private readonly shiftRates: RateHistory;
  private readonly productRates: RateHistory;
  /** All loads, and those of damping alone: now, and at the last commit. */
  private readonly loads: Loads;
  private readonly viscous: Loads;
  private readonly committedLoads: Loads;
  private readonly committedViscous: Loads;
  private readonly scratch: Loads & { work: Float64Array };

  constructor(
    private readonly terms: NonlinearTerms,
    stiffness: Float64Array,
    private readonly damping: number,
    store: StateStore,
  ) {
    const rotation = (this.rotation = new SoftRotation(terms));
    const [n, pairs] = [rotation.shift.length, rotation.products.length];
    const loads = (): Loads => ({ forces: new Float64Array(n), stresses: new Float64Array(pairs) });
    const stored = (): Loads => ({ forces: store.allocate(n), stresses: store.allocate(pairs) });
    this.tangent = new PolynomialTangent(terms, stiffness, rotation);
    this.stiffness = new Operator(stiffness, n);
    this.coupling = new Operator(terms.coupling, n);
    this.quartic = new Operator(terms.quartic, pairs);
    this.straining = new Float64Array(n);
    this.shiftRates = new RateHistory(store, n);
    this.productRates = new RateHistory(store, pairs);
    [this.loads, this.viscous] = [loads(), loads()];
    [this.committedLoads, this.committedViscous] = [stored(), stored()];
    this.scratch = { ...loads(), work: new Float64Array(rotation.amplitudes.length) };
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
    const { forces: product, stresses: pairs } = this.scratch;
    for (let i = 0; i < x.length; i++) product[i] = x[i] - shift[i];
    addAt(stresses.fill(0), this.coupling.multiply(pairs, product), 0, factor);
    addAt(stresses, this.quartic.multiply(pairs, z), 0, factor);
    addTransposed(forces.fill(0), this.terms.coupling, z, factor);
    addAt(forces, this.stiffness.multiply(product, shift), 0, -factor);
    addAt(beyond, forces, 0, 1);
    addAt(forces, this.stiffness.multiply(product, x), 0, factor);
  }

  /** Adds what the rates of z and Δ cause to the damping forces. `rate` is that of x. */
  addDamping(forces: Float64Array, rate: Float64Array, step: Step): void {
    const { rotation, scratch } = this;
    rotation.change(scratch.forces, scratch.stresses, rate);
    const shiftRate = this.shiftRates.update(rotation.shift, step, scratch.forces);
    const productRate = this.productRates.update(rotation.products, step, scratch.stresses);
    this.resist(this.viscous, forces, rate, shiftRate, productRate, this.damping);
  }

  /** Call after `addDamping`. */
  addForces(forces: Float64Array, deformation: Float64Array): void {
    const { loads, viscous, rotation } = this;
    this.resist(loads, forces, deformation, rotation.shift, rotation.products, 1);
    addAt(loads.forces, viscous.forces, 0, 1);
    addAt(loads.stresses, viscous.stresses, 0, 1);
    addTransposed(forces, this.terms.amplitudes, rotation.workOf(this.scratch.work, loads.forces, loads.stresses), 1);
  }

  addTangent(matrix: Float64Array, { stiffness, damping, geometric, isLagged }: TangentFactors): void {
    const material = stiffness + this.damping * damping;
    if (material !== 0 || geometric !== 0)
      this.tangent.add(matrix, material, geometric, isLagged ? this.committedLoads : this.loads);
  }

  commit(step: Step, ledger: Ledger, deformation: Float64Array): void {
    const linear = dotAt(this.stiffness.multiply(this.scratch.forces, deformation), 0, deformation) / 2;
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
