import { STRAIN, type Ledger, type Step } from '../core/element';
import type { StateStore } from '../core/state-store';
import type { ForceLaw } from './connector';
import type { Spring } from './spring';

/** Springs on two or three DOFs that act on their common, radial deflection (Fedem Theory Guide, 5.1.2). */
export class CoupledSprings implements ForceLaw {
  private readonly cosines: Float64Array;
  /** Each spring's own force at the radial deflection, and its stiffness there. */
  private readonly ownForces: Float64Array;
  private readonly ownSlopes: Float64Array;
  private radius = 0;
  private force = 0;
  private slope = 0;
  /** Oval laws have no potential, so the work done on the springs stands for their strain energy. */
  private readonly work: Float64Array;

  /** `places` gives the index of each spring's variable among the `variableCount` of the measure. */
  constructor(
    private readonly springs: readonly Spring[],
    private readonly places: readonly number[],
    private readonly variableCount: number,
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.cosines = new Float64Array(springs.length);
    this.ownForces = new Float64Array(springs.length);
    this.ownSlopes = new Float64Array(springs.length);
    this.work = store.allocate(1, [NaN]);
  }

  apply(step: Step, isActive: boolean): void {
    const { springs, cosines, ownForces, ownSlopes } = this;
    let squared = 0;
    for (const spring of springs) {
      spring.evaluate(step, isActive);
      squared += spring.deflection ** 2;
    }
    if (step.isDisturbed) return this.applyTangent();
    this.radius = Math.sqrt(squared);
    this.force = this.slope = 0;
    for (let j = 0; j < springs.length; j++) {
      const spring = springs[j];
      const sign = spring.deflection < 0 ? -1 : 1;
      const scale = spring.scaleAt(spring.deflection);
      cosines[j] = this.radius > 0 ? spring.deflection / this.radius : 0;
      ownForces[j] = sign * scale * spring.setup.characteristic.force(sign * this.radius);
      ownSlopes[j] = scale * spring.setup.characteristic.slope(sign * this.radius);
      this.force += cosines[j] ** 2 * ownForces[j];
      this.slope += cosines[j] ** 2 * ownSlopes[j];
    }
    for (let j = 0; j < springs.length; j++) {
      springs[j].force.value = cosines[j] * this.force;
      springs[j].setup.variable.load += cosines[j] * this.force;
    }
  }

  /** Goes on straight from the last state that was not disturbed. */
  private applyTangent(): void {
    const { springs, cosines, radius } = this;
    springs.forEach(({ force, setup }, i) => {
      force.value = springs.reduce(
        (sum, { deflection }, j) => sum + this.slopeBetween(i, j) * (deflection - cosines[j] * radius),
        cosines[i] * this.force,
      );
      setup.variable.load += force.value;
    });
  }

  /** (5.14)-(5.16), and the term that they leave out for springs that differ. */
  private slopeBetween(i: number, j: number): number {
    const { cosines: c, radius, force } = this;
    const across = radius > 0 ? ((+(i === j) - c[i] * c[j]) * force) / radius : +(i === j) * this.ownSlopes[j];
    const along = radius > 0 ? this.slope + (2 * (this.ownForces[j] - force)) / radius : 0;
    return across + c[i] * c[j] * along;
  }

  addCoupling(slopes: Float64Array, factor: number): void {
    const { places } = this;
    for (let i = 0; i < places.length; i++)
      for (let j = 0; j < places.length; j++)
        slopes[places[i] * this.variableCount + places[j]] += factor * this.slopeBetween(i, j);
  }

  commit(step: Step): void {
    let work = 0;
    let stored = 0;
    for (let j = 0; j < this.springs.length; j++) {
      const spring = this.springs[j];
      work += spring.commitHistory(step);
      if (!Number.isNaN(this.work[0])) continue;
      const deflection = Math.sign(spring.deflection) * this.radius;
      stored += this.cosines[j] ** 2 * spring.scaleAt(deflection) * spring.setup.characteristic.energy(deflection);
    }
    this.work[0] = Number.isNaN(this.work[0]) ? stored : this.work[0] + work;
    this.ledger[STRAIN] += this.work[0];
  }
}
