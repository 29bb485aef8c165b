import { SystemLu } from '../../linalg/system-lu';
import type { TangentFactors } from '../../mechanism/core/element';
import type { System } from '../../mechanism/system';

/** A diagonal entry this small beside the largest is round-off. */
const NEGLIGIBLE = 1e-24;

/** Which supports hold: those of the initial equilibrium, or those of the motion. */
export type Phase = 'equilibrium' | 'dynamics';

/** 1 for each coordinate that is held or driven. */
export function heldIn(system: System, phase: Phase): Uint8Array {
  const held = Uint8Array.from(system.coordinates.info, ({ support }) => +(support === 'fixed' || support === phase));
  for (const { coordinate } of system.motions) held[coordinate] = 1;
  return held;
}

export function tangentFactors(given: Partial<TangentFactors> = {}): TangentFactors {
  return { stiffness: 0, geometric: 0, isLagged: false, damping: 0, gyroscopic: 0, mass: 0, ...given };
}

/** Solves the linearised equations of a mechanism, its closed loops included. */
export class SystemSolver {
  readonly values: Float64Array;
  readonly correction: Float64Array;
  readonly lu: SystemLu;
  /** Counts every factorisation, so it also tells whether one's own is still the last. */
  factorisations = 0;
  private readonly floor: Float64Array;

  constructor(private readonly system: System) {
    const { pattern, runtime } = system;
    this.values = runtime.doubles(pattern.valueCount);
    this.correction = runtime.doubles(pattern.size);
    this.floor = new Float64Array(pattern.size);
    this.lu = new SystemLu(pattern);
  }

  update(factors: TangentFactors, held: Uint8Array): void {
    this.system.assemble(this.values, factors);
    this.factor(held);
  }

  /** Adds the welds to `values`, and factors them. */
  factor(held: Uint8Array): void {
    const { system, values, floor } = this;
    const { weights } = system.coordinates;
    const negligible = NEGLIGIBLE * system.largestDiagonal(values);
    for (let i = 0; i < floor.length; i++) floor[i] = negligible * weights[i] ** 2;
    system.addWeldPenalties(values);
    this.lu.factor(values, held, floor);
    system.roots.rememberOrientations();
    this.factorisations++;
  }

  /** The first coordinate that had no pivot, and needs one. */
  get singularCoordinate(): number | undefined {
    const { info } = this.system.coordinates;
    for (const coordinate of this.lu.singular) if (!info[coordinate].optional) return coordinate;
    return undefined;
  }

  /**
   * The correction that removes a residual, and closes the gaps that the welds last measured. The matrix of a stiff body
   * turns with it, so older factors serve far longer when they are turned too. A weld's penalty is too stiff for that.
   */
  correct(residual: Float64Array): Float64Array {
    const { correction } = this;
    const { roots, welds } = this.system;
    correction.set(residual);
    for (const weld of welds) weld.addPenaltyForce(correction);
    for (let i = 0; i < correction.length; i++) correction[i] = -correction[i];
    if (welds.length === 0) roots.turn(correction, -1);
    this.lu.solve(correction);
    if (welds.length === 0) roots.turn(correction, 1);
    return correction;
  }

  updateMultipliers(share = 1): void {
    for (const weld of this.system.welds) weld.updateMultipliers(this.correction, share);
  }
}
