import type { Signals } from '../control/signals';
import { SystemPattern } from '../linalg/system-pattern';
import { copy, length, scale, type Vec3 } from '../linalg/vector3';
import type { TriadDof } from '../model/dofs';
import type { Signal } from '../model/fields';
import { FlexibleBodies } from './bodies/flexible-bodies';
import { Coordinates, type Freedom } from './core/coordinates';
import {
  INPUT,
  KINETIC,
  LOSS,
  POTENTIAL,
  Step,
  STRAIN,
  type Cell,
  type Drive,
  type Element,
  type Ledger,
  type TangentFactors,
} from './core/element';
import { Frame, type Pose } from './core/frame';
import { Outputs } from './core/outputs';
import { StateStore } from './core/state-store';
import type { Stencil } from './core/stencil';
import { WorkingForce } from './forces/connector';
import type { Friction } from './forces/friction';
import { Runtime } from './kernels/runtime';
import type { Link } from './links/link';
import { Roots } from './links/roots';
import type { Weld } from './links/weld';

/** A coordinate that follows a signal. */
export interface PrescribedMotion {
  coordinate: number;
  of: NonNullable<TriadDof['motion']>['of'];
  signal: Signal;
  drive: Drive;
  reaction: WorkingForce;
  ledger: Ledger;
}

/** An input of a frequency response. */
export interface Excitation {
  signal: Signal;
  drive: Drive;
  motion?: PrescribedMotion;
}

/** A velocity or angular velocity that the model gives a triad at the start. */
export interface GivenVelocity {
  stencil: Stencil;
  /** 0 for the velocity, 3 for the angular velocity. */
  first: number;
  value: Vec3;
  owner: { id: string; name: string };
}

/** The multiple of the stiffest thing in a loop that its weld's penalty is. Each iteration gains as many digits. */
export const WELD_PENALTY = 1e4;

/** A compiled mechanism: the residual and tangent of its equations of motion. `compileSystem` fills it. */
export class System {
  readonly runtime = new Runtime();
  readonly store = new StateStore(this.runtime);
  readonly coordinates = new Coordinates(this.runtime, this.store);
  readonly step = new Step();

  readonly frames: Frame[] = [];
  readonly freedoms: Freedom[] = [];
  readonly roots = new Roots(this.runtime, this.coordinates);
  /** Each after those that it depends on. */
  readonly links: Link[] = [];
  readonly welds: Weld[] = [];
  readonly flexibleBodies = new FlexibleBodies(this.runtime, this.store);
  readonly bodies: Element[] = [this.flexibleBodies];
  /** Connectors and loads. */
  readonly forces: Element[] = [];
  /** Those whose normal load lags behind by an evaluation. */
  readonly frictions: Friction[] = [];
  readonly stencils: Stencil[] = [];

  readonly motions: PrescribedMotion[] = [];
  readonly excitations: Excitation[] = [];
  /** The sources of loads, motions and lengths that are no excitations. */
  readonly otherSources = new Set<string>();
  readonly givenVelocities: GivenVelocity[] = [];
  /** By coordinate. */
  readonly givenRates = new Map<number, number>();
  /** Run after each committed step, to warn of what has left its range. */
  readonly watchers: (() => void)[] = [];

  /** Called once, in the first position: as modelled, or in equilibrium. */
  readonly whenStarted: (() => void)[] = [];
  readonly outputs = new Map<string, Outputs>();
  readonly energy: Ledger = new Float64Array(5);
  /** Whether a force depends on a sensor, and so on the last iteration. */
  hasFeedback = false;
  /** Whether a part is full nonlinear. The tangent of a slender mesh is spoilt by the least turn of its elements. */
  hasMeshes = false;
  pattern = new SystemPattern(0, []);
  /** The distance from the origin as modelled, in sizes of the model; at least 1. */
  private remoteness = 1;
  private readonly ledgers: Ledger[] = [];
  /** The addresses of the kernels' lists. */
  private frameList = 0;
  private ledgerList?: number;
  /** Where the kernels assemble a matrix that is wanted outside their memory. */
  private assembled?: Float64Array;
  private readonly committedGravity = this.store.allocate(3);

  /** `size` is the largest dimension of the model. */
  constructor(
    readonly signals: Signals,
    readonly size: number,
    private readonly gravity: Vec3,
    private readonly gravityScale: Cell,
  ) {}

  addFrame(pose?: Pose): Frame {
    const frame = new Frame(this.store, pose);
    this.frames.push(frame);
    return frame;
  }

  outputsOf(id: string): Outputs {
    let outputs = this.outputs.get(id);
    if (!outputs) {
      this.outputs.set(id, (outputs = new Outputs(this.store.allocate(5))));
      this.ledgers.push(outputs.ledger);
      this.ledgerList = undefined;
    }
    return outputs;
  }

  addMotion(motion: Omit<PrescribedMotion, 'reaction'>): PrescribedMotion {
    const prescribed = { ...motion, reaction: new WorkingForce(this.store) };
    this.motions.push(prescribed);
    return prescribed;
  }

  /** Fixes the sparsity. Call once, when everything has been added. */
  connect(): void {
    for (const { position } of this.frames) this.remoteness = Math.max(this.remoteness, length(position) / this.size);
    const cliques = this.stencils.map((stencil) => stencil.connect(this.coordinates));
    this.pattern = new SystemPattern(this.coordinates.count, cliques);
    for (const stencil of this.stencils) stencil.locate(this.pattern);
    this.frameList = this.runtime.list(this.frames.map((frame) => this.runtime.frame(frame)));
    this.roots.connect();
    this.flexibleBodies.connect(this.coordinates);
  }

  /** Places everything from the coordinates. */
  updateMotion(): void {
    const { step } = this;
    this.roots.updateMotion();
    for (const link of this.links) link.updateMotion();
    for (const body of this.bodies) body.updateMotion(step);
    for (const force of this.forces) force.updateMotion(step);
  }

  /** Fills `coordinates.residual`: inertia and internal forces less applied ones. Needs motion and signals up to date. */
  updateResidual(): void {
    const { step, links } = this;
    const { residual } = this.coordinates;
    scale(step.gravity, this.gravity, step.loadFactor * this.gravityScale.value);
    step.switched = false;
    this.runtime.kernels.clearLoads(this.frameList, this.coordinates.record);
    for (const freedom of this.freedoms) freedom.load = 0;

    for (const body of this.bodies) body.addResidual(step);
    for (const force of this.forces) force.addResidual(step);
    for (const weld of this.welds) {
      weld.measure('position');
      weld.addResidual();
    }
    for (let index = links.length - 1; index >= 0; index--) links[index].transmit();
    this.roots.transmit();
    for (const { coordinate, factor, load } of this.freedoms) residual[coordinate] += factor * load;
  }

  /** The tangent at the last residual, without the welds. `bodiesOnly` leaves out springs, dampers and loads. */
  assemble(values: Float64Array, factors: TangentFactors, bodiesOnly = false): void {
    if (!this.runtime.holds(values)) {
      this.assemble((this.assembled ??= this.runtime.doubles(values.length)), factors, bodiesOnly);
      return values.set(this.assembled);
    }
    this.runtime.kernels.clearAll(values.byteOffset, values.length);
    for (const link of this.links) {
      if (factors.isLagged) link.end.swapLoad();
      link.addTangent(values, factors.geometric);
      if (factors.isLagged) link.end.swapLoad();
    }
    for (const body of this.bodies) body.addTangent(values, factors);
    if (!bodiesOnly) for (const force of this.forces) force.addTangent(values, factors);
  }

  /** The largest diagonal entry of a matrix, in units of energy. */
  largestDiagonal(values: Float64Array): number {
    const { weights } = this.coordinates;
    const { diagonal } = this.pattern;
    let largest = 0;
    for (let i = 0; i < weights.length; i++)
      largest = Math.max(largest, Math.abs(values[diagonal[i]]) / weights[i] ** 2);
    return largest;
  }

  /** Adds to `values` penalties that are `multiple` times the largest entry of `reference` at any weld. */
  addWeldPenalties(values: Float64Array, multiple = WELD_PENALTY, reference = values): void {
    if (this.welds.length === 0) return;
    let largest = 0;
    for (const { stencil } of this.welds) {
      largest = Math.max(largest, stencil.largestDiagonal(reference, this.pattern, this.coordinates.weights));
    }
    const energy = multiple * (largest || this.largestDiagonal(reference) || 1);
    for (const weld of this.welds) weld.addPenalty(values, energy, this.size);
  }

  /** Accepts the state of the last residual. */
  commit(): void {
    const { step, coordinates } = this;
    step.jumped = false;
    step.mass = 0;
    step.massMoment.fill(0);
    step.momentum.fill(0);
    step.angularMomentum.fill(0);
    copy(step.committedGravity, this.committedGravity);
    this.clearLedgers(KINETIC, STRAIN);

    for (const { end } of this.links) end.commitLoad();
    for (const body of this.bodies) body.commit(step);
    for (const force of this.forces) force.commit(step);
    for (const { coordinate, reaction, ledger } of this.motions) {
      reaction.value = coordinates.residual[coordinate];
      ledger[INPUT] += reaction.commit() * coordinates.increment[coordinate];
    }
    coordinates.commit();
    copy(this.committedGravity, step.gravity);
    this.sumEnergy();
  }

  private listLedgers(): number {
    return (this.ledgerList ??= this.runtime.list(this.ledgers.map(({ byteOffset }) => byteOffset)));
  }

  private clearLedgers(first: number, second: number): void {
    this.runtime.kernels.clearEach(this.listLedgers(), first);
    this.runtime.kernels.clearEach(this.listLedgers(), second);
  }

  private sumEnergy(): void {
    const { energy, runtime } = this;
    for (let entry = 0; entry < energy.length; entry++)
      energy[entry] = runtime.kernels.sumEach(this.listLedgers(), entry);
  }

  /** Counts input and loss from now on. */
  clearWork(): void {
    this.clearLedgers(INPUT, LOSS);
    this.sumEnergy();
  }

  /** Fedem Theory Guide, (9.15). */
  get energyCheckSum(): number {
    const { energy } = this;
    return energy[KINETIC] + energy[POTENTIAL] + energy[STRAIN] + energy[LOSS] - energy[INPUT];
  }

  /** How finely its position can be told, free of units: less so far from the origin, or after many turns. */
  get roundOff(): number {
    const { position, weights } = this.coordinates;
    let reach = this.remoteness;
    for (let i = 0; i < position.length; i++) reach = Math.max(reach, Math.abs(position[i]) * weights[i]);
    return 1e-15 * reach;
  }

  /** The weight of the mechanism, as a moment on the size of the model. */
  get weightMoment(): number {
    return this.step.mass * length(this.step.gravity) * this.size;
  }
}
