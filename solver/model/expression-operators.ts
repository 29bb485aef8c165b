/** A value with its first and second derivative along some path. */
export interface Jet {
  value: number;
  first: number;
  second: number;
}

export function jet(value = 0, first = 0, second = 0): Jet {
  return { value, first, second };
}

export function setJet(out: Jet, value: number, first: number, second: number): void {
  out.value = value;
  out.first = first;
  out.second = second;
}

/** The chain rule, for a function with the given value, slope and curvature at `inner`. */
export function chain(out: Jet, inner: Jet, value: number, slope: number, curvature: number): void {
  const { first, second } = inner;
  if (first === 0) setJet(out, value, 0, second === 0 ? 0 : slope * second);
  else setJet(out, value, slope * first, curvature * first * first + (second === 0 ? 0 : slope * second));
}

/** With `ahead`, a tie is settled as it will be just after this point of the path. */
export type Operator = (out: Jet, a: Jet, b: Jet, ahead: boolean) => void;
type Real = (x: number) => number;

const ZERO = jet();

function moves({ first, second }: Jet): boolean {
  return first !== 0 || second !== 0;
}

function smooth(value: Real, slope: Real, curvature: Real): Operator {
  return (out, a) => {
    if (moves(a)) chain(out, a, value(a.value), slope(a.value), curvature(a.value));
    else setJet(out, value(a.value), 0, 0);
  };
}

function stepwise(value: Real): Operator {
  return (out, a) => setJet(out, value(a.value), 0, 0);
}

function difference(a: Jet, b: Jet, ahead: boolean): number {
  const gap = a.value - b.value;
  return gap === 0 && ahead ? a.first - b.first || a.second - b.second : gap;
}

/** NaN passes through a comparison, so that it cannot pick a branch unseen. */
function comparison(holds: (gap: number) => boolean): Operator {
  return (out, a, b, ahead) => {
    const gap = difference(a, b, ahead);
    setJet(out, Number.isNaN(gap) ? NaN : Number(holds(gap)), 0, 0);
  };
}

function extreme(sign: number): Operator {
  return (out, a, b, ahead) => {
    const gap = sign * difference(a, b, ahead);
    const { value, first, second } = gap >= 0 ? a : b;
    setJet(out, Number.isNaN(gap) ? NaN : value, first, second);
  };
}

const power: Operator = (out, a, b) => {
  const x = a.value;
  const p = b.value;
  const value = x ** p;
  if (moves(b)) {
    const log = Math.log(x);
    const rate = a.first / x;
    const first = b.first * log + p * rate;
    const second = b.second * log + 2 * b.first * rate + p * (a.second / x - rate * rate);
    setJet(out, value, value * first, value * (first * first + second));
  } else if (moves(a) && p !== 0) {
    chain(out, a, value, p * x ** (p - 1), p === 1 ? 0 : p * (p - 1) * x ** (p - 2));
  } else setJet(out, value, 0, 0);
};

const atan2: Operator = (out, y, x) => {
  const square = x.value ** 2 + y.value ** 2;
  const first = (x.value * y.first - y.value * x.first) / square;
  const second =
    (x.value * y.second - y.value * x.second - 2 * first * (x.value * x.first + y.value * y.first)) / square;
  setJet(out, Math.atan2(y.value, x.value), first || 0, second || 0);
};

export const negate: Operator = (out, a) => setJet(out, -a.value, -a.first, -a.second);
export const subtract: Operator = (out, a, b) => setJet(out, a.value - b.value, a.first - b.first, a.second - b.second);

export const BINARY = new Map<string, Operator>([
  ['+', (out, a, b) => setJet(out, a.value + b.value, a.first + b.first, a.second + b.second)],
  ['-', subtract],
  [
    '*',
    (out, a, b) => {
      const second = a.second * b.value + 2 * a.first * b.first + a.value * b.second;
      setJet(out, a.value * b.value, a.first * b.value + a.value * b.first, second);
    },
  ],
  [
    '/',
    (out, a, b) => {
      const value = a.value / b.value;
      const first = (a.first - value * b.first) / b.value;
      setJet(out, value, first, (a.second - 2 * first * b.first - value * b.second) / b.value);
    },
  ],
  [
    '%',
    (out, a, b) => {
      const whole = Math.trunc(a.value / b.value);
      setJet(out, a.value % b.value, a.first - whole * b.first, a.second - whole * b.second);
    },
  ],
  ['^', power],
  ['<', comparison((gap) => gap < 0)],
  ['<=', comparison((gap) => gap <= 0)],
  ['>', comparison((gap) => gap > 0)],
  ['>=', comparison((gap) => gap >= 0)],
  ['==', comparison((gap) => gap === 0)],
  ['!=', comparison((gap) => gap !== 0)],
]);

export const BINARY_FUNCTIONS = new Map<string, Operator>([
  ['min', extreme(-1)],
  ['max', extreme(1)],
  ['pow', power],
  ['atan2', atan2],
]);

const { sin, cos, tan, sinh, cosh, tanh, exp, sqrt, LN10 } = Math;

// prettier-ignore
export const UNARY_FUNCTIONS = new Map<string, Operator>([
  ['sin', smooth(sin, cos, (x) => -sin(x))],
  ['cos', smooth(cos, (x) => -sin(x), (x) => -cos(x))],
  ['tan', smooth(tan, (x) => cos(x) ** -2, (x) => 2 * tan(x) * cos(x) ** -2)],
  ['asin', smooth(Math.asin, (x) => (1 - x * x) ** -0.5, (x) => x * (1 - x * x) ** -1.5)],
  ['acos', smooth(Math.acos, (x) => -((1 - x * x) ** -0.5), (x) => -x * (1 - x * x) ** -1.5)],
  ['atan', smooth(Math.atan, (x) => 1 / (1 + x * x), (x) => -2 * x * (1 + x * x) ** -2)],
  ['sinh', smooth(sinh, cosh, sinh)],
  ['cosh', smooth(cosh, sinh, cosh)],
  ['tanh', smooth(tanh, (x) => cosh(x) ** -2, (x) => -2 * tanh(x) * cosh(x) ** -2)],
  ['exp', smooth(exp, exp, exp)],
  ['ln', smooth(Math.log, (x) => 1 / x, (x) => -1 / (x * x))],
  ['log10', smooth(Math.log10, (x) => 1 / (LN10 * x), (x) => -1 / (LN10 * x * x))],
  ['sqrt', smooth(sqrt, (x) => 0.5 / sqrt(x), (x) => -0.25 * x ** -1.5)],
  ['abs', (out, a, _, ahead) => chain(out, a, Math.abs(a.value), difference(a, ZERO, ahead) < 0 ? -1 : 1, 0)],
  ['sign', (out, a, _, ahead) => setJet(out, Math.sign(difference(a, ZERO, ahead)), 0, 0)],
  ['floor', stepwise(Math.floor)],
  ['ceil', stepwise(Math.ceil)],
  ['round', stepwise(Math.round)],
]);
