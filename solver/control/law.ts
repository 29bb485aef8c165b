import { AnalysisError, InputError } from '../base/errors';
import { jet } from '../model/expression-operators';
import type { FunctionDefinition } from '../model/functions';
import { nameOf } from '../model/project';
import { Formula } from './formula';
import { compileFunction, type FunctionContext } from './functions';
import { Piecewise, type Curve } from './piecewise';

/** A function of deflection or velocity. The integrals start at 0. */
export interface Law {
  value(x: number): number;
  /** At a corner: the steeper side. */
  slope(x: number): number;
  integral(x: number): number;
  doubleIntegral(x: number): number;
}

const GAUSS_POINTS = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const GAUSS_WEIGHTS = [0.23692688505618908, 0.47862867049936647, 128 / 225, 0.47862867049936647, 0.23692688505618908];
const TOLERANCE = 1e-13;
const MAX_HALVINGS = 40;
const MAX_PANELS = 100_000;

/** ∫ (x − s)^power · f(s) ds from 0 to x, by adaptive Gauss quadrature between the curve's breaks. */
class Moment {
  private end = 0;
  private magnitude = 0;
  private panels = 0;

  constructor(
    private readonly curve: Curve,
    private readonly power: 0 | 1,
  ) {}

  value(x: number): number {
    this.end = x;
    this.magnitude = this.panels = 0;
    const last = Math.max(x, 0);
    let sum = 0;
    for (let from = Math.min(x, 0); from < last && !Number.isNaN(sum);) {
      const to = Math.min(this.curve.nextBreak(from), last);
      sum += this.refine(from, to, this.panel(from, to), 0);
      from = to;
    }
    return x < 0 ? -sum : sum;
  }

  private panel(from: number, to: number): number {
    const half = (to - from) / 2;
    let sum = 0;
    let size = 0;
    for (let i = 0; i < GAUSS_POINTS.length; i++) {
      const s = from + half * (1 + GAUSS_POINTS[i]);
      const term = half * GAUSS_WEIGHTS[i] * this.curve.value(s) * (this.power ? this.end - s : 1);
      sum += term;
      size += Math.abs(term);
    }
    this.magnitude = Math.max(this.magnitude, size);
    return ++this.panels > MAX_PANELS ? NaN : sum;
  }

  private refine(from: number, to: number, whole: number, depth: number): number {
    const middle = (from + to) / 2;
    const lower = this.panel(from, middle);
    const upper = this.panel(middle, to);
    if (depth >= MAX_HALVINGS || !(Math.abs(lower + upper - whole) > TOLERANCE * this.magnitude)) return lower + upper;
    return this.refine(from, middle, lower, depth + 1) + this.refine(middle, to, upper, depth + 1);
  }
}

export function noValue(definition: FunctionDefinition, where: string): AnalysisError {
  const advice =
    'extrapolation' in definition && definition.extrapolation === 'none'
      ? 'Add points, or choose an extrapolation.'
      : 'Check its law and its arguments.';
  return new AnalysisError(`The ${nameOf('function', definition)} has no finite value ${where}. ${advice}`, {
    object: definition.id,
  });
}

function checkOneVariable(definition: FunctionDefinition, { parameters }: FunctionContext): void {
  if (definition.kind !== 'expression') return;
  const formula = new Formula(definition, parameters);
  if (![1, 2, 3].some((index) => formula.uses(index))) return;
  const message = `The ${nameOf('function', definition)} is a spring or damper law, so it can depend on x only.`;
  throw new InputError(`${message} Put the rest in the scale of the spring or damper.`, { object: definition.id });
}

export function createLaw(definition: FunctionDefinition, context: FunctionContext): Law {
  checkOneVariable(definition, context);
  const curve = compileFunction(definition, context);
  const once = curve instanceof Piecewise ? curve.integral() : new Moment(curve, 0);
  const twice = once instanceof Piecewise ? once.integral() : new Moment(curve, 1);
  const scratch = jet();
  // An argument that is not finite comes from a diverging iteration, which the caller reports or cuts back.
  const checked = (value: number, x: number): number => {
    if (Number.isFinite(value) || !Number.isFinite(x)) return value;
    throw noValue(definition, `at x = ${x}`);
  };
  const sideSlope = (x: number, side: number): number => {
    curve.expand(x, side, scratch);
    return Number.isFinite(scratch.first) ? scratch.first : 0;
  };
  return {
    value: (x) => checked(curve.value(x), x),
    slope(x) {
      const above = sideSlope(x, 1);
      const below = sideSlope(x, -1);
      return Math.abs(below) > Math.abs(above) ? below : above;
    },
    integral: (x) => checked(once.value(x), x),
    doubleIntegral: (x) => checked(twice.value(x), x),
  };
}
