import { InputError, type Problem } from '../../base/errors';
import { compileSystem, type RunInputs } from '../../mechanism/compile/compile';
import type { Snapshot } from '../../mechanism/core/state-store';
import { slotOf } from '../../mechanism/recording';
import type { System } from '../../mechanism/system';
import type { Analysis } from '../../model/analysis';
import type { Project } from '../../model/project';
import { SYSTEM } from '../../model/result-layout';
import { formatNumber } from '../../model/units';
import { scaledMaximum } from './convergence';
import { failureError, type Failure } from './failures';
import { setInitialVelocities } from './initial-velocities';
import { Integrator } from './integrator';
import { Newton } from './newton';
import { passesMultiple, Schedule } from './schedule';
import { Statics } from './statics';
import { SystemSolver } from './system-solver';

/** What a simulation remembers besides its mechanism. */
const [TIME, IS_MOVING, RANGE] = [0, 1, 2];
/** Errors are measured against a motion of at least this share of the model's size. */
const LEAST_RANGE = 1e-4;

/** Raise it when the values in the `StateStore` change their order or their meaning. */
const STATE_VERSION = 1;

/** A mechanism that is stepped through time, or through a rising load factor. */
export class Simulation {
  readonly system: System;
  readonly solver: SystemSolver;
  readonly schedule: Schedule;
  private readonly analysis: Analysis;
  private readonly newton: Newton;
  private readonly integrator: Integrator;
  private readonly statics: Statics;
  private readonly state: Float64Array;
  private readonly snapshot: Snapshot;
  private readonly statistics: Float64Array[];
  private readonly hasSensors: boolean;

  /** The project must have passed its checks. Each problem is reported once. */
  constructor(project: Project, inputs: RunInputs, report: (problem: Problem) => void = () => undefined) {
    const { system, problems } = compileSystem(project, inputs);
    const reported = new Set<string>();
    system.step.report = (problem): void => {
      if (!reported.has(problem.message)) report(problem);
      reported.add(problem.message);
    };
    problems.forEach(system.step.report);

    this.system = system;
    this.analysis = project.analysis;
    this.hasSensors = project.sensors.length > 0;
    this.solver = new SystemSolver(system);
    this.newton = new Newton(system, this.solver, project.analysis.newton);
    this.integrator = new Integrator(system, this.solver, this.newton, project.analysis.integrator);
    this.statics = new Statics(system, this.newton);
    this.schedule = new Schedule(system, project.analysis);
    this.state = system.store.allocate(3, [this.schedule.start, 0, LEAST_RANGE]);
    this.snapshot = system.store.snapshot();
    this.statistics = ['timeStep', 'iterations', 'factorisations'].map((field) => slotOf(system, SYSTEM, field).array);
  }

  get time(): number {
    return this.state[TIME];
  }

  private fail(failure: Failure | undefined, time = this.time): void {
    if (failure)
      throw failureError(
        this.system,
        failure,
        `at ${this.analysis.kind === 'static' ? 'load factor' : 'time'} ${formatNumber(time)}`,
      );
  }

  private get isMovingAfter(): boolean {
    const { kind, quasiStaticUntil = -Infinity, timeStep } = this.analysis;
    return kind === 'dynamic' && this.time >= quasiStaticUntil - 1e-7 * timeStep;
  }

  /** Evaluates the mechanism where it stands, changing no history. */
  evaluate(): void {
    const { system } = this;
    system.step.kind = 'linear';
    system.step.time = this.time;
    system.coordinates.applyIncrements();
    system.updateMotion();
    system.updateResidual();
  }

  /** Brings it to its first state: as modelled or in equilibrium, with consistent velocities and accelerations. */
  start(): void {
    const { system, analysis } = this;
    const { signals, step } = system;
    step.loadFactor = analysis.kind === 'static' ? 0 : 1;
    step.size = analysis.timeStep;
    this.startSignals();
    system.commit();
    const isAtRest =
      analysis.kind === 'static' ||
      analysis.kind === 'quasiStatic' ||
      (analysis.kind === 'dynamic' && !this.isMovingAfter);
    if (analysis.initialEquilibrium || isAtRest) this.findEquilibrium();
    else this.warnOfOffsetMotions();
    system.clearWork();
    for (const begin of system.whenStarted) begin();
    this.statics.isInitial = false;
    this.statics.failures = 0;
    if (this.isMovingAfter) this.startMoving(true);
    else signals.commit();
    system.clearWork();
  }

  /** Twice, so that sensors on forces see those of the signals. */
  private startSignals(): void {
    for (let pass = 0; pass < 2; pass++) {
      this.system.signals.start(this.time);
      this.evaluate();
    }
  }

  private warnOfOffsetMotions(): void {
    const { motions, coordinates, step } = this.system;
    for (const { coordinate, of, drive } of motions) {
      const { label, object, weight } = coordinates.info[coordinate];
      if (of !== 'displacement' || Math.abs(drive.at(step)) * weight < 1e-9) continue;
      const message = `The prescribed displacement of ${label} starts at ${formatNumber(drive.at(step))}, so it leaps there in the first step. Start it at zero, or from equilibrium.`;
      step.report({ severity: 'warning', object, message });
    }
  }

  private findEquilibrium(): void {
    const { statics, snapshot, system } = this;
    snapshot.save();
    if (statics.attempt(this.time, 0) || this.solver.lu.negativePivots > 0) {
      snapshot.restore();
      this.fail(statics.settle(this.time, 0, snapshot));
    }
    this.reportOnEquilibrium();
    system.commit();
  }

  private reportOnEquilibrium(): void {
    const { step, coordinates } = this.system;
    const loose = this.solver.singularCoordinate;
    if (loose !== undefined && this.analysis.kind !== 'dynamic' && step.loadFactor > 0) {
      const { label, object } = coordinates.info[loose];
      step.report({
        severity: 'warning',
        object,
        message: `Nothing holds ${label}. No load acts on it, so it is left where it is.`,
      });
    }
    if (this.solver.lu.negativePivots === 0) return;
    step.report({
      severity: 'warning',
      message: 'The equilibrium is unstable: a small disturbance would make the mechanism buckle or topple.',
    });
  }

  private startMoving(isFirst: boolean): void {
    const { system, analysis } = this;
    const size = this.schedule.nominal;
    system.coordinates.acceleration.fill(0);
    this.evaluate();
    setInitialVelocities(system, this.solver, analysis.initialVelocities, size);
    if (isFirst) {
      system.updateMotion();
      this.startSignals();
      system.signals.commit();
    } else this.evaluate();
    system.commit();
    this.state[IS_MOVING] = 1;
    this.findAccelerations(size);
  }

  private findAccelerations(size: number): void {
    this.fail(this.integrator.findAccelerations(size));
    this.system.signals.commit();
  }

  private attempt(target: number, isCautious: boolean): Failure | undefined {
    const size = target - this.time;
    if (this.state[IS_MOVING]) return this.integrator.attempt(target, size, isCautious);
    if (this.analysis.kind === 'static') this.system.step.loadFactor = target;
    return this.statics.attempt(target, size);
  }

  /** Solves a step, halving it while it fails. Returns where it ended. */
  private solveStep(target: number): number {
    const { snapshot, time } = this;
    const shortest = Math.min(target - time, this.schedule.nominal * 0.5 ** this.analysis.newton.cutBacks);
    let lock: Failure | undefined;
    for (let isCautious = !this.state[IS_MOVING]; ; isCautious = true) {
      const failure = this.attempt(target, isCautious);
      if (!failure) return target;
      if (failure.cause === 'locked') lock = failure;
      snapshot.restore();
      if (!isCautious) continue;
      const cannotCut = (target - time) / 2 < shortest * (1 - 1e-6) || failure.cause === 'unheld';
      if (cannotCut) {
        this.fail(
          this.state[IS_MOVING] ? (lock ?? failure) : this.statics.settle(target, target - time, snapshot),
          target,
        );
        return target;
      }
      target = (time + target) / 2;
      this.schedule.limitTo(target - time);
      snapshot.save();
    }
  }

  /** Sets the limit on the next step from the error of this one. False if this one must be taken again. */
  private controlError(size: number): boolean {
    const { errorControl, timeStep } = this.analysis;
    if (!errorControl || !this.state[IS_MOVING]) {
      this.schedule.relax();
      return true;
    }
    const { position, weights } = this.system.coordinates;
    const range = Math.min(1, Math.max(this.state[RANGE], scaledMaximum(position, weights)));
    const excess =
      Math.max(this.integrator.localError() / range, this.system.signals.error() ** 1.5) / errorControl.tolerance;
    const shortest = errorControl.minStep ?? timeStep / 1e4;
    const isAccepted = excess <= 1 || size <= shortest * 1.001;
    if (isAccepted) this.state[RANGE] = range;
    else this.snapshot.restore();
    if (excess > 1 && isAccepted) {
      this.system.step.report({
        severity: 'warning',
        message: 'The error tolerance was missed at the shortest time step. Allow a shorter one.',
      });
    }
    this.schedule.limitTo(Math.max(shortest, size * Math.min(2, Math.max(0.2, 0.85 / Math.cbrt(excess)))));
    return isAccepted;
  }

  /** Takes one step, which ends at `until` or before. */
  advance(until = this.schedule.end): void {
    const { system, snapshot, schedule, time } = this;
    const { signals } = system;
    if (!this.state[IS_MOVING] && this.isMovingAfter) this.startMoving(false);
    const factorisations = this.solver.factorisations;
    let target = schedule.next(time, until);
    for (;;) {
      snapshot.save();
      target = this.solveStep(target);
      if (this.hasSensors) signals.update(target);
      const switchTime = signals.switchTime();
      if (switchTime !== undefined) {
        snapshot.restore();
        target = switchTime;
      } else if (this.controlError(target - time)) break;
      else target = schedule.next(time, until);
    }

    this.statistics[0][0] = target - time;
    this.statistics[1][0] = this.newton.iterations;
    this.statistics[2][0] = this.solver.factorisations - factorisations;
    this.state[TIME] = target;
    if (this.state[IS_MOVING]) this.integrator.commit();
    else {
      this.reportOnEquilibrium();
      system.commit();
      if (passesMultiple(schedule.start, schedule.nominal, time, target)) this.statics.failures = 0;
    }
    for (const watch of system.watchers) watch();
    signals.commit();
    if (this.state[IS_MOVING] && (signals.jumped || system.step.jumped))
      this.findAccelerations(Math.max(target - time, schedule.nominal / 16));
  }

  /** After a signal was changed from outside between two steps, so that it acts from the start of the next. */
  acceptJump(): void {
    if (this.state[IS_MOVING]) this.findAccelerations(this.schedule.nominal);
  }

  /** What tells a stored state of this mechanism from that of another. */
  private get signature(): number[] {
    const { store, coordinates, signals } = this.system;
    return [STATE_VERSION, store.size, coordinates.count, signals.values.length];
  }

  /** All that is needed to go on from here. */
  save(): Float64Array {
    const { store, signals } = this.system;
    const [signature, ofSignals] = [this.signature, signals.save()];
    const values = new Float64Array(signature.length + store.size + ofSignals.length);
    values.set(signature);
    store.snapshot(values.subarray(signature.length)).save();
    values.set(ofSignals, signature.length + store.size);
    return values;
  }

  /** Instead of `start`, or at any time after it. */
  restore(values: Float64Array): void {
    const { store, signals, step } = this.system;
    const { signature } = this;
    if (signature.some((value, at) => value !== values[at])) {
      throw new InputError(
        'The stored state is of another model, or from a version of Limber that stores it otherwise. Run from the start.',
      );
    }
    store.snapshot(values.subarray(signature.length)).restore();
    signals.restore(values.subarray(signature.length + store.size));
    this.statics.isInitial = false;
    this.newton.forget();
    step.loadFactor = this.analysis.kind === 'static' ? this.time : 1;
    step.size = this.analysis.timeStep;
    this.evaluate();
  }
}
