import { expect, test } from 'vitest';
import { moveObjects } from '../../renderer/building/move';
import { namedPlaces } from '../../renderer/building/places';
import { resolveChoices } from '../../renderer/building/resolve-choices';
import { TASKS } from '../../renderer/building/tasks';
import { compileFunction } from '../../solver/control/functions';
import { checkProject } from '../../solver/model/check';
import { orientationAxes } from '../../solver/model/pose';
import { distance, objectOf, storeOf } from './support';

const GEOMETRY = {
  mass: 1,
  centreOfMass: [0, 0, 0],
  inertia: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  bounds: { min: [0, 0, 0], max: [1, 0.05, 0.05] },
};

function perform(store, name, preset, places = [], changes = {}) {
  const task = TASKS[name];
  const context = { project: store.project, selected: [] };
  const choices = { ...task.presets.find(({ label }) => label === preset).choices(context), ...changes };
  let made;
  store.edit(name, (draft) => {
    const resolved = resolveChoices(draft, choices, task.omit?.(choices));
    made = task.finish(draft, { ...context, places, geometry: GEOMETRY, choices: resolved });
  });
  return made[0];
}

const placeOf = (store, id, name) => namedPlaces(objectOf(store, id)).find((each) => each.name === name).place;
const ground = (...position) => ({ position });

test('a joint brings the free side to the held one, with all that hangs on it, and lines up the bores', () => {
  const store = storeOf();
  const [crank, link, block] = ['Crank', 'Link', 'Block'].map((shape) => perform(store, 'part', shape));
  const rotation = { axis: [1, 2, 3], angle: 1, about: [1, 1, 1] };
  store.edit('Turn', (draft) => moveObjects(draft, [link], { rotation }));
  perform(store, 'joint', 'Revolute', [placeOf(store, crank, 'start eye'), ground(1, 2, 0)]);
  perform(store, 'joint', 'Ball', [placeOf(store, block, 'centre'), placeOf(store, link, 'end eye')]);
  perform(store, 'joint', 'Revolute', [placeOf(store, crank, 'end eye'), placeOf(store, link, 'start eye')]);

  expect(distance(placeOf(store, link, 'start eye').position, [1.1, 2, 0])).toBeLessThan(1e-12);
  expect(distance(placeOf(store, link, 'end eye').position, placeOf(store, block, 'centre').position)).toBeLessThan(
    1e-12,
  );
  expect(distance(orientationAxes(objectOf(store, link).orientation)[2], [0, 0, 1])).toBeLessThan(1e-12);
  expect(distance(store.project.joints[2].orientation.z, [0, 0, 1])).toBeLessThan(1e-12);
  expect([store.project.materials.length, checkProject(store.project)]).toEqual([1, []]);
});

test('a loop that does not close is refused, unless an arm is asked for', () => {
  const store = storeOf();
  const [first, second] = ['Crank', 'Link'].map((shape) => perform(store, 'part', shape));
  for (const part of [first, second]) perform(store, 'support', 'Pinned', [placeOf(store, part, 'start eye')]);
  const places = [first, second].map((part) => placeOf(store, part, 'end eye'));
  expect(() => perform(store, 'joint', 'Revolute', places)).toThrow(/apart/);
  expect(store.project.triads).toHaveLength(2);
  perform(store, 'joint', 'Revolute', places, { assemble: false });
  expect(store.project.joints).toHaveLength(1);
});

test('a bore of a mesh file gets a spider, and a node its id', () => {
  const store = storeOf({ parts: [{ id: 'p', kind: 'fe', mesh: { kind: 'file', path: 'p.nas' }, attachments: [] }] });
  perform(store, 'support', 'Clamped', [{ part: 'p', position: [0, 0, 0], face: [0, 1, 0] }]);
  for (const load of ['Force', 'Torque']) perform(store, 'load', load, [{ part: 'p', position: [5, 0, 0], node: 17 }]);
  expect(objectOf(store, 'p').attachments).toMatchObject([{ spider: { face: [0, 1, 0] } }, { node: 17 }]);
});

test('beams, springs and motors come out complete', () => {
  const store = storeOf({ units: { length: 'mm', mass: 't' }, analysis: { startTime: 0.3 } });
  perform(store, 'beam', 'Beam', [ground(0, 0, 0), ground(400, 0, 0)]);
  const [root, , , , tip] = store.project.triads.map(({ id, position }) => ({ triad: id, position }));
  const spring = perform(store, 'spring', 'Spring', [tip, ground(400, 100, 0)], { preload: 50, coefficient: 1 });
  const joint = perform(store, 'joint', 'Revolute', [root, ground(0, 0, 0)]);
  perform(store, 'motor', 'To and fro');

  expect(store.project.triads.map(({ position }) => position[0])).toEqual([0, 100, 200, 300, 400, 400]);
  expect(store.project.materials).toMatchObject([{ youngsModulus: 210000, density: 7.85e-9 }]);
  expect(objectOf(store, spring)).toMatchObject({ stiffness: 10, initialDeflection: 5 });
  const { source, scale } = objectOf(store, joint).dofs.rz.motion.value;
  const motion = compileFunction(objectOf(store, source), { parameters: new Map() });
  expect(motion.value(0.3)).toBeCloseTo(0, 12);
  expect(scale * motion.value(0.55)).toBeCloseTo(Math.PI / 6, 12);
  expect([store.project.dampers.length, checkProject(store.project)]).toEqual([1, []]);
});
