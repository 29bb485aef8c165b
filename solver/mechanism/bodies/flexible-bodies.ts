import { add, load, store, vec3 } from '../../linalg/vector3';
import type { Coordinates } from '../core/coordinates';
import type { Element, Step, TangentFactors } from '../core/element';
import { RATE_RULE_SIZE, setRateRule } from '../core/rate-history';
import type { StateStore } from '../core/state-store';
import { modelRecord, paddedSize } from '../kernels/model-record';
import { RECORDS, type Runtime } from '../kernels/runtime';
import type { ElasticModel } from './elastic-model';
import { FlexibleBody, type BodyParts } from './flexible-body';

const scratch = vec3();

/** All flexible bodies of a mechanism as one element, which must be the first: it sets the loads of the triads. */
export class FlexibleBodies implements Element {
  private readonly all: FlexibleBody[] = [];
  private readonly withOwnTerms: FlexibleBody[] = [];
  private readonly models = new Map<ElasticModel, number>();
  private readonly gravity: Float64Array;
  private readonly rateRule: Float64Array;
  private readonly totals: Float64Array;
  private record = 0;
  private isRefreshed = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly state: StateStore,
  ) {
    this.gravity = runtime.doubles(6);
    this.rateRule = runtime.doubles(RATE_RULE_SIZE);
    this.totals = runtime.doubles(10);
  }

  add(parts: BodyParts): FlexibleBody {
    const constants = this.models.get(parts.model) ?? modelRecord(this.runtime, parts.model);
    this.models.set(parts.model, constants);
    const body = new FlexibleBody(parts, constants, this.runtime, this.state);
    this.all.push(body);
    if (body.hasOwnTerms) this.withOwnTerms.push(body);
    return body;
  }

  /** Call once, when the bodies' stencils know their places in the matrix. */
  connect(coordinates: Coordinates): void {
    const { runtime, all, gravity, rateRule, totals } = this;
    const width = paddedSize(all.reduce((most, { stencil }) => Math.max(most, stencil.size, stencil.columnCount), 0));
    this.record = runtime.record(RECORDS.Bodies, {
      list: runtime.list(all.map(({ record }) => record)),
      columns: runtime.list(all.map(({ stencil }) => stencil.record(runtime))),
      coordinates: coordinates.record,
      gravity,
      rateRule,
      totals,
      first: runtime.reserve(width),
      second: runtime.reserve(width),
      products: runtime.reserve(3 * width),
      carried: runtime.reserve(3 * width),
      frameRows: runtime.reserve(3 * width),
      left: runtime.reserve(3 * width),
      right: runtime.reserve(3 * width),
      matrix: runtime.reserve(width * width),
      halfway: runtime.reserve(width * width),
    });
  }

  updateMotion(): void {
    this.isRefreshed = false;
    this.runtime.kernels.moveBodies(this.record);
    for (const { nonlinear, motion } of this.withOwnTerms) nonlinear?.update(motion.deformation);
  }

  addResidual(step: Step): void {
    const { kernels } = this.runtime;
    if (step.isRepeat) return kernels.addBodyResiduals(this.record, 1);
    this.isRefreshed = false;
    store(this.gravity, 0, step.gravity);
    setRateRule(this.rateRule, step);
    for (const body of this.withOwnTerms) {
      if (body.hasNonlinearDamping) kernels.updateDampingRate(body.record, this.record);
      body.updateForces(step);
    }
    kernels.addBodyResiduals(this.record, 0);
  }

  /** `values` must lie in the runtime's memory. */
  addTangent(values: Float64Array, factors: TangentFactors): void {
    const { stiffness, geometric, isLagged, damping, gyroscopic, mass } = factors;
    for (const body of this.withOwnTerms) body.updateTangent(factors);
    const { record, runtime } = this;
    runtime.kernels.addBodyTangents(
      record,
      values.byteOffset,
      stiffness,
      geometric,
      +isLagged,
      damping,
      gyroscopic,
      mass,
    );
  }

  commit(step: Step): void {
    const { totals } = this;
    store(this.gravity, 3, step.committedGravity);
    setRateRule(this.rateRule, step);
    for (const body of this.withOwnTerms) body.commit(step);
    this.runtime.kernels.commitBodies(this.record, step.duration);
    step.mass += totals[0];
    add(step.massMoment, load(scratch, totals, 1));
    add(step.momentum, load(scratch, totals, 4));
    add(step.angularMomentum, load(scratch, totals, 7));
  }

  /** Brings the results of all of them up to date. */
  readonly refresh = (): void => {
    if (!this.isRefreshed) this.runtime.kernels.balanceBodies(this.record);
    this.isRefreshed = true;
  };
}
