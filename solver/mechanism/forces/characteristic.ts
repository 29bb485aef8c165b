import type { Law } from '../../control/signals';
import type { DamperLaw, SpringLaw } from '../../model/laws';

/** A force against a deflection or a velocity: Fedem Theory Guide, (5.1)-(5.2) and (5.19)-(5.20), with no scale. */
export class Characteristic {
  /** `play` is half the width of a dead zone about zero. */
  constructor(
    private readonly constant: number,
    private readonly slopeLaw?: Law,
    private readonly forceLaw?: Law,
    private readonly play = 0,
  ) {}

  private engaged(x: number): number {
    return x - Math.max(-this.play, Math.min(this.play, x));
  }

  force(x: number): number {
    const u = this.engaged(x);
    return (
      this.constant * u + (this.slopeLaw ? this.slopeLaw.integral(u) : 0) + (this.forceLaw ? this.forceLaw.value(u) : 0)
    );
  }

  slope(x: number): number {
    if (Math.abs(x) < this.play) return 0;
    const u = this.engaged(x);
    return this.constant + (this.slopeLaw ? this.slopeLaw.value(u) : 0) + (this.forceLaw ? this.forceLaw.slope(u) : 0);
  }

  /** The integral of the force from zero. */
  energy(x: number): number {
    const u = this.engaged(x);
    const { slopeLaw, forceLaw } = this;
    const ofForce = forceLaw ? forceLaw.integral(u) + (x === u ? 0 : forceLaw.value(0) * (x - u)) : 0;
    return (this.constant * u * u) / 2 + (slopeLaw ? slopeLaw.doubleIntegral(u) : 0) + ofForce;
  }
}

/** Gives a function of the project, by its id, as a law. */
export interface Laws {
  law(id: string): Law;
}

function lawOf(laws: Laws, id: string | undefined): Law | undefined {
  return id === undefined ? undefined : laws.law(id);
}

export function springCharacteristic(spring: SpringLaw, laws: Laws): Characteristic {
  const { stiffness = 0, stiffnessFunction, forceFunction, backlash = 0 } = spring;
  return new Characteristic(stiffness, lawOf(laws, stiffnessFunction), lawOf(laws, forceFunction), backlash / 2);
}

export function damperCharacteristic(damper: DamperLaw, laws: Laws): Characteristic {
  const { coefficient = 0, coefficientFunction, forceFunction } = damper;
  return new Characteristic(coefficient, lawOf(laws, coefficientFunction), lawOf(laws, forceFunction));
}
