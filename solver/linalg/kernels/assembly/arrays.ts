// Bare addresses with the manners of arrays, for the kernels of the time loop. They cost nothing and check nothing.

/** A count, followed by that many whole numbers or addresses. */
@unmanaged
export class List<Item> {
  length: i32;

  @inline
  @operator('[]')
  get(index: i32): Item {
    return load<Item>(changetype<usize>(this) + (usize(index) << 2), 4);
  }
}

/** Doubles. As a three-vector, it is set from arguments that may be itself; matrices are 3 x 3 and row-major. */
@unmanaged
export class Reals {
  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this.from(index)));
  }

  @inline
  @operator('[]=')
  put(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this.from(index)), value);
  }

  @inline
  from(index: i32): Reals {
    return changetype<Reals>(changetype<usize>(this) + (usize(index) << 3));
  }

  /** Two neighbours. */
  @inline
  pair(index: i32): v128 {
    return v128.load(changetype<usize>(this.from(index)));
  }

  @inline
  putPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this.from(index)), value);
  }

  /** One of them, twice. */
  @inline
  splat(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this.from(index)));
  }

  @inline
  set(x: f64, y: f64, z: f64): Reals {
    this[0] = x;
    this[1] = y;
    this[2] = z;
    return this;
  }

  @inline
  copy(a: Reals): Reals {
    return this.set(a[0], a[1], a[2]);
  }

  @inline
  scale(a: Reals, factor: f64): Reals {
    return this.set(factor * a[0], factor * a[1], factor * a[2]);
  }

  @inline
  sum(a: Reals, b: Reals): Reals {
    return this.set(a[0] + b[0], a[1] + b[1], a[2] + b[2]);
  }

  @inline
  difference(a: Reals, b: Reals): Reals {
    return this.set(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  }

  @inline
  add(a: Reals): Reals {
    return this.sum(this, a);
  }

  @inline
  addScaled(a: Reals, factor: f64): Reals {
    return this.set(this[0] + factor * a[0], this[1] + factor * a[1], this[2] + factor * a[2]);
  }

  @inline
  dot(a: Reals): f64 {
    return this[0] * a[0] + this[1] * a[1] + this[2] * a[2];
  }

  @inline
  cross(a: Reals, b: Reals): Reals {
    return this.set(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
  }

  @inline
  addCross(a: Reals, b: Reals): Reals {
    return this.set(
      this[0] + (a[1] * b[2] - a[2] * b[1]),
      this[1] + (a[2] * b[0] - a[0] * b[2]),
      this[2] + (a[0] * b[1] - a[1] * b[0]),
    );
  }

  /** matrix · a. */
  @inline
  transform(m: Reals, a: Reals): Reals {
    const x = a[0],
      y = a[1],
      z = a[2];
    return this.set(m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z);
  }

  /** matrixᵀ · a. */
  @inline
  transformBack(m: Reals, a: Reals): Reals {
    const x = a[0],
      y = a[1],
      z = a[2];
    return this.set(m[0] * x + m[3] * y + m[6] * z, m[1] * x + m[4] * y + m[7] * z, m[2] * x + m[5] * y + m[8] * z);
  }

  /** Adds factor · [a], where [a] b = a × b, to the 3 x 3 block that starts here in a matrix of the given width. */
  @inline
  addSkew(width: i32, a: Reals, factor: f64): void {
    const second = this.from(width),
      third = second.from(width);
    const x = factor * a[0],
      y = factor * a[1],
      z = factor * a[2];
    this[1] -= z;
    this[2] += y;
    second[0] += z;
    second[2] -= x;
    third[0] -= y;
    third[1] += x;
  }
}

/** sum + a b, on pairs. */
// @inline
export function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

// @inline
export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The kernels keep their own constants and scratch below this address. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
