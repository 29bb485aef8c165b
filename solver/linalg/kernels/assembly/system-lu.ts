// The multifrontal LU of a mechanism's matrix, without pivoting. Each front keeps L, scaled to a unit diagonal, and U.

import { List, plus, Reals, total } from './arrays';

export { firstFreeAddress } from './arrays';

@unmanaged
class Front {
  /** Its row-major square. */
  values: Reals;
  equations: List<i32>;
  pivots: i32;
  /** The square that receives what is left, and its width. */
  parent: Reals | null;
  parentWidth: i32;
  inParent: List<i32>;
}

@unmanaged
class Factors {
  fronts: List<Front>;
  /** Where each diagonal entry is among `values`. */
  diagonal: List<i32>;
  values: Reals;
  /** A pivot no larger than this is lost. It is negative for an equation that is left out anyway. */
  floor: Reals;
  /** One over each pivot; zero for an equation that is left out. */
  reciprocals: Reals;
  solution: Reals;
  /** As long as the widest front. */
  local: Reals;
}

/** A pivot this small beside its diagonal entry is round-off. */
const LOST_PIVOT = 1e-14;
/** Pivots that are eliminated together. */
const PANEL = 6;

export let negativePivots = 0;
export let lostPivots = 0;

const panelReciprocals = changetype<Reals>(memory.data(8 * PANEL, 16));

/** row -= multiplier · top. */
// @inline
function subtractRow(row: Reals, top: Reals, multiplier: f64, count: i32): void {
  const factor = f64x2.splat(-multiplier);
  let j = 0;
  for (; j + 2 <= count; j += 2) row.putPair(j, plus(row.pair(j), factor, top.pair(j)));
  if (j < count) row[j] -= multiplier * top[j];
}

/** Takes pivot k out of the rows before `end`, and returns its reciprocal. */
function eliminate(factors: Factors, front: Front, k: i32, end: i32): f64 {
  const m = front.equations.length;
  const equation = front.equations[k];
  const top = front.values.from(k * m + k);
  const floor = factors.floor[equation];
  const isLost = Math.abs(top[0]) <= floor;
  const reciprocal = floor < 0 || isLost ? 0 : 1 / top[0];
  factors.reciprocals[equation] = reciprocal;
  if (isLost) lostPivots++;
  if (reciprocal < 0) negativePivots++;
  for (let i = k + 1, row = top.from(m); i < end; i++, row = row.from(m)) {
    const multiplier = row[0] * reciprocal;
    row[0] = multiplier;
    if (multiplier !== 0) subtractRow(row.from(1), top.from(1), multiplier, m - k - 1);
  }
  return reciprocal;
}

/** Takes a panel's pivots out of the rows below it, in one pass over each. `u0` is its first pivot. */
function eliminatePanel(u0: Reals, m: i32, size: i32): void {
  const r = panelReciprocals;
  const u1 = u0.from(m),
    u2 = u1.from(m),
    u3 = u2.from(m),
    u4 = u3.from(m),
    u5 = u4.from(m);
  for (let i = PANEL, row = u5.from(m); i < size; i++, row = row.from(m)) {
    const l0 = row[0] * r[0];
    const l1 = (row[1] - l0 * u0[1]) * r[1];
    const l2 = (row[2] - l0 * u0[2] - l1 * u1[2]) * r[2];
    const l3 = (row[3] - l0 * u0[3] - l1 * u1[3] - l2 * u2[3]) * r[3];
    const l4 = (row[4] - l0 * u0[4] - l1 * u1[4] - l2 * u2[4] - l3 * u3[4]) * r[4];
    const l5 = (row[5] - l0 * u0[5] - l1 * u1[5] - l2 * u2[5] - l3 * u3[5] - l4 * u4[5]) * r[5];
    row.set(l0, l1, l2).from(3).set(l3, l4, l5);
    const p0 = f64x2.splat(l0),
      p1 = f64x2.splat(l1),
      p2 = f64x2.splat(l2),
      p3 = f64x2.splat(l3),
      p4 = f64x2.splat(l4),
      p5 = f64x2.splat(l5);
    let j = PANEL;
    for (; j + 2 <= size; j += 2) {
      const low = plus(plus(f64x2.mul(p0, u0.pair(j)), p1, u1.pair(j)), p2, u2.pair(j));
      const high = plus(plus(f64x2.mul(p3, u3.pair(j)), p4, u4.pair(j)), p5, u5.pair(j));
      row.putPair(j, f64x2.sub(row.pair(j), f64x2.add(low, high)));
    }
    if (j < size) row[j] -= l0 * u0[j] + l1 * u1[j] + l2 * u2[j] + (l3 * u3[j] + l4 * u4[j] + l5 * u5[j]);
  }
}

function passToParent(front: Front, parent: Reals): void {
  const places = front.inParent;
  const m = front.equations.length;
  const count = places.length;
  for (let i = 0, row = front.values.from(front.pivots * (m + 1)); i < count; i++, row = row.from(m)) {
    const target = parent.from(places[i] * front.parentWidth);
    for (let j = 0; j < count; j++) target[places[j]] += row[j];
  }
}

export function factor(factors: Factors): void {
  const floor = factors.floor;
  for (let i = 0; i < factors.diagonal.length; i++)
    if (floor[i] >= 0) floor[i] += LOST_PIVOT * Math.abs(factors.values[factors.diagonal[i]]);
  negativePivots = lostPivots = 0;
  for (let index = 0; index < factors.fronts.length; index++) {
    const front = factors.fronts[index];
    const m = front.equations.length;
    let first = 0;
    for (; first + PANEL <= front.pivots; first += PANEL) {
      for (let k = 0; k < PANEL; k++) panelReciprocals[k] = eliminate(factors, front, first + k, first + PANEL);
      eliminatePanel(front.values.from(first * (m + 1)), m, m - first);
    }
    for (; first < front.pivots; first++) eliminate(factors, front, first, m);
    const parent = front.parent;
    if (parent) passToParent(front, parent);
  }
}

// @inline
function product(row: Reals, x: Reals, count: i32): f64 {
  let pairs = f64x2.splat(0);
  for (; count >= PANEL; count -= PANEL, row = row.from(PANEL), x = x.from(PANEL))
    pairs = f64x2.add(
      pairs,
      plus(plus(f64x2.mul(row.pair(0), x.pair(0)), row.pair(2), x.pair(2)), row.pair(4), x.pair(4)),
    );
  let sum = total(pairs);
  for (let j = 0; j < count; j++) sum += row[j] * x[j];
  return sum;
}

// @inline
function pairOf(low: f64, high: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(low), 1, high);
}

/** Solves in place with the unit lower triangle of a panel, whose first pivot is at `l0`. */
function substituteForward(x: Reals, l0: Reals, m: i32): void {
  const l1 = l0.from(m),
    l2 = l1.from(m),
    l3 = l2.from(m),
    l4 = l3.from(m),
    l5 = l4.from(m);
  const x0 = x[0];
  const x1 = x[1] - l1[0] * x0;
  const x2 = x[2] - l2[0] * x0 - l2[1] * x1;
  const x3 = x[3] - l3[0] * x0 - l3[1] * x1 - l3[2] * x2;
  const x4 = x[4] - l4[0] * x0 - l4[1] * x1 - l4[2] * x2 - l4[3] * x3;
  const x5 = x[5] - l5[0] * x0 - l5[1] * x1 - l5[2] * x2 - l5[3] * x3 - l5[4] * x4;
  x.putPair(0, pairOf(x0, x1));
  x.putPair(2, pairOf(x2, x3));
  x.putPair(4, pairOf(x4, x5));
}

/** The same with its upper triangle, and the reciprocals of its pivots. */
function substituteBack(x: Reals, u0: Reals, m: i32, r: Reals): void {
  const u1 = u0.from(m),
    u2 = u1.from(m),
    u3 = u2.from(m),
    u4 = u3.from(m);
  const x5 = x[5] * r[5];
  const x4 = (x[4] - u4[5] * x5) * r[4];
  const x3 = (x[3] - u3[5] * x5 - u3[4] * x4) * r[3];
  const x2 = (x[2] - u2[5] * x5 - u2[4] * x4 - u2[3] * x3) * r[2];
  const x1 = (x[1] - u1[5] * x5 - u1[4] * x4 - u1[3] * x3 - u1[2] * x2) * r[1];
  const x0 = (x[0] - u0[5] * x5 - u0[4] * x4 - u0[3] * x3 - u0[2] * x2 - u0[1] * x1) * r[0];
  x.set(x0, x1, x2).from(3).set(x3, x4, x5);
}

function solveForward(front: Front, x: Reals, local: Reals): void {
  const equations = front.equations;
  const m = equations.length,
    pivots = front.pivots;
  let i = 0,
    row = front.values;
  for (; i + PANEL <= pivots; i += PANEL) {
    const corner = row.from(i);
    for (let k = i; k < i + PANEL; k++, row = row.from(m)) local[k] = x[equations[k]] - product(row, local, i);
    substituteForward(local.from(i), corner, m);
    for (let k = i; k < i + PANEL; k++) x[equations[k]] = local[k];
  }
  for (; i < m; i++, row = row.from(m))
    x[equations[i]] = local[i] = x[equations[i]] - product(row, local, min(i, pivots));
}

function solveBack(front: Front, x: Reals, local: Reals, reciprocals: Reals): void {
  const equations = front.equations;
  const m = equations.length;
  let end = front.pivots;
  for (let i = end; i < m; i++) local[i] = x[equations[i]];
  for (; end % PANEL !== 0; end--) {
    const equation = equations[end - 1];
    const known = product(front.values.from((end - 1) * m + end), local.from(end), m - end);
    x[equation] = local[end - 1] = (x[equation] - known) * reciprocals[equation];
  }
  for (; end > 0; end -= PANEL) {
    const first = end - PANEL;
    for (let k = first; k < end; k++) {
      local[k] = x[equations[k]] - product(front.values.from(k * m + end), local.from(end), m - end);
      panelReciprocals[k - first] = reciprocals[equations[k]];
    }
    substituteBack(local.from(first), front.values.from(first * (m + 1)), m, panelReciprocals);
    for (let k = first; k < end; k++) x[equations[k]] = local[k];
  }
}

export function solve(factors: Factors): void {
  const fronts = factors.fronts;
  for (let index = 0; index < fronts.length; index++) solveForward(fronts[index], factors.solution, factors.local);
  for (let index = fronts.length - 1; index >= 0; index--)
    solveBack(fronts[index], factors.solution, factors.local, factors.reciprocals);
}
