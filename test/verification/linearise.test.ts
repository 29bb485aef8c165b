import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { linearise } from '../../solver/analysis/linearise/linearise';
import { bode } from '../../solver/analysis/linearise/bode';
import { projectOf } from '../control/harness';
import { example, NO_FILES, sled } from './control-models';

const plantOf = (content, inputs, outputs, time?) => linearise(projectOf(content), NO_FILES, { inputs, outputs, time });
const push = [{ id: 'push', kind: 'constant' }];
const sensor = (id, object, quantity) => ({ id, measures: { object, quantity } });

function expectRows(actual, expected, digits = 6) {
  expect(actual).toEqual(expected.map((row) => row.map((value) => expect.closeTo(value, digits))));
}

test('a damped oscillator, with direct feedthrough to its acceleration', () => {
  const dof = { load: { source: 'push', scale: 3 }, spring: { stiffness: 8 }, damper: { coefficient: 1 } };
  const { A, B, C, D, notes } = plantOf({ ...sled(dof), functions: push }, ['push'], ['position', 'acceleration']);
  // prettier-ignore
  expectRows([...A, ...B, ...C, ...D], [[0, 1], [-4, -0.5], [0], [1.5], [1, 0], [-4, -0.5], [0], [1.5]]);
  expect(notes).toEqual([]);
});

test('feedback without memory stays in the plant, and a block with memory is held with a warning', () => {
  const law = { id: 'law', kind: 'expression', expression: 'x - 12y - 2z + t' };
  const functions = [...push, { ...law, arguments: ['push', 'position', 'acceleration', 'lag'] }];
  const blocks = [{ id: 'lag', kind: 'realPole', inputs: ['velocity'] }];
  const { A, B, notes } = plantOf({ ...sled({ load: { source: 'law' } }), functions, blocks }, ['push'], ['position']);
  expectRows([A[1], B[1]], [[-3, 0], [0.25]]);
  expect(notes).toEqual([expect.objectContaining({ object: 'lag' })]);
});

test('the pendulum on a cart has the textbook matrices once it is balanced', () => {
  const project = example('inverted-pendulum');
  project.functions[0].start = 99;
  const { A, B, C } = linearise(project, NO_FILES, { inputs: ['Motor'], outputs: ['travel', 'tilt'], time: 9 });
  // prettier-ignore
  expectRows([A[2], A[3], B[2], B[3], ...C], [[0, 0.2 * 9.81, 0, 0], [0, 2.4 * 9.81, 0, 0], [1], [2], [1, 0, 0, 0], [0, 1, 0, 0]], 5);
});

test('a bead on a spinning rod feels the centrifugal force', () => {
  const content = {
    triads: [0, 1].map((x) => ({ id: `t${x}`, position: [x, 0, 0], mass: 2 * x })),
    joints: [
      { id: 'hub', kind: 'revolute', follower: 't0', dofs: { rz: { motion: { of: 'velocity', value: 3 } } } },
      {
        id: 'rod',
        kind: 'slider',
        base: 't0',
        follower: 't1',
        orientation: { z: [1, 0, 0] },
        dofs: { tz: { load: { source: 'push' } } },
      },
    ],
    functions: push,
    sensors: [sensor('torque', 'hub', 'rz.reaction')],
  };
  const { A, C, notes } = plantOf(content, ['push'], ['torque']);
  expectRows(
    [A[1], C[0]],
    [
      [9, 0],
      [0, 12],
    ],
  );
  expect(notes[0].message).toMatch(/not at rest/);
});

test('a parallelogram, closed by multipliers, swings as a pendulum', () => {
  const triad = (id, x, y) => ({ id, position: [x, y, 0] });
  const part = (id, triads, mass = 0) => ({ id, kind: 'generic', triads, mass, centreOfMass: [0.5, -2, 0] });
  const pin = (id, base, follower, dofs?) => ({ id, kind: 'revolute', base, follower, dofs });
  const content = {
    gravity: [0, -10, 0],
    triads: [0, 1].flatMap((x) => [triad(`top${x}`, x, 0), triad(`end${x}`, x, -2), triad(`seat${x}`, x, -2)]),
    parts: [part('left', ['top0', 'end0']), part('right', ['top1', 'end1']), part('seat', ['seat0', 'seat1'], 3)],
    joints: [
      pin('drive', undefined, 'top0', { rz: { load: { source: 'push' } } }),
      ...[pin('a', undefined, 'top1'), pin('b', 'end0', 'seat0'), pin('c', 'end1', 'seat1')],
    ],
    functions: push,
    sensors: [sensor('x', 'seat0', 'position.x'), sensor('side', 'a', 'force.x')],
  };
  const plant = plantOf(content, ['push'], ['x', 'side']);
  expect(plant.A[1][0]).toBeCloseTo(-5, 6);
  // At rest under a torque T the angle is T/(m·g·l), and each link carries half the weight along itself.
  const [x, side] = bode(plant, { from: 1e-5, to: 1, points: 2 }).responses.map(({ gain }) => 10 ** (gain[0] / 20));
  expect(x).toBeCloseTo(2 / 60, 7);
  expect(side).toBeCloseTo(15 / 60, 6);
});

test('a flexible arm has the poles of a pinned-free beam, and its rigid inertia at low frequency', () => {
  const project = example('servo-arm');
  project.gravity = [0, 0, 0];
  project.triads = project.triads.map(({ id, position, grounded }) => ({ id, position, grounded }));
  const plant = linearise(project, NO_FILES, { inputs: ['controller'], outputs: ['angle'] });
  const perLength = 2700 * 0.008 * 0.05;
  const first = 3.9266 ** 2 * Math.sqrt((7e10 * 0.05 * 0.008 ** 3) / 12 / perLength);
  const { imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(plant.A));
  expect(Math.min(...imaginaryEigenvalues.map((value) => Math.abs(value / first - 1)))).toBeLessThan(2e-3);
  const { gain, phase } = bode(plant, { from: 0.1, to: 1, points: 2 }).responses[0];
  expect(10 ** (gain[0] / 20) * (perLength / 3) * (0.2 * Math.PI) ** 2).toBeCloseTo(1, 3);
  expect(phase[0]).toBeCloseTo(-180, 2);
});

test('what cannot be linearised is refused by name', () => {
  const loaded = { ...sled({ load: { source: 'push' } }), functions: push };
  expect(() => plantOf(loaded, ['psh'], ['position'])).toThrow(/no sensor, function or block 'psh'/);
  expect(() => plantOf(loaded, ['position'], ['position'])).toThrow(/is a sensor/);
  expect(() => plantOf(loaded, ['push'], ['position'], 5)).toThrow(/outside the run/);
  const driven = { ...sled({ motion: { of: 'velocity', value: { source: 'push' } } }), functions: push };
  expect(() => plantOf(driven, ['push'], ['position'])).toThrow(/Tz of .* follows an input/);
});
