import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orientationAxes, toGlobalPoint, toLocalPoint } from '../../solver/model/pose';
import { harmonicReader, listQuantities, quantityReader } from '../../solver/model/quantities';
import { objectFields } from '../../solver/model/result-fields';
import { Columns } from '../../solver/model/result-layout';
import { projectOf } from './projects';

// As modelled, b is a quarter turn about z from the global axes.
const project = projectOf({
  triads: [
    { id: 'a', position: [1, 2, 3] },
    { id: 'b', position: [1, 0, 0], orientation: { z: [0, 0, 1], x: [0, 1, 0] } },
  ],
});
const blocks = project.triads.map((object) => ({
  object: object.id,
  fields: objectFields({ collection: 'triads', object }).map(({ name }) => name),
}));
const columns = new Columns({ axis: 'time', blocks });
const find = (object: string, field: string) => columns.find(object, field);
const aboutZ = (angle: number) => [Math.cos(angle / 2), 0, 0, Math.sin(angle / 2)];

function rowOf(state: Record<string, Record<string, number[]>>) {
  const row = new Float64Array(columns.width);
  for (const [object, vectors] of Object.entries(state)) {
    for (const [name, values] of Object.entries(vectors)) {
      row.set(values, find(object, `${name}.${values.length === 4 ? 'w' : 'x'}`));
    }
  }
  return row;
}

const read = (row: Float64Array, quantity: string, options = {}) =>
  quantityReader(project, { object: 'a', quantity, ...options }, find)(row);
const vector = (row: Float64Array, name: string, options = {}) =>
  [...'xyz'].map((axis) => read(row, `${name}.${axis}`, options));
const near = (values: number[], digits = 12) => values.map((value) => expect.closeTo(value, digits));
const rest = rowOf({
  a: { position: [1, 2, 3], quaternion: aboutZ(0) },
  b: { position: [1, 0, 0], quaternion: aboutZ(Math.PI / 2) },
});

test('an orientation keeps z, and makes x perpendicular', () => {
  expect(orientationAxes({ z: [0, 0, 5], x: [0, 2, 7] })).toEqual([near([0, 1, 0]), near([-1, 0, 0]), near([0, 0, 1])]);
  expect(orientationAxes({ z: [-2, 0, 0] })[0]).toEqual(near([0, 1, 0]));
  expect(toLocalPoint(project.triads[1], [1, 2, 3])).toEqual(near([2, 0, 3]));
  expect(toGlobalPoint(project.triads[1], [2, 0, 3])).toEqual(near([1, 2, 3]));
});

test('differences are expressed in the current axes', () => {
  expect(vector(rest, 'position', { relativeTo: 'b' })).toEqual([0, 2, 3]);
  expect(vector(rest, 'position', { relativeTo: 'b', axes: 'b' })).toEqual(near([2, 0, 3]));
  expect(read(rest, 'position.magnitude')).toBeCloseTo(Math.sqrt(14), 12);
});

test('a rigid motion of both objects displaces and turns neither in the axes of the other', () => {
  const moved = rowOf({
    a: { position: [3, 1, 3], quaternion: aboutZ(Math.PI / 2) },
    b: { position: [5, 1, 0], quaternion: aboutZ(Math.PI) },
  });
  expect(vector(moved, 'displacement')).toEqual([2, -1, 0]);
  expect(vector(moved, 'rotation', { object: 'b' })).toEqual(near([0, 0, Math.PI / 2]));
  expect(vector(moved, 'displacement', { relativeTo: 'b', axes: 'b' })).toEqual(near([0, 0, 0]));
  expect(vector(moved, 'rotation', { relativeTo: 'b' })).toEqual(near([0, 0, 0]));
  expect(vector(moved, 'angle', { relativeTo: 'b' })).toEqual(near([0, 0, -Math.PI / 2]));
});

test('a relative rotation is in global axes unless others are asked for', () => {
  const row = rest.slice();
  row.set([Math.cos(0.15), Math.sin(0.15), 0, 0], find('a', 'quaternion.w'));
  expect(vector(row, 'rotation', { relativeTo: 'b' })).toEqual(near([0.3, 0, 0]));
  expect(vector(row, 'rotation', { relativeTo: 'b', axes: 'b' })).toEqual(near([0, -0.3, 0]));
});

test('Euler angles invert Rz·Ry·Rx', () => {
  const angle = (most: number) => fc.double({ min: -most, max: most, noNaN: true });
  const property = fc.property(angle(3.1), angle(1.5), angle(3.1), (x, y, z) => {
    const [cx, cy, cz] = [x, y, z].map((value) => Math.cos(value / 2));
    const [sx, sy, sz] = [x, y, z].map((value) => Math.sin(value / 2));
    const quaternion = [
      cx * cy * cz + sx * sy * sz,
      sx * cy * cz - cx * sy * sz,
      cx * sy * cz + sx * cy * sz,
      cx * cy * sz - sx * sy * cz,
    ];
    expect(vector(rowOf({ a: { quaternion } }), 'angle')).toEqual(near([x, y, z], 10));
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('the rates of a distance are its derivatives', () => {
  const at = (t: number) =>
    rowOf({
      a: { position: [1 + t, 2 * t * t, 3], velocity: [1, 4 * t, 0], acceleration: [0, 4, 0] },
      b: { position: [0, 0, t ** 3], velocity: [0, 0, 3 * t * t], acceleration: [0, 0, 6 * t] },
    });
  const value = (name: string, t: number) => read(at(t), name, { relativeTo: 'b' });
  const slope = (name: string) => (value(name, 0.7 + 1e-5) - value(name, 0.7 - 1e-5)) / 2e-5;
  expect(value('distanceRate', 0.7)).toBeCloseTo(slope('distance'), 8);
  expect(value('distanceAcceleration', 0.7)).toBeCloseTo(slope('distanceRate'), 8);
});

test('harmonic terms add as complex numbers', () => {
  const amplitudes = rowOf({ a: { position: [3, 0, 0] }, b: { position: [4, 0, 0] } });
  const phases = rowOf({ b: { position: [Math.PI / 2, 0, 0] } });
  const reader = harmonicReader(project, { object: 'a', quantity: 'displacement.x', relativeTo: 'b' }, find, rest);
  const { amplitude, phase } = reader(amplitudes, phases);
  expect([amplitude, phase]).toEqual(near([5, Math.atan2(-4, 3)], 7));
});

test('every listed quantity can be read, with every option that it takes', () => {
  for (const { name, relativeTo, axes } of listQuantities(project, 'a')) {
    const options = { relativeTo: relativeTo === 'never' ? undefined : 'b', axes: axes ? 'b' : undefined };
    expect(read(rest, name, options), name).not.toBeNaN();
  }
  expect(() => read(rest, 'speed')).toThrow(/no quantity "speed"/);
});
