import type { Stops } from '../../model/laws';
import { LOSS, STRAIN, type Ledger, type Step } from '../core/element';
import type { StateStore } from '../core/state-store';
import { WorkingForce, type ForceLaw, type Variable } from './connector';
import { TangentForce } from './tangent-force';

/** A spring and damper that act beyond either limit of a variable, and never pull. */
export class EndStops implements ForceLaw {
  force = 0;
  private penetration = 0;
  private readonly dampingForce: WorkingForce;
  private readonly tangent = new TangentForce();

  constructor(
    private readonly variable: Variable,
    private readonly stops: Stops,
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.dampingForce = new WorkingForce(store);
  }

  apply(step: Step, isActive: boolean): void {
    const { variable } = this;
    const { lower = -Infinity, upper = Infinity, stiffness, damping = 0 } = this.stops;
    this.penetration = isActive ? variable.position - Math.max(lower, Math.min(upper, variable.position)) : 0;
    const elastic = stiffness * this.penetration;
    // The damper gives no more than the spring, either way: so the force starts from zero, and ends there.
    const limit = Math.abs(elastic);
    const viscous = damping * variable.velocity;
    this.dampingForce.value = Math.max(-limit, Math.min(limit, viscous));
    const force = elastic + this.dampingForce.value;
    const isViscous = Math.abs(viscous) < limit;
    const bySpeed = isViscous ? damping : 0;
    const byPosition = isViscous ? stiffness : this.penetration && force / this.penetration;
    variable.load += this.force = this.tangent.of(step, variable, force, byPosition, bySpeed);
    variable.damping += bySpeed;
    variable.stiffness += byPosition;
  }

  commit(): void {
    this.ledger[STRAIN] += (this.stops.stiffness * this.penetration ** 2) / 2;
    this.ledger[LOSS] += this.dampingForce.commit() * this.variable.travel;
  }
}
