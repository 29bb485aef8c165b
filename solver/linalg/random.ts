/** Repeatable numbers from 0 up to 1: Marsaglia, "Xorshift RNGs", 2003, with a multiplication to break its linearity. */
export class Random {
  private readonly state: Int32Array;

  /** The seed is not zero. Near seeds give near first numbers, so scramble a small one. */
  constructor(seed = 0x2545f491) {
    this.state = Int32Array.of(seed);
  }

  next(): number {
    let x = this.state[0];
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    this.state[0] = x;
    return (Math.imul(x, 0x9e3779b1) >>> 2) / 0x40000000;
  }

  /** A whole number from 0 up to `limit`. */
  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }
}
