import { quoted } from '../numbers';
import type { Block } from './block';

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z_]\w*|[<>=!]=|&&|\|\||\S/gi;
const COMPARISONS = ['<', '>', '<=', '>=', '==', '!='];
const CONNECTIVES = ['&&', '||'];

/** Whether the operators between one pair of brackets mean the same in Fedem's order as in the usual one. */
function readsAlike(operators: string[]): boolean {
  const count = (...wanted: string[]): number => operators.filter((operator) => wanted.includes(operator)).length;
  if (count(...COMPARISONS, ...CONNECTIVES) === 0) {
    // A tower of powers, or a remainder after a product or quotient in one term.
    return !/\^\^|[*/]\^?%/.test(operators.join(''));
  }
  if (operators.length === 1) return true;
  const joinsTests = CONNECTIVES.some((connective) => count(connective, '<', '>', '==', '!=') === operators.length);
  return (
    joinsTests &&
    !operators.some((operator, index) => COMPARISONS.includes(operator) && COMPARISONS.includes(operators[index + 1]))
  );
}

/** The operators of each bracket and each argument. Two operands side by side are a product. */
function operatorGroups(expression: string): string[][] {
  const groups: string[][] = [[]];
  const open = [groups[0]];
  let previous = '(';
  for (const [token] of expression.matchAll(TOKEN)) {
    const afterOperand = /[\w.)]$/.test(previous);
    const isCall = token === '(' && /^[a-z]\w+$/i.test(previous) && previous.toLowerCase() !== 'pi';
    const current = open.at(-1);
    if (/^[\w.(]/.test(token)) {
      if (afterOperand && !isCall) current?.push('*');
    } else if (token === ')' || token === ',') open.pop();
    else if (afterOperand || previous === '(' || previous === ',') current?.push(token);
    if (token === '(' || token === ',') open.push(groups[groups.push([]) - 1]);
    previous = token;
  }
  return groups;
}

/** Fedem binds comparisons tighter than arithmetic, so that `x-1>0` is `x-(1>0)`. Its user may have meant either. */
export function expressionOf(block: Block): string {
  const expression = block.string('EXPRESSION');
  if (!operatorGroups(expression).every(readsAlike)) {
    block.fail(
      `has ${quoted(expression)}, whose operators Fedem applies in an unusual order. Add brackets.`,
      'EXPRESSION',
    );
  }
  return expression;
}
