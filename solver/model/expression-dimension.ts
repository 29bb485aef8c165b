import type jsep from 'jsep';
import { InputError } from '../base/errors';

/** Powers of mass, length, time and angle, each NaN where it cannot be told. */
interface Inferred {
  powers: readonly number[];
  /** It has neither a unit nor a parameter: a pure number as a factor, and in any unit as a term. */
  isBare?: boolean;
}

export interface Known {
  /** Of a name that stands for a number with a unit. */
  powersOfName(name: string): readonly number[] | undefined;
  /** In the project's units. A bare number near it may be that acceleration. */
  gravity: number;
}

const [LENGTH, ANGLE] = [1, 3];
const ANY: Inferred = { powers: [NaN, NaN, NaN, NaN] };
const BARE: Inferred = { powers: [0, 0, 0, 0], isBare: true };
/** Such as π, which turns cycles into radians. */
const BARE_OR_ANGLE: Inferred = { powers: [0, 0, 0, NaN], isBare: true };

export function powersAgree(a: readonly number[], b: readonly number[]): boolean {
  return a.every((power, base) => !(Math.abs(power - b[base]) > 0.01));
}

/** Of two values that are added, compared or chosen between. */
function alike(a: Inferred, b: Inferred): Inferred {
  if (a.isBare || b.isBare) return a.isBare ? b : a;
  if (!powersAgree(a.powers, b.powers)) throw new InputError('That adds or compares units of different dimensions.');
  return { powers: a.powers.map((power, base) => (Number.isNaN(power) ? b.powers[base] : power)) };
}

/** Radians come and go with a radius: an arc is an angle times one. */
function product(a: Inferred, b: Inferred, sign: number): Inferred {
  const powers = a.powers.map((power, base) => power + sign * b.powers[base]);
  if (!a.isBare && !b.isBare && (a.powers[LENGTH] || b.powers[LENGTH])) powers[ANGLE] = NaN;
  return { powers, isBare: a.isBare && b.isBare };
}

function raised({ powers, isBare }: Inferred, exponent: number): Inferred {
  return { powers: powers.map((power) => (power === 0 ? 0 : power * exponent)), isBare };
}

/** NaN unless it is a number or a fraction. */
function exponentOf(source: jsep.Expression): number {
  if (source.type === 'Brackets') return exponentOf(source.inner as jsep.Expression);
  const node = source as jsep.CoreExpression;
  if (node.type === 'Literal') return Number(node.value);
  if (node.type === 'UnaryExpression' && node.operator === '-') return -exponentOf(node.argument);
  return node.type === 'BinaryExpression' && node.operator === '/'
    ? exponentOf(node.left) / exponentOf(node.right)
    : NaN;
}

function ofOperation(name: string, operands: jsep.Expression[], known: Known): Inferred {
  const [a, b = BARE] = operands.map((operand) => infer(operand, known));
  if (['+', '-', '%', 'min', 'max', 'abs', 'floor', 'ceil', 'round'].includes(name)) return alike(a, b);
  if (name === '*' || name === '/') return product(a, b, name === '*' ? 1 : -1);
  if (name === '^' || name === 'pow') return raised(a, exponentOf(operands[1]));
  if (name === 'sqrt') return raised(a, 0.5);
  if (['sin', 'cos', 'tan'].includes(name) && !powersAgree(a.powers, BARE_OR_ANGLE.powers))
    throw new InputError(`${name} takes an angle.`);
  if (name !== '&&' && name !== '||') alike(a, b);
  return BARE_OR_ANGLE;
}

function infer(source: jsep.Expression, known: Known): Inferred {
  if (source.type === 'Brackets') return infer(source.inner as jsep.Expression, known);
  const node = source as jsep.CoreExpression;
  switch (node.type) {
    case 'Literal':
      return Math.abs(Number(node.value) / known.gravity - 1) < 0.01 ? ANY : BARE;
    case 'Identifier':
      return /^(pi|PI|Pi)$/.test(node.name) ? BARE_OR_ANGLE : { powers: known.powersOfName(node.name) ?? ANY.powers };
    case 'UnaryExpression':
      return ofOperation(node.operator, [node.argument], known);
    case 'BinaryExpression':
      return ofOperation(node.operator, [node.left, node.right], known);
    case 'CallExpression':
      return ofOperation(String(node.callee.name), node.arguments, known);
    case 'ConditionalExpression':
      infer(node.test, known);
      return alike(infer(node.consequent, known), infer(node.alternate, known));
    default:
      return ANY;
  }
}

/**
 * The dimension that the units in a sound expression give it, as far as they tell. A parameter takes the dimension of
 * what it is added to. Throws where two units cannot be added.
 */
export function inferredPowers(expression: jsep.Expression, known: Known): readonly number[] {
  const { powers, isBare } = infer(expression, known);
  return isBare ? ANY.powers : powers;
}
