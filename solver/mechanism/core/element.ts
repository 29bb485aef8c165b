import type { Problem } from '../../base/errors';
import { vec3 } from '../../linalg/vector3';

/**
 * How the state being evaluated relates to the last committed one.
 * - dynamic: a time step later.
 * - static: the next equilibrium, at rest.
 * - jump: the same instant, with other accelerations.
 * - linear: a small disturbance of it, in which nothing sticks, slips or yields anew.
 */
export type StepKind = 'dynamic' | 'static' | 'jump' | 'linear';

/** What elements know of the step being solved, and what they tell the solver. */
export class Step {
  kind: StepKind = 'linear';
  time = 0;
  /** The length of the step. In a jump, that of the step to come. */
  size = 0;
  beta = 0.25;
  gamma = 0.5;
  /** Multiplies gravity and constant loads. */
  loadFactor = 1;
  readonly gravity = vec3();
  readonly committedGravity = vec3();

  /** The state is that of the last evaluation, with only the normal loads of friction renewed. */
  isRepeat = false;
  /** The state is a disturbance of the last one that was evaluated, and force laws stay on their tangents there. */
  isDisturbed = false;

  /** Set while evaluating: a law changed branch, so the tangent is out of date and the step has not converged. */
  switched = false;
  /** Set while committing: a force changes abruptly at this instant. */
  jumped = false;

  /** Summed while committing. The moments are about the global origin. */
  mass = 0;
  readonly massMoment = vec3();
  readonly momentum = vec3();
  readonly angularMomentum = vec3();

  report: (problem: Problem) => void = () => undefined;

  /** The time that passes. */
  get duration(): number {
    return this.kind === 'dynamic' ? this.size : 0;
  }
}

/** The matrix to assemble is the sum of these multiples. */
export interface TangentFactors {
  stiffness: number;
  /** Stiffness from the turning of forces that are already there. */
  geometric: number;
  /**
   * Takes those forces from the last commit. An iterate that is slightly off strains a stiff body hugely, and the
   * stiffness from that false force would hide how far off it is.
   */
  isLagged: boolean;
  damping: number;
  gyroscopic: number;
  mass: number;
}

/** The entries of an object's energy account. The first and third are totals; the others add up over the run. */
export const KINETIC = 0;
export const POTENTIAL = 1;
export const STRAIN = 2;
export const INPUT = 3;
export const LOSS = 4;
export type Ledger = Float64Array;

/** Anything that adds to the equations of motion: a body, a connector or a load. */
export interface Element {
  /** Follows the frames and coordinates. Sensors are read after this. */
  updateMotion(step: Step): void;
  addResidual(step: Step): void;
  /** Adds the tangent at the state of the last `addResidual`. */
  addTangent(values: Float64Array, factors: TangentFactors): void;
  /** Accepts that state: updates histories and books the energy. */
  commit(step: Step): void;
}

/** A value that changes during the run. */
export interface Cell {
  readonly value: number;
}

/** A load or an imposed length. If it is a constant, the load factor of a static run scales it. */
export class Drive {
  /** A disturbance, for finding the response to it. */
  extra = 0;
  /** The input of a frequency response is left out of the state that the response is about. */
  isMuted = false;

  constructor(
    private readonly cell: Cell,
    private readonly isConstant: boolean,
  ) {}

  at(step: Step): number {
    return this.isMuted ? this.extra : this.cell.value * (this.isConstant ? step.loadFactor : 1) + this.extra;
  }
}
