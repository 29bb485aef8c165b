import { ARGUMENT_NAMES, compileExpression, variable, type Term } from '../model/expression';
import { setJet } from '../model/expression-operators';
import type { FunctionOf } from '../model/functions';
import { nameOf } from '../model/project';
import { countBelow, type Curve } from './piecewise';

/** An expression function: set `variables` (x, y, z, t), then evaluate `root`. */
export class Formula {
  readonly variables = ARGUMENT_NAMES.map(() => variable());
  readonly root: Term;
  private readonly conditions: Term[];

  constructor(definition: FunctionOf<'expression'>, parameters: ReadonlyMap<string, number>) {
    const given = Math.max(definition.arguments?.length ?? 0, 1);
    const scope = (name: string): Term | number | undefined => {
      const index = ARGUMENT_NAMES.indexOf(name);
      if (index < 0) return parameters.get(name);
      return index < given || name === 't' ? this.variables[index] : undefined;
    };
    const owner = { label: nameOf('function', definition), object: definition.id };
    ({ root: this.root, conditions: this.conditions } = compileExpression(definition.expression, scope, owner));
  }

  uses(index: number): boolean {
    return this.root.variables.has(this.variables[index]);
  }

  /** Where a condition that is linear in the marked variables changes, when all of them have one value. */
  breaks(marked: readonly boolean[]): (after: number) => number {
    const moving = this.variables.filter((_, index) => marked[index]);
    for (const term of moving) setJet(term, 0, 1, 0);
    const roots = this.conditions
      .filter(({ isAffine, variables }) => isAffine && [...variables].every((term) => moving.includes(term)))
      .map((condition) => {
        condition.evaluate(false);
        return -condition.value / condition.first;
      })
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    return (after) => roots[countBelow(roots, after, true)] ?? Infinity;
  }

  /** The function along the line on which all its variables are equal. */
  asCurve(): Curve {
    const { root, variables } = this;
    const evaluate = (x: number, side: number): number => {
      for (const term of variables) setJet(term, x, side, 0);
      root.evaluate(side !== 0);
      return root.value;
    };
    return {
      value: (x) => evaluate(x, 0),
      expand: (x, side, out) => setJet(out, evaluate(x, side), side * root.first, root.second),
      nextBreak: this.breaks(variables.map(() => true)),
    };
  }
}
