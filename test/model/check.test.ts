import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkProject } from '../../solver/model/check';
import { allObjects, indexUses, locate, mapFilePaths, referencesOf } from '../../solver/model/references';
import { OSCILLATOR, STEEL, cantilever, projectOf } from './projects';

const triads = [
  { id: 'a', position: [0, 0, 0] },
  { id: 'b', position: [1, 0, 0] },
];
const force = { kind: 'force', id: 'f', triad: 'a', direction: [1, 0, 0], magnitude: 1 };
const hinge = { kind: 'revolute', id: 'hinge', follower: 'a' };
const sensor = (measures: object) => ({ sensors: [{ id: 's', measures }] });

describe('references', () => {
  const project = projectOf({
    triads,
    analysis: { timeStepFrom: 'wave' },
    functions: [
      { kind: 'sine', id: 'wave' },
      { kind: 'table', id: 'table', path: 'load.csv' },
    ],
    joints: [{ ...hinge, base: 'b', dofs: { rz: { spring: { scale: { source: 'wave' } } } } }],
    blocks: [{ kind: 'adder', id: 'sum', inputs: [null, 'wave'] }],
  });

  test('are found through unions, tables and optional fields', () => {
    expect(
      referencesOf(locate(project, 'hinge')).map(({ id, path, optional }) => [id, path.join('.'), optional]),
    ).toEqual([
      ['b', 'base', true],
      ['a', 'follower', false],
      ['wave', 'dofs.rz.spring.scale.source', false],
    ]);
  });

  test('give what uses an object, the settings included', () => {
    const uses = indexUses(project).get('wave');
    expect(uses.map(({ owner }) => owner?.object.id)).toEqual(['hinge', 'sum', undefined]);
    expect(uses[2].path).toEqual(['analysis', 'timeStepFrom']);
  });

  test('file paths are mapped in a copy', () => {
    expect(mapFilePaths(project, (path) => `data/${path}`).functions[1]).toMatchObject({ path: 'data/load.csv' });
    expect(project.functions[1]).toMatchObject({ path: 'load.csv' });
  });
});

describe('checkProject', () => {
  test('passes sound projects', () => {
    expect(checkProject(projectOf(OSCILLATOR))).toEqual([]);
    expect(checkProject(projectOf(cantilever()))).toEqual([]);
    expect(checkProject(projectOf({ triads, loads: [{ ...force, magnitude: { source: 'time' } }] }))).toEqual([]);
  });

  test.each([
    [{ materials: [{ ...STEEL, id: 'a' }] }, /id "a" is also that of triad 'a'/],
    [{ materials: [{ ...STEEL, id: 'time' }] }, /stands for time/],
    [{ loads: [{ ...force, triad: 'aa' }] }, /Load 'f': Triad is "aa".*Did you mean "a"/],
    [{ loads: [{ ...force, triad: 'time' }] }, /id of no triad/],
    [{ loads: [{ ...force, magnitude: { source: 'b' } }] }, /must be a function.*but is triad 'b'/],
    [{ loads: [{ ...force, direction: undefined }] }, /either a direction or a line/],
    [{ joints: [{ ...hinge, base: 'a' }] }, /one triad/],
    [{ joints: [{ ...hinge, orientation: { z: [0, 0, 1], x: [0, 0, -2] } }] }, /x axis lies along/],
    [{ joints: [{ ...hinge, dofs: { tz: { load: 1 } } }] }, /does not slide/],
    [
      { joints: [{ ...hinge, dofs: { rz: { support: 'fixed', motion: { of: 'velocity', value: 1 } } } }] },
      /Rz is fixed/,
    ],
    [{ joints: [hinge], transmissions: [{ kind: 'screw', id: 't', joint: 'hinge', ratio: 1 }] }, /has no Tz/],
    [{ triads: [{ ...triads[0], inertia: { xx: 1, yy: 1, zz: 1, xy: 2 } }] }, /inertia is negative/],
    [{ materials: [STEEL], sections: [{ kind: 'tube', id: 't', material: 'steel', diameter: 1, wall: 0.6 }] }, /wall/],
    [{ analysis: { startTime: 2 } }, /before the start time/],
    [sensor({ object: 'a', quantity: 'velocty.x' }), /Did you mean "velocity.x"/],
    [sensor({ object: 'a', quantity: 'distance' }), /needs an object to be relative to/],
    [sensor({ object: 'a', quantity: 'force.x', relativeTo: 'b' }), /cannot be taken relative/],
    [sensor({ quantity: 'kineticEnergy', axes: 'b' }), /other axes/],
  ])('names fault %#', (contents, message) => {
    const problems = checkProject(projectOf({ triads, ...contents }));
    expect(problems).toHaveLength(1);
    expect(problems[0]).toMatchObject({ severity: 'error', message: expect.stringMatching(message) });
  });
});

test('references swapped at random give problems, never an exception', () => {
  const sound = projectOf({
    ...cantilever(),
    ...OSCILLATOR,
    triads: [...cantilever().triads, ...OSCILLATOR.triads],
    joints: [{ ...hinge, follower: 'tip' }],
  });
  const ids = [...allObjects(sound).map(({ object }) => object.id), 'time', '__proto__'];
  const uses = [...indexUses(sound).values()].flat();
  const property = fc.property(fc.constantFrom(...uses), fc.constantFrom(...ids), ({ owner, path, refersTo }, id) => {
    const project = structuredClone(sound);
    path.slice(0, -1).reduce((tree, key) => tree[key], locate(project, owner.object.id).object)[path.at(-1)] = id;
    const blamed = checkProject(project).map(({ object }) => object);
    if (!refersTo.includes(locate(project, id)?.collection)) expect(blamed).toContain(owner.object.id);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test.each([
  ['frequencySweep', { offset: 2 }, 1],
  ['frequencySweep', { fromZero: true }, 1],
  ['frequencySweep', { scale: 2, offset: 0 }, 0],
  ['dynamic', { offset: 2 }, 0],
])('in a %s, a curve with %j gives %i warning(s)', (kind, settings, count) => {
  const curves = [{ id: 'c', name: 'Lift', y: { object: 'a', quantity: 'position.x' }, ...settings }];
  const problems = checkProject(projectOf({ triads, analysis: { kind }, graphs: [{ id: 'g', curves }] }));
  const warning = { severity: 'warning', object: 'g', message: expect.stringMatching(/'Lift'.*left out/) };
  expect(problems).toEqual(Array(count).fill(warning));
});
