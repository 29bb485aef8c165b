import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { moveObjects } from '../../renderer/building/move';
import { namedPlaces, triadAt } from '../../renderer/building/places';
import { duplicateObjects } from '../../renderer/project/duplicate';
import { replacePart } from '../../renderer/project/part-bindings';
import { doomedBy, removeObjects } from '../../renderer/project/removal';
import { anglesOf, orientationOf } from '../../renderer/properties/angles';
import { canConvertUnits, convertUnits } from '../../renderer/properties/change-units';
import { asKind, defaultObject, defaultValue } from '../../renderer/properties/defaults';
import { collectionField, describeSchema } from '../../renderer/properties/schema';
import { treeRows } from '../../renderer/tree/rows';
import { beamAxes } from '../../solver/mechanism/bodies/beam-model';
import { applyParameters } from '../../solver/model/apply-parameters';
import { checkProject } from '../../solver/model/check';
import { differences } from '../../solver/model/differences';
import { orientationAxes, toLocalPoint } from '../../solver/model/pose';
import { COLLECTIONS, projectSchema } from '../../solver/model/project';
import { change, distance, example, objectOf, storeOf } from './support';

function remove(store, ids) {
  const { project } = store;
  store.edit('Delete', (draft) => removeObjects(draft, project, doomedBy(project, ids)));
}

function duplicate(store, ids) {
  const { project } = store;
  store.edit('Duplicate', (draft) => duplicateObjects(draft, project, ids));
}

describe('forms from the schema', () => {
  test('every field has an editor, and a default that the schema accepts', () => {
    const { project } = storeOf();
    let count = 0;
    function visit(field, key) {
      count++;
      if (field.type === 'constant') return expect(['kind', 'format', 'version']).toContain(key);
      const inner = field.fields ?? field.kinds ?? (field.item ? { item: field.item } : {});
      for (const [name, child] of Object.entries(inner)) visit(child, name);
      if (!field.optional || ['colour', 'text', 'file'].includes(field.type)) return;
      expect(field.schema.safeParse(defaultValue(field, key, { project })).error, key).toBeUndefined();
    }
    visit(describeSchema(projectSchema), '');
    expect(count).toBeGreaterThan(1000);
  });

  test.each(COLLECTIONS)('each kind of %s can be added, and changed into each other kind', (collection) => {
    const store = storeOf();
    const field = collectionField(collection);
    const kinds = Object.keys(field.kinds ?? {});
    for (const kind of kinds.length > 0 ? kinds : [undefined]) {
      const id = store.add(collection, defaultObject(collection, kind, { project: store.project }));
      for (const other of kinds) {
        const changed = asKind(field, objectOf(store, id), other, { project: store.project });
        expect(field.schema.parse(changed)).toMatchObject({ id, kind: other });
      }
    }
    expect(projectSchema.parse(store.project)).toEqual(store.project);
  });

  test('a joint that changes kind keeps the DOFs that both kinds have', () => {
    const dofs = { rz: { load: 2 }, tx: { support: 'fixed' } };
    const joint = { id: 'j', kind: 'free', follower: 'a', angles: 'ZYX', dofs };
    const changed = asKind(collectionField('joints'), joint, 'revolute', { project: storeOf().project });
    expect(changed).toEqual({ id: 'j', kind: 'revolute', follower: 'a', dofs: { rz: { load: 2 } } });
  });

  test('a change of kind drops a group that lacks what the new kind demands', () => {
    const limits = z.strictObject({ lower: z.number(), upper: z.number() }).optional();
    const field = describeSchema(z.discriminatedUnion('kind', [z.strictObject({ kind: z.literal('b'), limits })]));
    expect(asKind(field, { kind: 'a', limits: { lower: 1 } }, 'b', { project: storeOf().project })).toEqual({
      kind: 'b',
    });
  });

  test('a name is never taken for a choice of a new object', () => {
    const store = storeOf(example('slider-crank'));
    change(store, 'rod', ['name'], '➕Extra arm');
    expect(objectOf(store, 'rod').name).toBe('➕Extra arm');
  });

  test('an edit that the schema refuses leaves no trace', () => {
    const store = storeOf(example('slider-crank'));
    expect(() => change(store, 'crank', ['mass'], -1)).toThrow(/Part 'Crank': mass: Must be at least 0/);
    expect([store.dirty, store.undoLabel]).toEqual([false, undefined]);
  });

  test('angles give back their orientation, also at a quarter turn about y', () => {
    const angle = fc.oneof(fc.double({ min: -3, max: 3, noNaN: true }), fc.constantFrom(Math.PI / 2, -Math.PI / 2));
    const roundTrip = (angles) => {
      const orientation = orientationOf(angles);
      const [before, after] = [orientation, orientationOf(anglesOf(orientation))].map(orientationAxes);
      return distance(before.flat(), after.flat()) < 1e-7;
    };
    fc.assert(fc.property(fc.tuple(angle, angle, angle), roundTrip), { seed: 2 });
    expect(orientationOf([Math.PI / 2, 0, Math.PI / 2])).toEqual({ z: [1, 0, 0], x: [0, 1, 0] });
  });
});

describe('moving', () => {
  test('a part carries its triads, however it is placed', () => {
    const store = storeOf(example('slider-crank'));
    for (const angles of [
      [0.3, -1, 2],
      [Math.PI, 0, 0],
      [0, 0, Math.PI],
      [0, 0, 0],
    ]) {
      change(store, 'rod', ['orientation'], orientationOf(angles));
      change(store, 'rod', ['position', 2], angles[0]);
      const local = (id) => toLocalPoint(objectOf(store, 'rod'), objectOf(store, id).position);
      expect(distance(local('big-end'), [0, 0, 0])).toBeLessThan(1e-11);
      expect(distance(local('small-end'), [0.3, 0, 0])).toBeLessThan(1e-11);
    }
    expect(objectOf(store, 'crank-pin').position).toEqual([0.06, 0.08, 0]);
  });

  test.each([
    [
      [1, 0, 0],
      [0, -1, 0],
    ],
    [
      [0, 1, 0],
      [1, 0, 0],
    ],
    [
      [0, 0, 1],
      [0, 0, 1],
    ],
  ])('a quarter turn about %j takes the default z axis of a beam to %j', (axis, expected) => {
    const triads = [
      { id: 'a', position: [0, 0, 0] },
      { id: 'b', position: [1, 0, 0] },
    ];
    const store = storeOf({ triads, beams: [{ id: 'beam', start: 'a', end: 'b', section: 's' }] });
    const rotation = { axis, angle: Math.PI / 2, about: [0, 0, 0] };
    store.edit('Turn', (draft) => moveObjects(draft, ['beam'], { rotation }));
    const axes = beamAxes(objectOf(store, 'b').position, objectOf(store, 'beam').zDirection);
    expect(distance([axes[2], axes[5], axes[8]], expected)).toBeLessThan(1e-12);
  });

  test("a joint's axes turn with its base, and on the ground with its follower", () => {
    const store = storeOf(example('slider-crank'));
    const rotation = { axis: [0, 0, 2], angle: Math.PI / 2, about: [0, 0, 0] };
    store.edit('Turn', (draft) => moveObjects(draft, ['slider'], { rotation }));
    expect(objectOf(store, 'guide').orientation.z).toEqual([0, 1, 0]);
    expect(objectOf(store, 'small-end-bearing').orientation.x).toEqual([0, 1, 0]);
    expect(objectOf(store, 'big-end-bearing').orientation).toBeUndefined();
  });
});

test("a rigid part's mass follows its shape and material, until it is given one of its own", () => {
  const store = storeOf(example('slider-crank'));
  change(store, 'slider', ['shape', 'length'], 0.1);
  change(store, 'steel', ['density'], 1000);
  const { mass, centreOfMass, inertia } = objectOf(store, 'slider');
  expect(mass).toBeCloseTo(1000 * 0.1 * 0.046 * 0.024, 9);
  expect(centreOfMass).toEqual([0.05, 0, 0]);
  expect(inertia.zz).toBeCloseTo((mass * (0.1 ** 2 + 0.046 ** 2)) / 12, 11);
  change(store, 'slider', ['mass'], 5);
  change(store, 'slider', ['shape', 'length'], 0.2);
  expect(objectOf(store, 'slider').mass).toBe(5);
});

describe('parameters', () => {
  function boundRod() {
    const store = storeOf(example('slider-crank'));
    const reach = store.add('parameters', { name: 'reach', value: 0.4 });
    change(store, 'rod', ['mesh', 'length'], 0.4, 'reach');
    return { store, reach };
  }

  test('a bound length follows its parameter, with the triad at its end, also after a rename', () => {
    const { store, reach } = boundRod();
    change(store, reach, ['name'], 'span');
    change(store, reach, ['value'], 0.5);
    expect(objectOf(store, 'rod').mesh.length).toBe(0.5);
    expect(distance(objectOf(store, 'big-end').position, objectOf(store, 'small-end').position)).toBeCloseTo(0.5, 11);
  });

  /** How far the triads of the rod are from its two ends. */
  function slack(store, ends = ['big-end', 'small-end']) {
    const rod = objectOf(store, 'rod');
    const places = namedPlaces(rod).map(({ place }) => place.position);
    return Math.max(...ends.map((id, end) => distance(objectOf(store, id).position, places.at(-end))));
  }

  test('a number changed by other means loses its binding', () => {
    const { store } = boundRod();
    change(store, 'rod', ['position', 0], 0.4, 'reach');
    store.edit('Move', (draft) => moveObjects(draft, ['rod'], { translation: [1, 0, 0] }));
    const applied = applyParameters(store.project);
    expect(distance(applied.triads[3].position, objectOf(store, 'small-end').position)).toBeLessThan(1e-12);
    expect(applied.parts.find(({ id }) => id === 'rod').position[0]).toBeCloseTo(1.4, 12);
  });

  test('the triads stay at the ends of a part, however it is bound, set free, moved and turned', () => {
    const edits = [
      (store) => change(store, 'rod', ['mesh', 'length'], objectOf(store, 'reach').value, 'reach'),
      (store) => change(store, 'rod', ['mesh', 'length'], objectOf(store, 'rod').mesh.length),
      (store) => change(store, 'rod', ['mesh', 'length'], 0.35),
      (store, axis) => change(store, 'rod', ['position', axis], objectOf(store, 'reach').value / 3, 'reach/3'),
      (store, axis) => change(store, 'rod', ['position', axis], objectOf(store, 'rod').position[axis]),
      (store, axis) => change(store, 'rod', ['position', axis], 0.7),
      (store, axis) => change(store, 'rod', ['orientation'], orientationOf([0, 0, 0].with(axis, 0.5))),
      (store, axis) =>
        store.edit('Move', (draft) => moveObjects(draft, ['rod'], { translation: [0, 0, 0].with(axis, 1) })),
    ];
    const step = fc.tuple(fc.constantFrom(...edits), fc.nat(2));
    const property = fc.property(fc.array(step, { minLength: 1, maxLength: 6 }), (steps) => {
      const { store, reach } = boundRod();
      for (const [edit, axis] of steps) edit(store, axis);
      change(store, reach, ['value'], 0.55);
      expect(slack(store)).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test('a triad added later follows the bound length, also once the part is rigid', () => {
    const { store, reach } = boundRod();
    const { mesh, position, orientation } = objectOf(store, 'rod');
    const rigid = { id: 'rod', kind: 'generic', position, orientation, shape: mesh, mass: 1, triads: ['big-end'] };
    store.edit('Make rigid', (draft) => replacePart(draft, rigid));
    let end;
    store.edit('Join', (draft) => (end = triadAt(draft, namedPlaces(rigid).at(-1).place)));
    change(store, reach, ['value'], 0.5);
    expect(objectOf(store, 'rod').shape.length).toBe(0.5);
    expect(slack(store, ['big-end', end])).toBeLessThan(1e-10);
  });

  test('a value that would make a field impossible is refused', () => {
    const { store, reach } = boundRod();
    expect(() => change(store, reach, ['value'], -1)).toThrow(/mesh.length of 'Connecting rod'/);
  });
});

describe('deleting and duplicating', () => {
  test('a part takes its triads, their joints and their curves with it', () => {
    const store = storeOf(example('slider-crank'));
    remove(store, ['crank']);
    expect(store.project.joints.map(({ id }) => id)).toEqual(['small-end-bearing', 'guide']);
    expect(store.project.graphs.map(({ curves }) => curves.length)).toEqual([1, 0, 1]);
    expect([store.project.bindings, checkProject(store.project)]).toEqual([[], []]);
  });

  test('a triad takes its floating load with it, and no floating choice counts as a change to a run', () => {
    const store = storeOf(example('free-bar'));
    const before = store.project;
    change(store, 'bar', ['floating', 'analysis'], 'staged');
    expect(differences(before, store.project)).toEqual([]);
    remove(store, ['tail']);
    expect(store.project.parts[0]).toMatchObject({ attachments: [{ triad: 'nose' }], floating: { triads: [] } });
  });

  test('a function that was used leaves an error, not a default', () => {
    const store = storeOf(example('trailing-arm'));
    remove(store, ['damper-law']);
    expect(checkProject(store.project)).toMatchObject([{ severity: 'error', object: 'damper' }]);
  });

  test('copies refer to each other', () => {
    const store = storeOf(example('slider-crank'));
    duplicate(store, ['crank', 'rod', 'big-end-bearing', 'stroke']);
    const [{ triads }, { attachments }] = store.project.parts.slice(-2);
    expect(store.project.joints.at(-1)).toMatchObject({ base: triads[1], follower: attachments[0].triad });
    expect([store.project.triads.length, checkProject(store.project)]).toEqual([9, []]);
  });
});

test('any series of edits keeps a valid project, and undoes to the very start', () => {
  const actions = [
    (store, id) => remove(store, [id]),
    (store, id) => duplicate(store, [id]),
    (store, id, number) => change(store, id, ['name'], `n${number}`),
    (store, id, number) => store.edit('Move', (draft) => moveObjects(draft, [id], { translation: [number, 0, 1] })),
    (store, _, number) => {
      const collection = COLLECTIONS[number % COLLECTIONS.length];
      store.add(collection, defaultObject(collection, undefined, { project: store.project }));
    },
  ];
  const series = fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat(999)), { minLength: 60, maxLength: 60 });
  const undoes = (steps) => {
    const store = storeOf(example('slider-crank'));
    const start = store.project;
    for (const [index, [act, number]] of steps.entries()) {
      act(store, [...store.objects.keys()][number % store.objects.size] ?? 'none', 1000 * index + number);
    }
    const end = store.project;
    expect(projectSchema.parse(JSON.parse(JSON.stringify(end)))).toEqual(end);
    while (store.undoLabel) store.undo();
    expect(store.project === start && !store.dirty).toBe(true);
    while (store.redoLabel) store.redo();
    expect(store.project).toBe(end);
  };
  fc.assert(fc.property(series, undoes), { seed: 3, numRuns: 10 });
});

test('converting units gives each field its own factor', () => {
  const dofs = {
    rz: { motion: { of: 'velocity', value: 2 }, spring: { stiffness: 3 } },
    tz: { motion: { of: 'velocity', value: { source: 'time' } }, spring: { stiffness: 3000 } },
  };
  const store = storeOf({
    gravity: [0, 0, -10],
    triads: [{ id: 'a', position: [1, 2, 3], mass: 5, inertia: { xx: 1, yy: 1, zz: 1 } }],
    joints: [{ id: 'j', kind: 'free', follower: 'a', dofs }],
    parts: [{ id: 'p', kind: 'fe', mesh: { kind: 'file', path: 'a.nas', thickness: 0.002 }, attachments: [] }],
  });
  const { project } = store;
  store.edit('Convert', (draft) => convertUnits(draft, project, { length: 'mm', mass: 't' }));
  expect(store.project).toMatchObject({
    gravity: [0, 0, -10000],
    triads: [{ position: [1000, 2000, 3000], mass: 0.005, inertia: { xx: 1000 } }],
    parts: [{ mesh: { units: { length: 'm', mass: 'kg' }, thickness: 2 } }],
  });
  expect(objectOf(store, 'j').dofs).toMatchObject({
    rz: { motion: { value: 2 }, spring: { stiffness: 3000 } },
    tz: { motion: { value: { scale: 1000 } }, spring: { stiffness: 3 } },
  });
  expect([project, storeOf(example('trailing-arm')).project].map(canConvertUnits)).toEqual([true, false]);
});

test('the tree nests groups, and a search opens them', () => {
  const triads = [['a', 'Front/Left'], ['b', 'Front'], ['c']].map(([id, group]) => ({
    id,
    group,
    position: [0, 0, 0],
  }));
  const { project } = storeOf({ triads });
  const outline = (closed, query) => treeRows(project, new Set(closed), query).map((row) => `${row.depth}${row.label}`);
  expect(outline([], '')).toEqual(['0Triads', '1Front', '2Left', '3a', '2b', '1c']);
  expect(outline(['triads/Front'], '')).toEqual(['0Triads', '1Front', '1c']);
  expect(outline(['triads'], 'LEFT')).toEqual(['0Triads', '1Front', '2Left', '3a']);
});
