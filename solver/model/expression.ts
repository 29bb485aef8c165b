import jsep from 'jsep';
import { InputError } from '../base/errors';
import { BINARY, BINARY_FUNCTIONS, jet, negate, setJet, subtract, UNARY_FUNCTIONS } from './expression-operators';
import type { Jet, Operator } from './expression-operators';
import { MAX_EXPRESSION_LENGTH } from './functions';

const MAX_DEPTH = 500;
const TOO_DEEP = `It nests deeper than the limit of ${MAX_DEPTH} operations. Split it.`;

const CONSTANTS = new Map(['pi', 'PI', 'Pi'].map((name) => [name, Math.PI]));
const ALIASES = new Map(
  Object.entries({
    tg: 'tan',
    atg: 'atan',
    arctg: 'atan',
    arctan: 'atan',
    arcsin: 'asin',
    arccos: 'acos',
    log: 'log10',
  }),
);
const INEQUALITIES = ['<', '<=', '>', '>='];
/** These change branch where their operands are equal, or where their only operand is zero. */
const BRANCHING = new Set([...INEQUALITIES, 'min', 'max', 'abs', 'sign']);

export const ARGUMENT_NAMES = ['x', 'y', 'z', 't'];

export function isReservedName(name: string): boolean {
  const isFunction = UNARY_FUNCTIONS.has(name) || BINARY_FUNCTIONS.has(name) || ALIASES.has(name);
  return isFunction || CONSTANTS.has(name) || [...ARGUMENT_NAMES, 'true', 'false', 'null', 'this'].includes(name);
}

jsep.addBinaryOp('^', 11, true);
// jsep drops brackets, but (-x)^2 must differ from -x^2.
jsep.hooks.add('gobble-token', function (env) {
  if (this.char === '(') env.node = { type: 'Brackets', inner: this.gobbleGroup() };
});

/** A node of a parsed expression. `evaluate` leaves its result in the node. */
export interface Term extends Jet {
  evaluate(ahead: boolean): void;
  /** The variables below it. */
  readonly variables: ReadonlySet<Term>;
  readonly isAffine: boolean;
}

const NONE: ReadonlySet<Term> = new Set();

function leaf(value: number, variables = NONE): Term {
  return { ...jet(value), evaluate: () => undefined, variables, isAffine: true };
}

export function variable(): Term {
  const variables = new Set<Term>();
  const term = leaf(0, variables);
  variables.add(term);
  return term;
}

function variablesOf(...terms: Term[]): Set<Term> {
  return new Set(terms.flatMap(({ variables }) => [...variables]));
}

function apply(operator: Operator, a: Term, b: Term, isAffine: boolean): Term {
  const evaluate = (ahead: boolean): void => {
    a.evaluate(ahead);
    b.evaluate(ahead);
    operator(term, a, b, ahead);
  };
  const term: Term = { ...jet(), evaluate, variables: variablesOf(a, b), isAffine };
  if (term.variables.size > 0) return term;
  evaluate(false);
  return leaf(term.value);
}

function conditional(test: Term, yes: Term, no: Term): Term {
  const evaluate = (ahead: boolean): void => {
    test.evaluate(ahead);
    const chosen = test.value === 0 ? no : yes;
    chosen.evaluate(ahead);
    setJet(term, Number.isNaN(test.value) ? NaN : chosen.value, chosen.first, chosen.second);
  };
  const term: Term = { ...jet(), evaluate, variables: variablesOf(test, yes, no), isAffine: false };
  return term;
}

function staysAffine(name: string, a: Term, b: Term): boolean {
  if (!a.isAffine || !b.isAffine) return false;
  if (name === '*') return a.variables.size === 0 || b.variables.size === 0;
  return name === '+' || name === '-' || (name === '/' && b.variables.size === 0);
}

/** Gives what a name stands for, or undefined if it is unknown. */
export type Scope = (name: string) => Term | number | undefined;

export interface Expression {
  root: Term;
  /** The expression may change branch where one of these is zero. */
  conditions: Term[];
}

class Compiler {
  readonly conditions: Term[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly fail: (reason: string) => never,
  ) {}

  compile(source: jsep.Expression, depth: number): Term {
    if (depth > MAX_DEPTH) this.fail(TOO_DEEP);
    const below = (child: jsep.Expression): Term => this.compile(child, depth + 1);
    if (source.type === 'Brackets' && source.inner) return below(source.inner as jsep.Expression);
    const node = source as jsep.CoreExpression;
    if (node.type === 'Literal' && typeof node.value === 'number') return leaf(node.value);
    if (node.type === 'Identifier') return this.named(node.name);
    if (node.type === 'UnaryExpression') return this.unary(node.operator, below(node.argument));
    if (node.type === 'ConditionalExpression')
      return conditional(below(node.test), below(node.consequent), below(node.alternate));
    if (node.type === 'CallExpression' && node.callee.type === 'Identifier')
      return this.call(String(node.callee.name), node.arguments.map(below));
    if (node.type !== 'BinaryExpression')
      this.fail('Write one formula of numbers, names and operators, with a point as the decimal mark.');
    const left = node.left as jsep.CoreExpression;
    if (node.operator === '^' && left.type === 'UnaryExpression')
      return this.unary(left.operator, below({ ...node, left: left.argument }));
    if (left.type === 'BinaryExpression' && [left, node].every(({ operator }) => INEQUALITIES.includes(operator)))
      this.fail('Comparisons do not chain. Write a < x && x < b in place of a < x < b.');
    return this.binary(node.operator, below(left), below(node.right));
  }

  private named(name: string): Term {
    const found = CONSTANTS.get(name) ?? this.scope(name);
    if (found === undefined) this.fail(`'${name}' is neither an argument nor a parameter.`);
    return typeof found === 'number' ? leaf(found) : found;
  }

  private unary(name: string, operand: Term): Term {
    if (name === '+') return operand;
    if (name === '-') return apply(negate, operand, leaf(0), operand.isAffine);
    return name === '!' ? this.binary('==', operand, leaf(0)) : this.fail(`There is no operator ${name}.`);
  }

  private binary(name: string, a: Term, b: Term): Term {
    if (name === '&&') return conditional(a, this.binary('!=', b, leaf(0)), leaf(0));
    if (name === '||') return conditional(a, leaf(1), this.binary('!=', b, leaf(0)));
    return this.operation(name, BINARY.get(name) ?? this.fail(`There is no operator ${name}.`), a, b);
  }

  private call(written: string, operands: Term[]): Term {
    const alias = ALIASES.get(written) ?? written;
    const name = alias === 'atan' && operands.length === 2 ? 'atan2' : alias;
    const unary = UNARY_FUNCTIONS.get(name);
    if (unary) {
      if (operands.length !== 1) this.fail(`${written} takes one argument.`);
      return this.operation(name, unary, operands[0], leaf(0));
    }
    const binary = BINARY_FUNCTIONS.get(name) ?? this.fail(`There is no function '${written}'.`);
    if (operands.length !== 2) this.fail(`${written} takes two arguments.`);
    return this.operation(name, binary, operands[0], operands[1]);
  }

  private operation(name: string, operator: Operator, a: Term, b: Term): Term {
    if (BRANCHING.has(name)) this.conditions.push(apply(subtract, a, b, a.isAffine && b.isAffine));
    return apply(operator, a, b, staysAffine(name, a, b));
  }
}

/** Writes out the products in 2x, 2(x + 1) and (x + 1)(x − 1). */
function withProducts(text: string): string {
  const token = /[A-Za-z_]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\)/g;
  return text.replace(token, (found, at: number) => {
    const isProduct = !/^[A-Za-z_]/.test(found) && /^ *[A-Za-z_(]/.test(text.slice(at + found.length));
    return isProduct ? `${found}*` : found;
  });
}

export function parseExpression(text: string): jsep.Expression {
  return jsep(withProducts(text.replaceAll('**', '^').replaceAll('−', '-')));
}

/** Parses a formula into a tree of arithmetic. Nothing in it can reach JavaScript. */
export function compileExpression(text: string, scope: Scope, owner: { label: string; object?: string }): Expression {
  const fail = (reason: string): never => {
    const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
    throw new InputError(`The expression "${shown}" of ${owner.label} cannot be used. ${reason}`, {
      object: owner.object,
    });
  };
  if (text.length > MAX_EXPRESSION_LENGTH) fail(`It is longer than the limit of ${MAX_EXPRESSION_LENGTH} characters.`);
  let parsed: jsep.Expression;
  try {
    parsed = parseExpression(text);
  } catch (error) {
    return fail(error instanceof RangeError ? TOO_DEEP : `${(error as { description: string }).description.trim()}.`);
  }
  const compiler = new Compiler(scope, fail);
  return { root: compiler.compile(parsed, 0), conditions: compiler.conditions };
}
