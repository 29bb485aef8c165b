import { addAt } from '../../linalg/arrays';
import { add, transform } from '../../linalg/vector3';
import { Freedom } from '../core/coordinates';
import { INPUT, type Drive, type Ledger, type Step, type TangentFactors } from '../core/element';
import type { StateStore } from '../core/state-store';
import { Stencil } from '../core/stencil';
import { paddedSize } from '../kernels/model-record';
import { RECORDS, type Runtime } from '../kernels/runtime';
import type { ElasticModel } from './elastic-model';
import { FloatingFrame, type FramedParts } from './floating-frame';
import type { PolynomialForces } from './polynomial-forces';

export interface BodyParts extends FramedParts {
  loadCases: readonly { forces: Float64Array; scale: Drive }[];
  nonlinear?: PolynomialForces;
  ledger: Ledger;
}

function modeFreedoms({ model, firstMode }: BodyParts): Freedom[] {
  return Array.from({ length: model.size - 6 * model.pointCount }, (_, mode) => {
    const freedom = new Freedom();
    freedom.coordinate = firstMode + mode;
    return freedom;
  });
}

/**
 * A beam, an FE part or a generic part on springs: a superelement in a floating frame. The kernels work out its linear
 * forces and its inertia, for all `FlexibleBodies` at once; its own methods give them its load cases and nonlinear terms.
 */
export class FlexibleBody {
  readonly stencil: Stencil;
  readonly model: ElasticModel;
  readonly motion: FloatingFrame;
  readonly nonlinear?: PolynomialForces;
  readonly record: number;
  /** What the triads apply to it, in its own axes, then the residual of the modes. */
  readonly residual: Float64Array;
  /** The same, in global axes. */
  readonly triadLoads: Float64Array;

  /** The results that `FlexibleBodies.refresh` works out, from `balance` to `appliedLoad` of the kernels' record. */
  readonly balance: Float64Array;
  readonly startLoad: Float64Array;
  readonly drag?: Float64Array;
  readonly appliedLoad?: Float64Array;

  private readonly dampingRate?: Float64Array;
  private readonly additions?: Record<'forces' | 'dampingForces' | 'tangent', Float64Array>;
  private readonly committedVelocity: Float64Array;
  /** The sum of the load cases; and that sum and the deformation at the last commit, for the work they do. */
  private readonly loads?: { forces: Float64Array; committed: Float64Array };

  /** `constants` is the address of the model's record. */
  constructor(
    private readonly parts: BodyParts,
    constants: number,
    runtime: Runtime,
    store: StateStore,
  ) {
    const { model, triads, loadCases, nonlinear, ledger } = parts;
    const n = model.size;
    const width = paddedSize(n);
    const vector = (): Float64Array => runtime.doubles(n, width);
    this.model = model;
    this.nonlinear = nonlinear;
    this.stencil = new Stencil(triads, modeFreedoms(parts));
    this.motion = new FloatingFrame(parts, constants, runtime, store);
    if (nonlinear) this.additions = { forces: vector(), dampingForces: vector(), tangent: runtime.doubles(n * n) };
    if (loadCases.length) this.loads = { forces: vector(), committed: store.allocate(2 * n) };

    const { rotation, position } = this.motion.frame;
    const damping =
      model.stiffnessDamping &&
      runtime.record(RECORDS.Damping, {
        rate: (this.dampingRate = vector()),
        forces: runtime.reserve(width),
        committedDeformation: store.allocate(width),
        committedRate: store.allocate(width),
        committedAcceleration: store.allocate(width),
        committedForces: store.allocate(width),
      });
    this.record = runtime.record(RECORDS.Body, {
      motion: this.motion.record,
      damping,
      additions: this.additions && runtime.record(RECORDS.Additions, this.additions),
      loads: this.loads?.forces,
      ledger,
      gravity: runtime.reserve(3),
      elasticForces: runtime.reserve(width),
      forces: runtime.reserve(width),
      massMoment: runtime.reserve(3),
      residual: (this.residual = vector()),
      triadLoads: (this.triadLoads = runtime.doubles(6 * triads.length)),
      committedForces: store.allocate(width),
      committedVelocity: (this.committedVelocity = store.allocate(width)),
      committedCentre: add(transform(store.allocate(3), rotation, model.centreOfMass), position),
      balance: (this.balance = runtime.doubles(12)),
      startLoad: (this.startLoad = runtime.doubles(6)),
      drag: (this.drag = model.massDamping && runtime.doubles(6)),
      appliedLoad: (this.appliedLoad = this.loads && runtime.doubles(6)),
    });
  }

  /** Whether its own methods have anything to do. */
  get hasOwnTerms(): boolean {
    return this.nonlinear !== undefined || this.loads !== undefined;
  }

  /** Whether `updateForces` needs the kernels' damping rate. */
  get hasNonlinearDamping(): boolean {
    return this.nonlinear !== undefined && this.dampingRate !== undefined;
  }

  updateForces(step: Step): void {
    const { nonlinear, additions, dampingRate, loads } = this;
    if (nonlinear && additions) {
      if (dampingRate) nonlinear.addDamping(additions.dampingForces.fill(0), dampingRate, step);
      nonlinear.addForces(additions.forces.fill(0), this.motion.deformation);
    }
    if (!loads) return;
    loads.forces.fill(0);
    for (const { forces, scale } of this.parts.loadCases) addAt(loads.forces, forces, 0, scale.at(step));
  }

  updateTangent(factors: TangentFactors): void {
    if (this.additions) this.nonlinear?.addTangent(this.additions.tangent.fill(0), factors);
  }

  /** Before the kernels commit. At rest, loads have no velocity to work on, and the change of deformation stands in. */
  commit(step: Step): void {
    const { ledger } = this.parts;
    const { velocity, deformation } = this.motion;
    this.nonlinear?.commit(step, ledger, deformation);
    if (!this.loads) return;
    const { forces, committed } = this.loads;
    const n = forces.length;
    for (let i = 0; i < n; i++) {
      const travel =
        step.kind === 'static'
          ? deformation[i] - committed[n + i]
          : (step.duration * (velocity[i] + this.committedVelocity[i])) / 2;
      ledger[INPUT] += ((forces[i] + committed[i]) * travel) / 2;
    }
    committed.set(forces);
    committed.set(deformation, n);
  }
}
