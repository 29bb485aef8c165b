import type { Signal } from '../../model/fields';
import type { SpringLaw } from '../../model/laws';
import { INPUT, LOSS, STRAIN, type Cell, type Drive, type Ledger, type Step } from '../core/element';
import type { StateStore } from '../core/state-store';
import { springCharacteristic, type Characteristic, type Laws } from './characteristic';
import { WorkingForce, type ForceLaw, type Variable } from './connector';
import { TangentForce } from './tangent-force';

export interface SpringSetup {
  variable: Variable;
  characteristic: Characteristic;
  scale: Cell;
  compressionScale: Cell;
  /** The stress-free length is the sum of these. */
  freeLength: number;
  freeLengthChange: Drive;
  yield?: { minForce: Cell; maxForce: Cell; maxDeflection: number };
  failure: SpringLaw['failure'];
  /** The springs of its joint, itself included. */
  siblings: readonly Spring[];
  ledger: Ledger;
  owner: { id: string; name: string };
}

/** The part of a spring's setup that decides its force at a deflection. */
export function elasticSetup(
  law: SpringLaw,
  laws: Laws,
  cell: (signal: Signal | undefined, fallback: number) => Cell,
): Pick<SpringSetup, 'characteristic' | 'scale' | 'compressionScale' | 'yield' | 'failure'> {
  const { yield: limits } = law;
  return {
    characteristic: springCharacteristic(law, laws),
    scale: cell(law.scale, 1),
    compressionScale: cell(law.compressionScale ?? law.scale, 1),
    yield: limits && {
      minForce: cell(limits.minForce, -Infinity),
      maxForce: cell(limits.maxForce, Infinity),
      maxDeflection: limits.maxDeflection ?? Infinity,
    },
    failure: law.failure,
  };
}

/** What a spring remembers of the last commit. */
const [YIELDED, FREE_LENGTH, SCALE, UNSCALED_ENERGY, FAILED] = [0, 1, 2, 3, 4];

/** A nonlinear spring that may yield and fail (Fedem Theory Guide, 5.1). */
export class Spring implements ForceLaw {
  readonly force: WorkingForce;
  /** The elastic part: the length less the stress-free length and what has yielded. */
  deflection = 0;
  stiffness = 0;
  private yielded = 0;
  private isActive = true;
  private readonly history: Float64Array;
  private readonly tangent = new TangentForce();

  constructor(
    readonly setup: SpringSetup,
    store: StateStore,
  ) {
    this.force = new WorkingForce(store);
    this.history = store.allocate(5);
  }

  freeLength(step: Step): number {
    return this.setup.freeLength + this.setup.freeLengthChange.at(step);
  }

  scaleAt(deflection: number): number {
    if (this.history[FAILED] || !this.isActive) return 0;
    return deflection < 0 ? this.setup.compressionScale.value : this.setup.scale.value;
  }

  /** Finds its deflection, force and stiffness, without applying them. */
  evaluate(step: Step, isActive: boolean): void {
    const { variable, characteristic, yield: limits } = this.setup;
    this.isActive = isActive;
    this.yielded = this.history[YIELDED];
    this.deflection = variable.position - this.freeLength(step) - this.yielded;
    const scale = this.scaleAt(this.deflection);
    this.force.value = scale * characteristic.force(this.deflection);
    this.stiffness = scale * characteristic.slope(this.deflection);
    if (!limits || step.kind === 'linear' || scale === 0) return;

    const capped = Math.min(limits.maxForce.value, Math.max(limits.minForce.value, this.force.value));
    if (Math.abs(capped - this.force.value) <= 1e-12 * Math.abs(capped)) return;
    // (5.8), repeated so that a nonlinear spring too ends on its limit.
    for (let pass = 0; pass < 20 && this.stiffness !== 0; pass++) {
      const slip = (this.force.value - capped) / this.stiffness;
      if (Math.abs(slip) <= 1e-15 * variable.scale) break;
      this.yielded += slip;
      this.deflection -= slip;
      this.force.value = scale * characteristic.force(this.deflection);
      this.stiffness = scale * characteristic.slope(this.deflection);
    }
    this.force.value = capped;
    this.stiffness = 0;
  }

  apply(step: Step, isActive: boolean): void {
    this.evaluate(step, isActive);
    this.force.value = this.tangent.of(step, this.setup.variable, this.force.value, this.stiffness, 0);
    this.setup.variable.load += this.force.value;
    this.setup.variable.stiffness += this.stiffness;
  }

  commit(step: Step): void {
    const { history } = this;
    const { ledger, characteristic } = this.setup;
    const scale = this.scaleAt(this.deflection);
    const energy = scale === 0 && history[SCALE] === 0 ? 0 : characteristic.energy(this.deflection);
    ledger[STRAIN] += scale * energy;
    // A change of scale works on the energy that the spring holds. At a failure, that energy is lost.
    const rescaling = ((scale - history[SCALE]) * (energy + history[UNSCALED_ENERGY])) / 2;
    if (history[FAILED]) ledger[LOSS] += history[SCALE] * history[UNSCALED_ENERGY];
    else ledger[INPUT] += rescaling;
    history[SCALE] = scale;
    history[UNSCALED_ENERGY] = energy;
    this.commitHistory(step);
  }

  /** All of a commit but the strain energy. Returns the work done on the elastic deflection. */
  commitHistory(step: Step): number {
    const { history } = this;
    const { ledger, variable } = this.setup;
    const force = this.force.commit();
    const lengthening = this.freeLength(step) - history[FREE_LENGTH];
    const yielding = this.yielded - history[YIELDED];
    ledger[INPUT] -= force * lengthening;
    ledger[LOSS] += this.force.value * yielding;
    history[FREE_LENGTH] += lengthening;
    history[YIELDED] = this.yielded;
    if (step.kind !== 'linear' && !history[FAILED] && this.isActive && this.isPastLimit()) this.fail(step);
    return force * (variable.travel - lengthening - yielding);
  }

  /** Whether it would fail where it was last evaluated. */
  isPastLimit(): boolean {
    const { failure, yield: limits } = this.setup;
    if (limits && Math.abs(this.yielded) > limits.maxDeflection) return true;
    if (!failure) return false;
    const deflection = this.deflection + this.yielded;
    const force = this.force.value;
    return (
      deflection <= (failure.minDeflection ?? -Infinity) ||
      deflection >= (failure.maxDeflection ?? Infinity) ||
      force <= (failure.minForce ?? -Infinity) ||
      force >= (failure.maxForce ?? Infinity)
    );
  }

  private fail(step: Step): void {
    const { failure, siblings, owner } = this.setup;
    for (const spring of failure?.wholeJoint ? siblings : [this]) spring.breaking = true;
    step.jumped = true;
    const message = `${failure?.wholeJoint ? 'The springs' : 'A spring'} of ${owner.name} failed at ${+step.time.toPrecision(6)}.`;
    step.report({ severity: 'warning', object: owner.id, message });
  }

  /** A failure takes effect once every spring of the joint has booked the step. */
  private breaking = false;

  settleFailure(): void {
    if (this.breaking) this.history[FAILED] = 1;
    this.breaking = false;
  }
}

/** Lets the failures of a step take effect. It comes after the springs among a connector's laws. */
export class Failures implements ForceLaw {
  constructor(private readonly springs: readonly Spring[]) {}

  apply(): void {
    // It carries no load.
  }

  commit(): void {
    for (const spring of this.springs) spring.settleFailure();
  }
}
