import { expect, test } from 'vitest';
import { curveData, curveDimension } from '../../../renderer/plots/graph-series';
import { conversionFactor, pairedValues } from '../../../renderer/plots/measured';
import { projectSchema } from '../../../solver/model/project';

const SI = { length: 'm', mass: 'kg' } as const;
const MM = { length: 'mm', mass: 't' } as const;
const project = projectSchema.parse({
  format: 'limber',
  version: 1,
  units: MM,
  triads: [{ id: 'a', position: [0, 0, 0] }],
});
const curve = { id: 'c', name: 'c', y: { object: 'a', quantity: 'position.x' } };

function source(columns, phases?) {
  const history = ({ quantity }) => ({
    values: Float64Array.from(columns[quantity]),
    phases: phases && Float64Array.from(phases),
  });
  return { project, history };
}

test('a curve starts at zero, is scaled and is then offset, as far as time and values have both arrived', () => {
  const run = source({ time: [0, 1, 2], 'position.x': [NaN, 5, 7, 9] });
  const { x, y } = curveData({ ...curve, fromZero: true, scale: 3, offset: 1 }, run, MM);
  expect([[...x], [...y]]).toEqual([
    [0, 1, 2],
    [NaN, 1, 7],
  ]);
});

test('a run in other units is converted', () => {
  const run = source({ time: [0], 'position.x': [250], 'position.y': [500] });
  const { x, y } = curveData({ ...curve, x: { object: 'a', quantity: 'position.y' } }, run, SI);
  expect([x[0], y[0]]).toEqual([0.5, 0.25]);
});

test('a negative scale turns the phase of a sweep, and leaves its amplitude positive', () => {
  const { y, phases } = curveData({ ...curve, scale: -2 }, source({ time: [5], 'position.x': [3] }, [Math.PI / 2]), MM);
  expect(y[0]).toBe(6);
  expect(phases[0]).toBeCloseTo(-90, 10);
});

test('a sweep draws no curve with tools, whose label would claim that they were applied', () => {
  const derived = { ...curve, tools: [{ kind: 'derivative' }] };
  const { y, failure } = curveData(derived, source({ time: [5], 'position.x': [3] }, [0]), MM);
  expect(y).toEqual([]);
  expect(failure).toMatch(/do not apply to a frequency sweep/);
});

test('a scaled curve claims no unit', () => {
  expect([1, -1, 1000].map((scale) => curveDimension(project, { ...curve, scale }))).toEqual([
    'length',
    'length',
    'none',
  ]);
});

test('measured units are converted only when they fit the axis', () => {
  expect(conversionFactor('mm', 'length', SI)).toBe(0.001);
  expect(conversionFactor('m/s^2', 'acceleration', MM)).toBe(1000);
  expect(conversionFactor('deg/s', 'angularVelocity', SI)).toBeCloseTo(Math.PI / 180, 12);
  expect(conversionFactor('g', 'acceleration', SI)).toBeUndefined();
  expect(conversionFactor('furlong', 'length', SI)).toBeUndefined();
});

test('measured rows with an empty cell are dropped', () => {
  const column = (values) => ({ name: '', values: Float64Array.from(values) });
  const { x, y } = pairedValues(column([0, 1, NaN]), column([NaN, 2, 3]), [10, 100]);
  expect([...x, ...y]).toEqual([10, 200]);
});
