import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../solver/base/errors';
import { applyParameters } from '../../solver/model/apply-parameters';
import { compileExpression } from '../../solver/model/expression';
import { projectOf } from '../control/harness';

function valueOf(text) {
  const { root } = compileExpression(text, (name) => (name === 'a2' ? 3 : undefined), { label: 'a test' });
  root.evaluate(false);
  return root.value;
}

test.each([
  ['-a2^2', -9],
  ['(-a2)^2', 9],
  ['2*2^3^2', 1024],
  ['2^3*2^2', 32],
  ['2**-1', 0.5],
  ['2^-1^2', 0.5],
  ['8/2/2 - 1 - 1', 0],
  ['2a2 + 2(a2 + 1)(1 + 1)', 22],
  ['1.5e2 + 1E-1*10 + .5', 151.5],
  ['a2 - 1 > 1 && !(a2 == 4) ? 5 : 6', 5],
  ['0 || 7 % 4', 1],
  ['log(100) + ln(exp(1)) + tg(pi/4)', 4],
  ['0 ? sqrt(-1) : 2', 2],
])('%s is %d', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 12));

test('a value that does not exist cannot pick a branch', () => expect(valueOf('sqrt(-1) > 0 ? 1 : 2')).toBeNaN());

test.each([
  'a2.constructor',
  'constructor(1)',
  'this',
  '"text"',
  '[1]',
  '1,5',
  '1 2',
  '()',
  '1 +',
  'sin(1, 2)',
  '1 | 2',
  '('.repeat(4000) + '1' + ')'.repeat(4000),
  '-'.repeat(9000) + '1',
  '1+'.repeat(6000) + '1',
])('bad expression %# is refused', (text) => expect(() => valueOf(text)).toThrow(InputError));

test('any text gives a number or an InputError', () => {
  const text = fc.string({ unit: fc.constantFrom(...'12.e()+-*/^?:,<=!&[ "', 'a2', 'sin', 'max'), maxLength: 12 });
  const property = fc.property(text, (written) => {
    try {
      return typeof valueOf(written) === 'number';
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

const parameters = [
  { id: 'p2', name: 'reach', value: '2*size' },
  { id: 'p1', name: 'size', value: 1.5 },
];
const functions = [{ id: 'f', kind: 'pulse' }];
const bound = (...bindings) => projectOf({ parameters, functions, bindings });

test('bindings set fields of a copy, from overridden parameters', () => {
  const project = bound(
    { object: 'f', path: ['width'], expression: 'reach' },
    { path: ['gravity', 2], expression: '-size' },
  );
  const applied = applyParameters(project, { size: 4 });
  expect([applied.functions[0].width, applied.gravity[2]]).toEqual([8, -4]);
  expect(applyParameters(project).functions[0].width).toBe(3);
  expect(project.functions[0].width).toBe(1);
});

test.each([
  [bound(), { length: 1 }, /no parameter 'length'. The project has: reach, size/],
  [bound({ object: 'f', path: ['kind'], expression: '1' }), {}, /no number at kind of 'f'/],
  [bound({ path: ['functions', 'length'], expression: '0' }), {}, /no number/],
  [bound({ object: 'gone', path: ['width'], expression: '1' }), {}, /'gone'/],
  [bound({ object: 'f', path: ['width'], expression: '-size' }), {}, /width of 'f' an impossible value/],
  [bound({ object: 'f', path: ['width'], expression: '1/size' }), { size: 0 }, /not a finite number/],
  [projectOf({ parameters: [parameters[0], { ...parameters[1], value: 'reach' }] }), {}, /reach → size → reach/],
  [projectOf({ parameters: [{ id: 'p', name: 'x', value: 1 }] }), {}, /Rename/],
])('bad parameters %# are refused', (project, overrides, message) => {
  expect(() => applyParameters(project, overrides)).toThrow(message);
});
