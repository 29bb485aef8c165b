import { afterEach, describe, expect, test, vi } from 'vitest';
import { Simulation } from '../../solver/analysis/stepping/simulation';
import { heldIn, tangentFactors } from '../../solver/analysis/stepping/system-solver';
import { Arena } from '../../solver/linalg/kernels/arena';
import { Runtime } from '../../solver/mechanism/kernels/runtime';
import { Recorder } from '../../solver/mechanism/recording';
import { reducedBar } from './parts';
import { inputsOf, projectOf, STEEL } from './support';

const bar = reducedBar({ length: 1, width: 0.03, height: 0.02, modes: 3 });
const body = (id, position) => ({ id, position, mass: 2, inertia: { xx: 1, yy: 2, zz: 2.5 } });
const sprung = (...names) => Object.fromEntries(names.map((name) => [name, { spring: { stiffness: 100 } }]));
const pair = [body('a', [0, 0, 0]), body('b', [1, 0, 0])];
const rail = [0, 1].map((k) => ({
  id: `c${k}`,
  position: [4 * k - 2, 0, 0],
  orientation: { z: [1, 0, 0], x: [0, 0, 1] },
  grounded: true,
}));

const MODELS = {
  'a ball joint': {
    triads: pair,
    joints: [{ id: 'j', kind: 'ball', follower: 'b', position: [0, 0, 0], dofs: sprung('rx', 'ry', 'rz') }],
  },
  'a global spring': {
    triads: pair,
    springs: [{ id: 's', kind: 'global', end: 'b', dofs: sprung('tx', 'ty', 'tz', 'rx', 'ry', 'rz') }],
  },
  'a spring-based cam': {
    triads: [...rail, pair[1]],
    joints: [{ id: 'j', kind: 'cam', track: ['c0', 'c1'], follower: 'b', contact: {}, dofs: sprung('tx') }],
  },
  'a damped FE part, whose vectors are padded': {
    triads: pair,
    parts: [{ ...bar.part, damping: { massFactor: 1, stiffnessFactor: 1e-4 } }],
    joints: [{ id: 'j', kind: 'revolute', follower: 'a', dofs: sprung('rz') }],
  },
};

/** The results after some steps. `interrupt` is called in their midst. */
function rowAfter(content, interrupt = () => {}) {
  const project = projectOf({ materials: [STEEL], gravity: [1, -9, -3], analysis: { timeStep: 0.002 }, ...content });
  const simulation = new Simulation(project, inputsOf(bar.superelements));
  const recorder = new Recorder(project, simulation.system);
  simulation.start();
  for (let step = 0; step < 6; step++) {
    if (step === 3) interrupt(simulation);
    simulation.advance();
  }
  return [...recorder.read()];
}

/** Evaluates and factors a state that is then abandoned, as in a cut-back. */
function straying(distance) {
  return ({ system, solver }) => {
    const { increment, velocity, acceleration } = system.coordinates;
    const snapshot = system.store.snapshot();
    snapshot.save();
    for (const values of [increment, velocity, acceleration]) values.forEach((_, i) => (values[i] += distance));
    system.coordinates.applyIncrements();
    system.updateMotion();
    system.updateResidual();
    solver.update(tangentFactors({ stiffness: 1, geometric: 1, damping: 1, mass: 1 }), heldIn(system, 'dynamics'));
    snapshot.restore();
  };
}

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(MODELS))('%s', (_, content) => {
  test.each([NaN, 1e30])('keeps nothing of an iterate that strayed by %d', (distance) => {
    expect(rowAfter(content, straying(distance))).toEqual(rowAfter(content, straying(0.01)));
  });
});

test('the kernels give the same results at addresses above 2 GB', () => {
  const content = MODELS['a damped FE part, whose vectors are padded'];
  const expected = rowAfter(content);
  // Pages that are never touched take no memory.
  vi.spyOn(Runtime.prototype, 'reserve').mockImplementationOnce(function (count) {
    Arena.prototype.reserve.call(this, 2 ** 28);
    return Arena.prototype.reserve.call(this, count);
  });
  let address;
  expect(rowAfter(content, ({ solver }) => (address = solver.values.byteOffset))).toEqual(expected);
  expect(address).toBeGreaterThan(2 ** 31);
});
