import type { Law } from '../../control/signals';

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
