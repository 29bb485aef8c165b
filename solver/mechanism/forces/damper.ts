import { INPUT, LOSS, type Cell, type Ledger, type Step } from '../core/element';
import { RateHistory } from '../core/rate-history';
import type { StateStore } from '../core/state-store';
import type { Characteristic } from './characteristic';
import { WorkingForce, type ForceLaw, type Variable } from './connector';
import type { Spring } from './spring';
import { TangentForce } from './tangent-force';

/** A nonlinear damper (Fedem Theory Guide, 5.2). */
export class Damper implements ForceLaw {
  readonly force: WorkingForce;
  private readonly tangent = new TangentForce();
  private readonly freeLength = new Float64Array(1);
  private readonly freeLengthRate: RateHistory;

  /** With a spring to follow, the motion of that spring's stress-free length is not resisted. */
  constructor(
    private readonly variable: Variable,
    private readonly characteristic: Characteristic,
    private readonly scale: Cell,
    private readonly followed: Spring | undefined,
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.force = new WorkingForce(store);
    this.freeLengthRate = new RateHistory(store, 1);
  }

  apply(step: Step, isActive: boolean): void {
    const { variable, characteristic, followed } = this;
    let { velocity } = variable;
    if (followed) {
      this.freeLength[0] = followed.freeLength(step);
      velocity -= this.freeLengthRate.update(this.freeLength, step)[0];
    }
    const scale = isActive ? this.scale.value : 0;
    const damping = scale * characteristic.slope(velocity);
    this.force.value = this.tangent.of(step, variable, scale * characteristic.force(velocity), 0, damping);
    variable.load += this.force.value;
    variable.damping += damping;
  }

  commit(step: Step): void {
    const force = this.force.commit();
    const lengthening = this.freeLength[0] - this.freeLengthRate.committed[0];
    this.ledger[LOSS] += force * (this.variable.travel - lengthening);
    this.ledger[INPUT] -= force * lengthening;
    this.freeLengthRate.commit(this.freeLength, step);
  }
}
