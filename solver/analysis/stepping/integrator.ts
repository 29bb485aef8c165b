import type { System } from '../../mechanism/system';
import type { IntegratorSettings } from '../../model/analysis';
import { formatNumber } from '../../model/units';
import { indexOfScaledMaximum, RELATIVE_TOLERANCE, scaledMaximum } from './convergence';
import { Evaluation, type Kinematics } from './evaluation';
import { type Failure } from './failures';
import { Jump } from './jump';
import type { Newton, StepEquations } from './newton';
import { Predictor } from './predictor';
import { heldIn, tangentFactors, type SystemSolver } from './system-solver';

const COARSE_TURN = Math.PI / 6;
const LARGEST_TURN = Math.PI / 2;

interface Coefficients {
  alphaM: number;
  alphaF: number;
  beta: number;
  gamma: number;
}

/** Fedem Theory Guide, (7.57), and (7.59) with ¼ for its ½. */
function coefficientsOf(settings: IntegratorSettings): Coefficients {
  if (settings.kind === 'newmark') return { alphaM: 0, alphaF: 0, beta: settings.beta, gamma: settings.gamma };
  const ρ = settings.kind === 'generalizedAlpha' ? settings.spectralRadius : 0;
  const [alphaM, alphaF] = settings.kind === 'hht' ? [0, settings.alpha] : [(2 * ρ - 1) / (ρ + 1), ρ / (ρ + 1)];
  return { alphaM, alphaF, beta: (1 - alphaM + alphaF) ** 2 / 4, gamma: 0.5 - alphaM + alphaF };
}

/**
 * Newmark, HHT and generalised-α in the form of Arnold and Brüls, "Convergence of the generalized-α scheme for
 * constrained mechanical systems", 2007. The equations of motion hold at the end of each step, so accelerations and
 * forces are of second order too; Newmark's formulas act on a pseudo-acceleration that lags the true one.
 */
export class Integrator implements StepEquations, Kinematics {
  readonly factors = tangentFactors({ stiffness: 1, geometric: 1 });
  readonly held: Uint8Array;
  readonly isDynamic = true;
  private readonly coefficients: Coefficients;
  private readonly evaluation: Evaluation;
  private readonly predictor: Predictor;
  private readonly jump: Jump;
  private readonly pseudo: Float64Array;
  private readonly committedPseudo: Float64Array;
  private readonly committedVelocity: Float64Array;
  private readonly committedAcceleration: Float64Array;
  private readonly committedSize: Float64Array;
  /** The increments if the pseudo-acceleration were to end at zero. */
  private readonly coasting: Float64Array;
  private hasWarnedOfTurn = false;

  constructor(
    private readonly system: System,
    solver: SystemSolver,
    private readonly newton: Newton,
    settings: IntegratorSettings,
  ) {
    const { store, coordinates, step } = system;
    this.coefficients = coefficientsOf(settings);
    step.beta = this.coefficients.beta;
    step.gamma = this.coefficients.gamma;
    this.held = heldIn(system, 'dynamics');
    this.evaluation = new Evaluation(system, this);
    this.jump = new Jump(system, solver, this.held);
    this.predictor = new Predictor(store, coordinates.weights);
    this.pseudo = new Float64Array(coordinates.count);
    this.coasting = new Float64Array(coordinates.count);
    this.committedPseudo = store.allocate(coordinates.count);
    this.committedVelocity = store.allocate(coordinates.count);
    this.committedAcceleration = store.allocate(coordinates.count);
    this.committedSize = store.allocate(1);
  }

  /** Solves for the state at `time`, a step of `size` on. Nothing is committed. */
  attempt(time: number, size: number, isCautious: boolean): Failure | undefined {
    const { step, coordinates } = this.system;
    const { alphaM, alphaF, beta, gamma } = this.coefficients;
    const {
      committedPseudo: pseudo,
      committedAcceleration: acceleration,
      committedVelocity: velocity,
      coasting,
    } = this;
    step.kind = 'dynamic';
    step.time = time;
    step.size = size;
    this.factors.mass = (1 - alphaM) / ((1 - alphaF) * beta * size * size);
    this.factors.damping = this.factors.gyroscopic = gamma / (beta * size);

    // The lag of the pseudo-acceleration is in proportion to the step.
    const stretch = Math.min(2, size / (this.committedSize[0] || size));
    for (let i = 0; i < pseudo.length; i++) {
      pseudo[i] = acceleration[i] + stretch * (pseudo[i] - acceleration[i]);
      coasting[i] = size * velocity[i] + size * size * (0.5 - beta) * pseudo[i];
      coordinates.increment[i] = coasting[i] + size * size * beta * pseudo[i];
    }
    this.predictor.predict(coordinates.increment, size, isCautious);
    for (const friction of this.system.frictions) friction.predictNormalLoad(size);
    this.evaluation.begin();
    return this.newton.solve(this, isCautious) ?? this.checkTurns();
  }

  /** Triads move along chords, so a step in which they turn far converges to something meaningless. */
  private checkTurns(): Failure | undefined {
    const { coordinates, step } = this.system;
    const { increment, info } = coordinates;
    for (const { first } of coordinates.spins) {
      const squared = increment[first] ** 2 + increment[first + 1] ** 2 + increment[first + 2] ** 2;
      if (squared <= COARSE_TURN ** 2) continue;
      const coordinate =
        first +
        indexOfScaledMaximum(increment.subarray(first, first + 3), coordinates.weights.subarray(first, first + 3));
      if (squared > LARGEST_TURN ** 2) return { cause: 'diverged', coordinate };
      if (this.hasWarnedOfTurn) continue;
      this.hasWarnedOfTurn = true;
      const message = `${info[coordinate].label} turns by more than 30° in one step, at time ${formatNumber(step.time)}. Shorten the time step.`;
      step.report({ severity: 'warning', object: info[coordinate].object, message });
    }
    return undefined;
  }

  evaluate(): number {
    return this.evaluation.run();
  }

  /** An error in the increments stays in the velocities, so it must be small beside their change, and not only the motion. */
  tolerance(): number {
    const { coordinates, step } = this.system;
    const motion = scaledMaximum(coordinates.increment, coordinates.weights);
    const bend = scaledMaximum(this.pseudo, coordinates.weights) * step.size ** 2;
    return RELATIVE_TOLERANCE * Math.min(motion, 10 * bend + 1e-5 * motion);
  }

  updateSignals(): void {
    this.system.signals.update(this.system.step.time);
  }

  /** (7.86) and (7.87). Rates follow from the integrator's own formulas, so that a kink gives its impulse. */
  prescribe(): void {
    const { step, coordinates, motions } = this.system;
    const { alphaM, alphaF, beta, gamma } = this.coefficients;
    for (const { coordinate: i, of, drive } of motions) {
      const value = drive.at(step);
      const before = this.committedPseudo[i];
      const pseudo =
        of === 'velocity'
          ? ((value - this.committedVelocity[i]) / step.size - (1 - gamma) * before) / gamma
          : ((1 - alphaF) * value + alphaF * this.committedAcceleration[i] - alphaM * before) / (1 - alphaM);
      coordinates.increment[i] =
        of === 'displacement'
          ? value - coordinates.committedPosition[i]
          : this.coasting[i] + beta * step.size ** 2 * pseudo;
    }
  }

  updateRates(): void {
    const { increment, velocity, acceleration } = this.system.coordinates;
    const { alphaM, alphaF, beta, gamma } = this.coefficients;
    const { pseudo, coasting, committedPseudo, committedVelocity, committedAcceleration } = this;
    const h = this.system.step.size;
    const perIncrement = 1 / (beta * h * h);
    const perShare = 1 / (1 - alphaF);
    for (let i = 0; i < increment.length; i++) {
      pseudo[i] = (increment[i] - coasting[i]) * perIncrement;
      velocity[i] = committedVelocity[i] + h * ((1 - gamma) * committedPseudo[i] + gamma * pseudo[i]);
      acceleration[i] =
        ((1 - alphaM) * pseudo[i] + alphaM * committedPseudo[i] - alphaF * committedAcceleration[i]) * perShare;
    }
  }

  /** The local error of the attempt, free of units: Zienkiewicz and Xie, "A simple error estimator", 1991. */
  localError(): number {
    const { pseudo, committedPseudo } = this;
    const { weights } = this.system.coordinates;
    let change = 0;
    for (let i = 0; i < pseudo.length; i++) {
      const size = Math.abs(pseudo[i] - committedPseudo[i]) * weights[i];
      if (size > change) change = size;
    }
    const factor = Math.max(1 / 12, Math.abs(this.coefficients.beta - 1 / 6)) * this.system.step.size ** 2;
    return factor * change;
  }

  commit(): void {
    const { coordinates, step } = this.system;
    this.committedPseudo.set(this.pseudo);
    this.committedVelocity.set(coordinates.velocity);
    this.committedAcceleration.set(coordinates.acceleration);
    this.committedSize[0] = step.size;
    if (step.kind === 'dynamic') this.predictor.learn(coordinates.increment, step.size);
    this.system.commit();
  }

  /** Commits the accelerations that the forces now call for: at the start, and after a force has jumped. */
  findAccelerations(size: number): Failure | undefined {
    const { system, committedPseudo, committedAcceleration } = this;
    const { acceleration } = system.coordinates;
    const failure = this.jump.solve(size);
    if (failure) return failure;
    for (let i = 0; i < acceleration.length; i++)
      this.pseudo[i] = committedPseudo[i] + acceleration[i] - committedAcceleration[i];
    this.commit();
    return undefined;
  }
}
