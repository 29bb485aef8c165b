import type { TangentFactors } from '../../mechanism/core/element';
import { WELD_PENALTY, type System } from '../../mechanism/system';
import type { NewtonSettings } from '../../model/analysis';
import { Anderson } from './anderson';
import { hasConverged, indexOfScaledMaximum, isBalanced, meetsCriteria, scaledMaximum } from './convergence';
import type { Failure } from './failures';
import type { SystemSolver } from './system-solver';

/** The equations of one step. Its unknowns are the increments of the coordinates. */
export interface StepEquations {
  readonly factors: TangentFactors;
  readonly held: Uint8Array;
  /** In motion, a coordinate with no stiffness and no inertia is an error even when nothing loads it. */
  readonly isDynamic: boolean;
  /** Updates the residual from the increments. Returns how far sensors moved the prescribed motions, free of units. */
  evaluate(): number;
  /** The error that may be left in the increments, free of units. */
  tolerance(): number;
  /** The error of the step's own formula, free of units. An equilibrium has none. */
  localError?(): number;
}

/** No correction turns anything further than this, in radians. */
const LARGEST_TURN = 0.5;
/** A correction of this size, free of units, calls for a new tangent of a full nonlinear part. */
const STALE_FOR_MESHES = 1e-5;
/** A loop counts as closed within this share of the model's size. */
const CLOSED = 1e-8;
/** An error of this share of the step's own is not worth another evaluation. */
const SHARE_OF_LOCAL_ERROR = 0.01;
/** A load counts as none below this share of the largest. */
const UNLOADED = 1e-6;

/** Full or modified Newton-Raphson iteration (Fedem Theory Guide, 7.3). */
export class Newton {
  /** Of the last solution. */
  iterations = 0;
  /** What the last factorisation was of. */
  private factored?: StepEquations;
  private factoredMass = NaN;
  private factoredAt = -1;
  private isLagged = false;
  /** An old factorisation that served badly is not tried again for a while, and for longer each time. */
  private stepsToWait = 0;
  private nextWait = 1;
  /** How many iterations a new one last needed. */
  private freshIterations = 0;
  private readonly anderson: Anderson;

  constructor(
    private readonly system: System,
    private readonly solver: SystemSolver,
    private readonly settings: NewtonSettings,
  ) {
    this.anderson = new Anderson(system.coordinates.weights);
  }

  /** The next solution then does not depend on those before it. */
  forget(): void {
    this.factored = undefined;
    this.stepsToWait = 0;
    this.nextWait = 1;
  }

  private mayReuse(equations: StepEquations): boolean {
    const isSame =
      this.factored === equations &&
      this.isLagged &&
      this.factoredAt === this.solver.factorisations &&
      Math.abs(this.factoredMass / equations.factors.mass - 1) < 1e-6;
    return this.stepsToWait-- <= 0 && isSame;
  }

  /** With `isCautious`, every iteration has a new tangent. */
  solve(equations: StepEquations, isCautious: boolean): Failure | undefined {
    const isFull = isCautious || this.settings.method === 'full';
    const isReused = !isFull && !this.system.hasMeshes && this.mayReuse(equations);
    const before = this.solver.factorisations;
    const failure = this.iterate(equations, isFull, !isReused);
    if (failure) this.factored = undefined;
    if (!isReused) this.freshIterations = this.iterations;
    else {
      const hasServed =
        !failure && this.solver.factorisations === before && this.iterations <= this.freshIterations + 1;
      this.stepsToWait = hasServed ? 0 : this.nextWait;
      this.nextWait = hasServed ? Math.max(1, this.nextWait / 2) : Math.min(64, 2 * this.nextWait);
    }
    return failure;
  }

  private iterate(equations: StepEquations, isFull: boolean, needsTangent: boolean): Failure | undefined {
    const { system, solver, settings, anderson } = this;
    const { coordinates, step, roundOff } = system;
    // Friction's normal loads, and forces from sensors, lag behind by an iteration.
    const lags = system.frictions.length > 0 || system.hasFeedback;
    let previous = Infinity;
    let wasSmall = false;
    let drift = equations.evaluate();
    anderson.reset();
    for (this.iterations = 1; this.iterations <= settings.maxIterations; this.iterations++) {
      if (needsTangent || step.switched) {
        this.factor(equations, previous);
        const coordinate = equations.isDynamic ? solver.singularCoordinate : undefined;
        if (coordinate !== undefined && this.iterations === 1) return { cause: 'singular', coordinate };
        if (coordinate !== undefined) break;
      }
      const correction = solver.correct(coordinates.residual);
      if (step.switched) anderson.reset();
      if (lags) anderson.improve(correction);
      const size = Math.max(scaledMaximum(correction, coordinates.weights), drift);
      if (!Number.isFinite(size)) break;
      if (this.iterations > 1 && this.needsNoCorrection(equations, size)) {
        this.iterations--;
        return this.unheldLoad();
      }
      const rate = size / previous;
      const isMet =
        settings.criteria &&
        meetsCriteria(settings.criteria, coordinates, equations.held, correction, equations.factors);
      const share = this.shareOf(correction, size, rate);
      // The first correction is for guessed normal loads, and so says nothing of the true ones.
      if (share < 1 || (this.iterations === 1 && system.frictions.length > 0)) anderson.reset();
      this.apply(equations, share);
      drift = equations.evaluate();

      const tolerance = equations.tolerance();
      const isSmall = isMet ?? hasConverged(size, rate, tolerance, roundOff, this.iterations);
      // A tangent from the present forces may be too stiff, so its word is taken only the second time.
      const isTrusted = (this.isLagged || wasSmall) && !(lags && this.iterations === 1);
      if (isSmall && isTrusted && share === 1 && !step.switched && !this.openLoop()) return this.unheldLoad();
      this.updateNormalLoads();
      needsTangent =
        isFull ||
        share < 1 ||
        (system.hasMeshes && size > STALE_FOR_MESHES) ||
        (rate > 0.02 && size * rate * rate > tolerance + roundOff) ||
        (isSmall && !this.isLagged);
      previous = size;
      wasSmall = isSmall;
    }
    const owner = this.openLoop();
    return owner
      ? { cause: 'locked', owner }
      : { cause: 'diverged', coordinate: indexOfScaledMaximum(solver.correction, coordinates.weights) };
  }

  /** Whether the state may stay as it is, without its next correction, which has this size. */
  private needsNoCorrection(equations: StepEquations, size: number): boolean {
    const { system } = this;
    if (!equations.localError || this.settings.criteria || !this.isLagged || system.step.switched) return false;
    const isSmall = size <= SHARE_OF_LOCAL_ERROR * equations.localError() || size <= equations.tolerance();
    return isSmall && isBalanced(system, equations.held) && !this.openLoop();
  }

  private updateNormalLoads(): void {
    const { frictions, step } = this.system;
    if (frictions.length === 0) return;
    const { switched } = step;
    for (const friction of frictions) friction.updateNormalLoad();
    step.isRepeat = true;
    this.system.updateResidual();
    step.isRepeat = false;
    step.switched ||= switched;
  }

  /** The forces of the last step stiffen the tangent, unless they have proved too far from those of this one. */
  private factor(equations: StepEquations, lastCorrection: number): void {
    const { factors, held } = equations;
    this.isLagged = factors.isLagged = factors.mass > 0 && (this.iterations <= 5 || lastCorrection > 1e-3);
    this.solver.update(factors, held);
    if (factors.mass > 0 && this.solver.lu.negativePivots > 0) this.solver.update({ ...factors, geometric: 0 }, held);
    this.factored = equations;
    this.factoredMass = equations.factors.mass;
    this.factoredAt = this.solver.factorisations;
  }

  /** How much of a correction to apply: less if it turns far, or if the iteration has fallen into a cycle. */
  private shareOf(correction: Float64Array, size: number, rate: number): number {
    const { info } = this.system.coordinates;
    let turn = LARGEST_TURN;
    if (size > turn)
      for (let i = 0; i < info.length; i++)
        if (info[i].type === 'rotation') turn = Math.max(turn, Math.abs(correction[i]));
    return (LARGEST_TURN / turn) * (this.iterations > 10 && rate > 0.9 && size > 1e-9 ? 0.5 : 1);
  }

  private apply({ held }: StepEquations, share: number): void {
    const { coordinates } = this.system;
    const { correction } = this.solver;
    const { increment } = coordinates;
    this.solver.updateMultipliers(share);
    coordinates.toIncrementChange(correction);
    for (let i = 0; i < increment.length; i++) if (!held[i]) increment[i] += share * correction[i];
  }

  private openLoop(): { id: string; name: string } | undefined {
    const { welds, size } = this.system;
    for (const { gap, active, owner } of welds) {
      for (let k = 0; k < 6; k++) if (active[k] * Math.abs(gap[k]) > CLOSED * (k < 3 ? size : 1)) return owner;
    }
    return undefined;
  }

  /** A coordinate without a pivot stays where it is, which is right only if nothing loads it. */
  private unheldLoad(): Failure | undefined {
    const { system } = this;
    const { singular } = this.solver.lu;
    if (singular.length === 0) return undefined;
    const { residual, weights } = system.coordinates;
    let largest =
      system.weightMoment +
      (1e-8 * system.largestDiagonal(this.solver.values)) / (system.welds.length ? WELD_PENALTY : 1);
    for (let i = 0; i < residual.length; i++) largest = Math.max(largest, Math.abs(residual[i]) / weights[i]);
    for (const coordinate of singular) {
      if (Math.abs(residual[coordinate]) / weights[coordinate] > UNLOADED * largest)
        return { cause: 'unheld', coordinate };
    }
    return undefined;
  }
}
