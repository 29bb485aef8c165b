import type { Stops } from '../../model/laws';
import { LOSS, STRAIN, type Ledger } from '../core/element';
import type { StateStore } from '../core/state-store';
import { WorkingForce, type ForceLaw, type Variable } from './connector';

/** A spring and damper that act beyond either limit of a variable, and never pull. */
export class EndStops implements ForceLaw {
  force = 0;
  private penetration = 0;
  private readonly dampingForce: WorkingForce;

  constructor(
    private readonly variable: Variable,
    private readonly stops: Stops,
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.dampingForce = new WorkingForce(store);
  }

  apply(_: unknown, isActive: boolean): void {
    const { variable } = this;
    const { lower = -Infinity, upper = Infinity, stiffness, damping = 0 } = this.stops;
    this.penetration = isActive ? variable.position - Math.max(lower, Math.min(upper, variable.position)) : 0;
    const elastic = stiffness * this.penetration;
    // The damper gives no more than the spring, either way: so the force starts from zero, and ends there.
    const limit = Math.abs(elastic);
    const viscous = damping * variable.velocity;
    this.dampingForce.value = Math.max(-limit, Math.min(limit, viscous));
    variable.load += this.force = elastic + this.dampingForce.value;
    if (this.penetration === 0) return;
    if (Math.abs(viscous) < limit) variable.damping += damping;
    variable.stiffness += Math.abs(viscous) < limit ? stiffness : this.force / this.penetration;
  }

  commit(): void {
    this.ledger[STRAIN] += (this.stops.stiffness * this.penetration ** 2) / 2;
    this.ledger[LOSS] += this.dampingForce.commit() * this.variable.travel;
  }
}
