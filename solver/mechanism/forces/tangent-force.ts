import type { Step } from '../core/element';
import type { Variable } from './connector';

/**
 * Keeps a law on its tangent while a linear model is disturbed. No disturbance is small enough for every law: a stiff
 * stop is pressed by a micrometre, and a damper may saturate at a millimetre a second.
 */
export class TangentForce {
  private position = 0;
  private velocity = 0;
  private force = 0;
  private stiffness = 0;
  private damping = 0;

  /** Takes the law's force and slopes at the variable's present state, and gives the force to apply. */
  of(step: Step, { position, velocity }: Variable, force: number, stiffness: number, damping: number): number {
    if (step.kind !== 'linear') return force;
    if (step.isDisturbed)
      return this.force + this.stiffness * (position - this.position) + this.damping * (velocity - this.velocity);
    this.position = position;
    this.velocity = velocity;
    this.stiffness = stiffness;
    this.damping = damping;
    return (this.force = force);
  }
}
