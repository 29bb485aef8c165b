import { INPUT, KINETIC, LOSS, POTENTIAL, STRAIN, type Ledger } from './element';
import type { Frame } from './frame';

export interface Slot {
  array: Float64Array;
  index: number;
}

const ENERGIES: Record<string, number | undefined> = {
  kineticEnergy: KINETIC,
  potentialEnergy: POTENTIAL,
  strainEnergy: STRAIN,
  inputEnergy: INPUT,
  energyLoss: LOSS,
};

/** Where the engine keeps each result field of one object. */
export class Outputs {
  /** Bring up to date the fields that the equations of motion do not need. */
  readonly refreshers: (() => void)[] = [];
  /** Fields beyond those that the project alone decides. */
  readonly extraFields: string[] = [];
  private readonly scalars = new Map<string, Slot>();
  private readonly vectors = new Map<string, Slot>();

  constructor(readonly ledger: Ledger) {}

  scalar(name: string, array: Float64Array, index = 0): void {
    this.scalars.set(name, { array, index });
  }

  /** A field that is worked out on demand. */
  computed(name: string, value: () => number): void {
    const array = new Float64Array(1);
    this.refreshers.push(() => void (array[0] = value()));
    this.scalar(name, array);
  }

  /** The fields `name.x`, `name.y` and `name.z`; `name.w` is the entry before them. */
  vector(name: string, array: Float64Array, index = 0): void {
    this.vectors.set(name, { array, index });
  }

  pose({ position, quaternion }: Frame): void {
    this.vector('position', position);
    this.vector('quaternion', quaternion, 1);
  }

  rates(frame: Frame): void {
    for (const name of ['velocity', 'angularVelocity', 'acceleration', 'angularAcceleration'] as const) {
      this.vector(name, frame[name]);
    }
  }

  find(field: string): Slot | undefined {
    const vector = this.vectors.get(field.slice(0, -2));
    if (vector) return { array: vector.array, index: vector.index + 'wxyz'.indexOf(field[field.length - 1]) - 1 };
    const energy = ENERGIES[field];
    return this.scalars.get(field) ?? (energy === undefined ? undefined : { array: this.ledger, index: energy });
  }
}
