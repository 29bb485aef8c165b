import { length, subtract, vec3 } from '../../linalg/vector3';
import { scratchMatrix } from '../../mechanism/core/stencil';
import type { GivenVelocity, System } from '../../mechanism/system';
import type { Analysis } from '../../model/analysis';
import { scaledMaximum } from './convergence';
import { heldIn, tangentFactors, type SystemSolver } from './system-solver';

/** Inertia only chooses among motions that strain nothing, so it counts for this little beside stiffness. */
const TIE_BREAK = 1e-11;
const PASSES = 6;

/** Finds the velocities at the start from those that the model gives and from its prescribed motions. */
class VelocityFit {
  private readonly velocity: Float64Array;
  private readonly residual: Float64Array;
  private readonly local = new Float64Array(6);

  constructor(
    private readonly system: System,
    private readonly solver: SystemSolver,
  ) {
    this.velocity = system.coordinates.velocity;
    this.residual = new Float64Array(this.velocity.length);
  }

  private matrix(stiffness: number, mass: number): Float64Array {
    const values = new Float64Array(this.solver.values.length);
    this.system.assemble(values, tangentFactors({ stiffness, mass }), true);
    return values;
  }

  /** Holds the coordinates that a triad's given velocity sets outright. Returns the given velocities that do not. */
  private setDirectly(held: Uint8Array): GivenVelocity[] {
    for (const [coordinate, rate] of this.system.givenRates) {
      if (!held[coordinate]) this.velocity[coordinate] = rate;
      held[coordinate] = 1;
    }
    return this.system.givenVelocities.filter(({ stencil, first, value }) => {
      const [{ jacobian, columns }] = stencil.frames;
      if (jacobian) return true;
      columns.slice(first, first + 3).forEach((coordinate, k) => {
        if (!held[coordinate]) this.velocity[coordinate] = value[k];
        held[coordinate] = 1;
      });
      return false;
    });
  }

  /** Minimises vᵀ cost v / 2 and the misses of `targets`, with the loops closed. `tieBreak` chooses in the first pass, and keeps the others near it. */
  private minimise(
    cost: Float64Array,
    tieBreak: Float64Array,
    held: Uint8Array,
    targets: GivenVelocity[],
    about?: Float64Array,
  ): void {
    const { system, solver, velocity, residual, local } = this;
    solver.values.set(cost.map((value, at) => value + tieBreak[at]));
    const energy = system.largestDiagonal(cost) || 1e6 * system.largestDiagonal(tieBreak) || 1;
    const penaltyOf = (first: number): number => (first ? energy : energy / system.size ** 2);
    for (const { stencil, first } of targets) {
      const matrix = scratchMatrix(6);
      for (let k = first; k < first + 3; k++) matrix[7 * k] = penaltyOf(first);
      stencil.addMatrix(solver.values, matrix);
    }
    solver.factor(held);
    const forces = system.welds.map(({ multipliers }) => multipliers.slice());
    for (const { multipliers } of system.welds) multipliers.fill(0);

    for (let pass = 0; pass < PASSES; pass++) {
      system.updateMotion();
      system.pattern.addProduct(residual.fill(0), cost, velocity);
      if (pass === 0) system.pattern.addProduct(residual, tieBreak, velocity);
      if (about) system.pattern.addProduct(residual, cost, about, -1);
      for (const { stencil, first, value } of targets) {
        stencil.gather(local, velocity);
        stencil.addToVector(
          residual,
          local.map((rate, k) => (k >= first && k < first + 3 ? penaltyOf(first) * (rate - value[k - first]) : 0)),
        );
      }
      for (const weld of system.welds) {
        weld.measure('velocity');
        weld.stencil.addToVector(residual, weld.spread(weld.multipliers));
      }
      solver.correct(residual).forEach((change, i) => (velocity[i] += change));
      solver.updateMultipliers();
    }
    system.welds.forEach(({ multipliers }, index) => multipliers.set(forces[index]));
  }

  /** The motion that strains the parts least, and of those the one of least kinetic energy. */
  private fitConsistent(prescribed: Map<number, number>): void {
    const { system } = this;
    for (const [coordinate, rate] of prescribed) this.velocity[coordinate] = rate;
    const held = heldIn(system, 'dynamics');
    const targets = this.setDirectly(held);
    const stiffness = this.matrix(1, 0);
    const mass = this.matrix(0, 1);
    const ratio = system.largestDiagonal(stiffness) / system.largestDiagonal(mass);
    const share = ratio > 0 && Number.isFinite(ratio) ? TIE_BREAK * ratio : 1;
    this.minimise(
      stiffness,
      mass.map((value) => share * value),
      held,
      targets,
    );
  }

  /** Everything is at rest but what is given. Then the prescribed motions set in, with the impulse that this takes. */
  private fitGiven(prescribed: Map<number, number>, step: number): void {
    const { system, velocity } = this;
    const none = new Float64Array(this.solver.values.length);
    const held = heldIn(system, 'dynamics');
    for (const coordinate of prescribed.keys()) velocity[coordinate] = system.givenRates.get(coordinate) ?? 0;
    const targets = this.setDirectly(held);
    const atRest = none.slice();
    system.coordinates.weights.forEach((weight, i) => (atRest[system.pattern.diagonal[i]] = weight ** 2));
    if (targets.length || system.welds.length) this.minimise(none, atRest, held, targets);

    if ([...prescribed].every(([coordinate, rate]) => velocity[coordinate] === rate)) return;
    const before = velocity.slice();
    for (const [coordinate, rate] of prescribed) velocity[coordinate] = rate;
    this.minimise(this.matrix(step ** 2 / 4, 1), none, heldIn(system, 'dynamics'), [], before);
  }

  private reportMisses(): void {
    const { system } = this;
    const speed = scaledMaximum(this.velocity, system.coordinates.weights);
    system.updateMotion();
    for (const { stencil, first, value, owner } of system.givenVelocities) {
      const [frame] = stencil.frames;
      const miss = length(subtract(vec3(), first ? frame.angularVelocity : frame.velocity, value));
      if (miss <= 1e-3 * Math.max(length(value), speed * (first ? 1 : system.size))) continue;
      const message = `The initial ${first ? 'angular ' : ''}velocity of ${owner.name} conflicts with its supports, joints or rigid part, which take precedence.`;
      system.step.report({ severity: 'warning', object: owner.id, message });
    }
  }

  run(mode: Analysis['initialVelocities'], step: number): void {
    const { system } = this;
    const { acceleration } = system.coordinates;
    const prescribed = new Map<number, number>();
    for (const { coordinate, of, signal, drive } of system.motions) {
      const [value, first, second] = drive.isMuted ? [0, 0, 0] : system.signals.derivatives(signal, system.step.time);
      prescribed.set(
        coordinate,
        { displacement: first, velocity: value, acceleration: system.givenRates.get(coordinate) ?? 0 }[of],
      );
      acceleration[coordinate] = { displacement: second, velocity: first, acceleration: value }[of];
    }
    const rates = [
      ...prescribed.values(),
      ...system.givenRates.values(),
      ...system.givenVelocities.map(({ value }) => length(value)),
    ];
    if (rates.every((rate) => rate === 0)) return;
    if (mode === 'consistent') this.fitConsistent(prescribed);
    else this.fitGiven(prescribed, step);
    this.reportMisses();
  }
}

/** Sets the velocities, and the accelerations of prescribed motions. The system must have been evaluated, at rest. */
export function setInitialVelocities(
  system: System,
  solver: SystemSolver,
  mode: Analysis['initialVelocities'],
  step: number,
): void {
  new VelocityFit(system, solver).run(mode, step);
}
