import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { bode } from '../../solver/analysis/linearise/bode';
import { plantJson, plantScript } from '../../solver/analysis/linearise/plant';

const port = (name) => ({ id: name, name, value: 0 });
const model = (A, B, C, D) => ({
  ...{ time: 0, states: A.map((_, i) => `x${i}`), A, B, C, D, notes: [] },
  inputs: D[0].map((_, j) => port(`u${j}`)),
  outputs: D.map((_, i) => port(`y${i}`)),
});

test('the response of any system is that of a direct solution', () => {
  const entry = fc.integer({ min: -999, max: 999 }).map((value) => value / 100);
  const matrix = (rows, columns) =>
    fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
  const property = fc.property(matrix(5, 5), matrix(5, 2), matrix(2, 5), matrix(2, 2), (A, B, C, D) => {
    const { gain, phase } = bode(model(A, B, C, D), { from: 1, to: 2, points: 2 }).responses[2];
    const turn = (i, sign) => A.map((_, j) => (i === j ? sign * 2 * Math.PI : 0));
    const real = [...A.map((row, i) => [...row, ...turn(i, 1)]), ...A.map((row, i) => [...turn(i, -1), ...row])];
    const x = solve(new Matrix(real), Matrix.columnVector([...B.map((row) => -row[1]), 0, 0, 0, 0, 0])).to1DArray();
    const [re, im] = [0, 5].map((from) => C[0].reduce((sum, value, k) => sum + value * x[from + k], 0));
    const [size, angle] = [10 ** (gain[0] / 20), (phase[0] * Math.PI) / 180];
    expect(size * Math.cos(angle)).toBeCloseTo(re + D[0][1], 8);
    expect(size * Math.sin(angle)).toBeCloseTo(im, 8);
  });
  fc.assert(property, { seed: 1 });
});

test('the phase of two free masses on a spring leads at the zero and lags at the resonance', () => {
  // prettier-ignore
  const A = [[0, 0, 1, 0], [0, 0, 0, 1], [-100, 100, 0, 0], [100, -100, 0, 0]];
  const plant = model(A, [[0], [0], [1], [0]], [[1, 0, 0, 0]], [[0]]);
  const { frequencies, responses } = bode(plant, { from: 0.1, to: 10, points: 200 });
  frequencies.forEach((frequency, k) => {
    const square = (2 * Math.PI * frequency) ** 2;
    expect(responses[0].phase[k]).toBeCloseTo(square > 100 && square < 200 ? 0 : -180, 6);
  });
});

test('names stay text in the exports', () => {
  const plant = { ...model([[-1]], [[2]], [[3]], [[0]]), states: ["it's\nsystem('x')"] };
  expect(plantScript(plant)).toContain("stateNames = {'it''s system(''x'')'};");
  expect(plantScript(plant)).toContain('B = [\n  2\n];');
  expect(JSON.parse(plantJson(plant))).toEqual(plant);
});
