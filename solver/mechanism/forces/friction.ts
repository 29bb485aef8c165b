import type { DofName } from '../../model/dofs';
import type { Friction as FrictionSettings } from '../../model/laws';
import { LOSS, type Ledger, type Step } from '../core/element';
import type { StateStore } from '../core/state-store';
import { WorkingForce, type ForceLaw, type Variable } from './connector';
import type { Spring } from './spring';

/** How far a stuck joint gives under the full friction force, as a share of the variable's scale. */
const STICK_TRAVEL = 1e-9;

/** The equivalent load, from the joint's force and moment in its own axes (Fedem Theory Guide, (6.42)-(6.51)). */
export function equivalentLoad(dof: DofName, settings: FrictionSettings, load: Float64Array): number {
  const axis = 'xyz'.indexOf(dof[1]);
  const [x, y] = [(axis + 1) % 3, (axis + 2) % 3];
  const { bearingSpacing, radius, loadFactor = 0 } = settings;
  if (dof[0] === 't') {
    const onKey = radius ? load[3 + axis] / radius : 0;
    return Math.hypot(load[y], load[x] - onKey) + loadFactor * Math.abs(onKey);
  }
  const fromMy = bearingSpacing ? load[3 + y] / bearingSpacing : 0;
  const fromMx = bearingSpacing ? load[3 + x] / bearingSpacing : 0;
  const radial =
    Math.hypot(load[x] / 2 - fromMy, load[y] / 2 + fromMx) + Math.hypot(load[x] / 2 + fromMy, load[y] / 2 - fromMx);
  return radial + loadFactor * Math.abs(load[axis]);
}

/** By what share dry friction at a sliding speed exceeds Coulomb's. */
export function stribeckGain({ stribeck }: FrictionSettings, speed: number): number {
  return stribeck ? stribeck.magnitude * Math.exp(-((speed / stribeck.speed) ** 2)) : 0;
}

/** A spring that gives the normal load, and comes before the friction among the laws of the same connector. */
export interface Contact {
  spring: Spring;
  /** Where the slope of the friction by the spring's variable lies among the connector's slopes. */
  entry: number;
}

/** What friction remembers. The direction is 0 while it sticks. */
const [DIRECTION, PEAK_SPEED, TOTAL_LOSS, TRIAL_DIRECTION, PENALTY, DRY_FORCE, TRIAL_STICKING] = [0, 1, 2, 3, 4, 5, 6];
/** The normal load, that of the last commit, its rate in the last step, and that rate again if it was steady. */
const [NORMAL_LOAD, COMMITTED_LOAD, LOAD_RATE, STEADY_RATE] = [7, 8, 9, 10];

/**
 * Dry and viscous friction, (6.41) of the Fedem Theory Guide. While it sticks, the force is whatever keeps the variable
 * at rest: each step corrects the last force by a stiff penalty on the motion, so nothing creeps.
 */
export class Friction implements ForceLaw {
  readonly force: WorkingForce;
  private readonly state: Float64Array;
  private dryForce = 0;
  /** The slope of the dry force by the normal load. */
  private grip = 0;

  /** `arm` turns a force into the variable's load: a radius for a rotation. */
  constructor(
    private readonly variable: Variable,
    private readonly settings: FrictionSettings,
    private readonly arm: number,
    private readonly normal: Contact | (() => number),
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.force = new WorkingForce(store);
    this.state = store.allocate(11);
  }

  get loss(): number {
    return this.state[TOTAL_LOSS];
  }

  /** A joint's normal load is known only once all forces are, so it comes from the evaluation before. */
  updateNormalLoad(): void {
    const { normal } = this;
    this.state[NORMAL_LOAD] = Math.abs(typeof normal === 'function' ? normal() : normal.spring.force.value);
  }

  /** A guess for the end of a time step. */
  predictNormalLoad(size: number): void {
    const { state } = this;
    state[NORMAL_LOAD] = Math.max(state[COMMITTED_LOAD] / 2, state[COMMITTED_LOAD] + size * state[STEADY_RATE]);
  }

  private commitNormalLoad({ duration }: Step): void {
    const { state } = this;
    this.updateNormalLoad();
    const rate = duration > 0 ? (state[NORMAL_LOAD] - state[COMMITTED_LOAD]) / duration : 0;
    state[STEADY_RATE] = Math.abs(rate - state[LOAD_RATE]) < Math.abs(rate) ? rate : 0;
    state[LOAD_RATE] = rate;
    state[COMMITTED_LOAD] = state[NORMAL_LOAD];
  }

  /** The speed that counts for the Stribeck effect: the greatest since the sliding began. */
  private peakSpeed(direction: number): number {
    const { state } = this;
    return Math.max(direction * this.variable.velocity, direction === state[DIRECTION] ? state[PEAK_SPEED] : 0);
  }

  private stribeckGain(direction: number): number {
    return stribeckGain(this.settings, this.peakSpeed(direction));
  }

  private get coulomb(): number {
    return this.settings.coefficient * this.arm * this.state[NORMAL_LOAD];
  }

  private limit(direction: number): number {
    return (this.settings.prestress ?? 0) + this.coulomb * (1 + this.stribeckGain(direction));
  }

  /** The motion that sticking forbids, scaled to grow as Newton's correction does. */
  private slip({ kind, size, beta, gamma }: Step): number {
    const { variable } = this;
    if (kind === 'dynamic') return (variable.velocity * beta * size) / gamma;
    return kind === 'jump' ? variable.acceleration * beta * size * size : variable.travel;
  }

  apply(step: Step, isActive: boolean): void {
    const { variable, state } = this;
    if (typeof this.normal !== 'function' && step.kind !== 'linear') this.updateNormalLoad();
    this.grip = 0;
    const viscous = isActive ? (this.settings.viscous ?? 0) : 0;
    const breakaway = isActive ? this.limit(0) : 0;
    if (breakaway > 0) this.applyDry(step, breakaway);
    else this.dryForce = 0;
    if (breakaway === 0 && step.kind !== 'linear') state[TRIAL_DIRECTION] = Math.sign(variable.velocity);
    variable.load += this.force.value = this.dryForce + viscous * variable.velocity;
    variable.damping += viscous;
  }

  /** The way it slides in this evaluation, or 0. `sticking` is the force if it sticks. */
  private chooseDirection(step: Step, sticking: number): number {
    const { variable, state } = this;
    const before = state[TRIAL_DIRECTION];
    if (step.kind === 'linear') return state[DIRECTION];
    if (step.isRepeat) return before;
    const isMoving = Math.abs(variable.velocity) * step.size > 10 * STICK_TRAVEL * variable.scale;
    if (step.kind === 'jump' && isMoving) return Math.sign(variable.velocity);
    const direction = Math.sign(sticking);
    // Newton would leap from one direction of sliding to the other for ever: make it try sticking in between.
    if (Math.abs(sticking) <= this.limit(direction) || direction === -before) return 0;
    // The penalty magnifies the error of an iterate, so it breaks away only under a force that has settled.
    const hasSettled = Math.abs(sticking - state[TRIAL_STICKING]) <= 0.1 * Math.abs(sticking);
    return before === 0 && !hasSettled ? 0 : direction;
  }

  private applyDry(step: Step, breakaway: number): void {
    const { variable, state } = this;
    const wanted = breakaway / (STICK_TRAVEL * variable.scale);
    const isPenaltyStale = !(state[PENALTY] < 30 * wanted && wanted < 30 * state[PENALTY]);
    if (isPenaltyStale) state[PENALTY] = wanted;
    const sticking = state[DRY_FORCE] + state[PENALTY] * this.slip(step);

    const before = state[TRIAL_DIRECTION];
    const direction = this.chooseDirection(step, sticking);
    state[TRIAL_STICKING] = sticking;
    const hasOvershot =
      direction === 0 && step.kind !== 'linear' && Math.abs(sticking) > this.limit(Math.sign(sticking));
    if (direction !== before || hasOvershot || (isPenaltyStale && direction === 0)) step.switched = true;
    state[TRIAL_DIRECTION] = direction;

    this.dryForce = direction === 0 ? sticking : direction * this.limit(direction);
    if (step.kind !== 'linear')
      this.grip = direction * this.settings.coefficient * this.arm * (1 + this.stribeckGain(direction));
    if (direction === 0) variable.stiffness += state[PENALTY];
    else if (this.settings.stribeck && this.peakSpeed(direction) === direction * variable.velocity) {
      variable.damping -=
        (2 * this.coulomb * this.stribeckGain(direction) * this.peakSpeed(direction)) /
        this.settings.stribeck.speed ** 2;
    }
  }

  addCoupling(slopes: Float64Array, factor: number): void {
    if (typeof this.normal === 'function') return;
    const { spring, entry } = this.normal;
    slopes[entry] += factor * this.grip * Math.sign(spring.force.value) * spring.stiffness;
  }

  commit(step: Step): void {
    const { state } = this;
    const loss = this.force.commit() * this.variable.travel;
    if (step.kind === 'dynamic' || step.kind === 'static') {
      this.ledger[LOSS] += loss;
      state[TOTAL_LOSS] += loss;
    }
    const direction = state[TRIAL_DIRECTION];
    if (direction !== state[DIRECTION] && (this.dryForce !== 0 || state[DRY_FORCE] !== 0)) step.jumped = true;
    state[PEAK_SPEED] = this.peakSpeed(direction);
    state[DIRECTION] = direction;
    state[DRY_FORCE] = this.dryForce;
    this.commitNormalLoad(step);
  }
}
