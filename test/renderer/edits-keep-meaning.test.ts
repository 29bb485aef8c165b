import { describe, expect, test } from 'vitest';
import { moveObjects } from '../../renderer/building/move';
import { readLimit } from '../../renderer/contours/limit';
import { hasMixedUnits } from '../../renderer/properties/editing';
import { pastedPoints } from '../../renderer/properties/pasted-points';
import { projectEditing } from '../../renderer/properties/project-editing';
import { describeSchema } from '../../renderer/properties/schema';
import { modesTitle } from '../../renderer/results/axis';
import { dismissAll, notices } from '../../renderer/workbench/notices';
import { choice, real, signal } from '../../solver/model/fields';
import { change, objectOf, storeOf } from './support';

const SI = { length: 'm', mass: 'kg' } as const;

describe('pasted points', () => {
  test.each(['Time [ms]\tForce (kN)', 'Time\tForce\nms\tkN'])('are converted from the units of %j', (heading) => {
    const { points, messages } = pastedPoints(`${heading}\n0\t1.5\n20\t3`, SI);
    expect(points.flat()).toEqual([0, 1500, 0.02, 3000]);
    expect(messages).toEqual([expect.stringMatching(/from ms.*0\.001/), expect.stringMatching(/from kN.*1000/)]);
  });

  test.each([
    ['t\tF', 0],
    ['t [s]\tF [N]', 0],
    ['t [s]\ta [g]', 1],
    ['t [s]\tF [kgf]', 1],
    ['time_ms\tForce kN', 2],
    ['ms\tkN', 2],
  ])('under %j stay as they are, with %i warning(s)', (heading, count) => {
    const { points, messages } = pastedPoints(`${heading}\n0\t1.5\n20\t3`, SI);
    expect(points.flat()).toEqual([0, 1.5, 20, 3]);
    expect(messages).toEqual(Array(count).fill(expect.stringContaining('not converted')));
  });

  test('are refused if a column stops short', () => {
    expect(() => pastedPoints('0,1\n1,2\n2,3\n,4', SI)).toThrow(/3 and 4/);
  });
});

test('motions of different kinds share no value field, but can be given one kind', () => {
  const driven = (id, of) => ({ id, position: [0, 0, 0], dofs: { tx: { motion: { of, value: 1 } } } });
  storeOf({ triads: [driven('a', 'velocity'), driven('b', 'velocity'), driven('c', 'displacement')] });
  const isMixed = (ids, key, schema) =>
    hasMixedUnits(projectEditing(ids), describeSchema(schema), ['dofs', 'tx', 'motion', key]);
  expect(isMixed(['a', 'b'], 'value', signal('Value', 'none'))).toBe(false);
  expect(isMixed(['a', 'c'], 'value', signal('Value', 'none'))).toBe(true);
  expect(isMixed(['a', 'c'], 'of', choice('Prescribes', ['velocity']))).toBe(false);
  expect(hasMixedUnits(projectEditing(['a', 'c']), describeSchema(real('Mass', 'mass')), ['mass'])).toBe(false);
});

describe('a quarter turn about z', () => {
  function turn(triad, loads = []) {
    const store = storeOf({ triads: [{ id: 'a', position: [1, 0, 0], ...triad }], loads });
    dismissAll();
    const rotation = { axis: [0, 0, 1], angle: Math.PI / 2, about: [0, 0, 0] };
    store.edit('Turn', (draft) => moveObjects(draft, ['a'], { rotation }));
    return objectOf(store, 'a');
  }
  const fixed = (...names) => Object.fromEntries(names.map((name) => [name, { support: 'fixed' }]));

  test('turns initial velocities', () => {
    const triad = turn({ velocity: [2, 0, 1], angularVelocity: [0, 3, 0] });
    expect(triad).toMatchObject({ velocity: [0, 2, 1], angularVelocity: [-3, 0, 0] });
  });

  test.each([
    [{ dofs: fixed('tx') }, 1],
    [{ dofs: fixed('ry') }, 1],
    [{ dofs: { tx: { load: 5 } } }, 1],
    [{ dofs: { tz: { load: 5 } } }, 0],
    [{ dofs: fixed('tx', 'ty', 'tz') }, 0],
    [{ dofs: fixed('tz', 'rx', 'ry') }, 0],
    [{ dofs: fixed('tx'), dofAxes: 'local' }, 0],
  ])('of %j gives %i warning(s)', (triad, count) => {
    turn(triad);
    expect(notices.value.filter(({ message }) => /'a' are in global axes/.test(message))).toHaveLength(count);
  });

  const line = (on) => ({ from: { point: [0, 0, 0], on }, to: { point: [2, 0, 0], on } });
  test.each([
    [{ direction: [1, 0, 0] }, 1],
    [{ direction: [0, 0, -2] }, 0],
    [{ direction: [1, 0, 0], turnsWith: 'a' }, 0],
    [{ line: line() }, 1],
    [{ line: line('a') }, 0],
  ])('under a force with %j gives %i warning(s)', (aim, count) => {
    turn({}, [{ kind: 'force', id: 'push', triad: 'a', magnitude: 1, ...aim }]);
    expect(notices.value.filter(({ message }) => /'push' did not turn/.test(message))).toHaveLength(count);
  });
});

test('bindings stay with their rows of a table', () => {
  const points = [0, 1, 2].map((x) => [x, 5]);
  const store = storeOf({ functions: [{ id: 'f', kind: 'polyline', points }] });
  const peak = store.add('parameters', { name: 'peak', value: 5 });
  change(store, 'f', ['points', 1, 1], 5, 'peak');
  change(store, 'f', ['points', 2, 1], 10, '2*peak');
  const splice = (at, by, update) =>
    projectEditing(['f']).apply({ path: ['points'], label: '', update, shift: { at, by } });
  const heightsAt = (value) => {
    change(store, peak, ['value'], value);
    return objectOf(store, 'f').points.map(([, y]) => y);
  };
  splice(1, 1, (old) => old.toSpliced(1, 0, [0.5, 5]));
  expect(heightsAt(7)).toEqual([5, 5, 7, 14]);
  splice(2, -1, (old) => old.toSpliced(2, 1));
  expect(heightsAt(8)).toEqual([5, 5, 16]);
});

test("a triad follows a part's parameters while it is on its list, and keeps its own bindings", () => {
  const store = storeOf({
    triads: [{ id: 'a', position: [3, 2, 0] }],
    parts: [{ id: 'p', kind: 'generic', position: [2, 0, 0], mass: 1, triads: [] }],
  });
  const reach = store.add('parameters', { name: 'reach', value: 2 });
  change(store, 'p', ['position', 0], 2, 'reach');
  change(store, 'a', ['position', 1], 2, 'reach');
  change(store, 'p', ['triads'], ['a']);
  change(store, reach, ['value'], 5);
  expect(objectOf(store, 'a').position).toEqual([6, 5, 0]);
  change(store, 'p', ['triads'], []);
  change(store, reach, ['value'], 7);
  expect(objectOf(store, 'a').position).toEqual([6, 7, 0]);
});

test('a contour limit is read whole, or refused', () => {
  expect(['1,5', '-2e8', ' '].map((typed) => readLimit(typed, SI))).toEqual([1.5, -2e8, undefined]);
  for (const typed of ['1,500', '200 MPa', '1 500']) expect(() => readLimit(typed, SI), typed).toThrow();
});

test('the modes of a static run are at a load factor', () => {
  const titles = [{}, { kind: 'static' }].map((analysis) => modesTitle(storeOf({ analysis }).project, 0.5));
  expect(titles).toEqual(['Eigenmodes at 0.5 s', 'Eigenmodes at load factor 0.5']);
});
