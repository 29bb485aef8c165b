import { describe, expect, test } from 'vitest';
import { freeBodyReader } from '../../solver/analysis/floating/free-body';
import { runAnalysis } from '../../solver/analysis/run';
import { Columns } from '../../solver/model/result-layout';
import { reducedBar } from '../mechanism/parts';
import { beamLine, G, inputsOf, largest, projectOf, sectionOf, STEEL } from '../mechanism/support';

/** The diagrams of a body, one for each row. */
function diagrams(content, superelements) {
  const project = projectOf(content);
  const rows = [];
  let columns;
  const ignore = () => undefined;
  const observer = {
    start: (layout) => (columns = new Columns(layout)),
    row: (values) => rows.push(values.slice()),
    modes: ignore,
    problem: ignore,
    checkpoint: ignore,
  };
  runAnalysis(project, inputsOf(superelements), observer, {});
  return (body) => rows.map(freeBodyReader(project, columns, body));
}
/** The first row is left out: its accelerations are an estimate where a part is flexible. */
const worst = (bodies) => largest(bodies.slice(1).map(({ leftOver }) => leftOver.share));
const close = (vector) => vector.map((value) => expect.closeTo(value, 6));
const analysis = { endTime: 0.2, timeStep: 0.002 };
const rod = {
  id: 'rod',
  kind: 'generic',
  mass: 4,
  centreOfMass: [0.5, 0, 0],
  inertia: { xx: 0.01, yy: 1 / 3, zz: 1 / 3 },
};

describe('a free-body diagram', () => {
  test('of a rod released level has a quarter of its weight at the pin', () => {
    const [{ actions }] = diagrams({
      gravity: [0, -G, 0],
      triads: [{ id: 'a', position: [0, 0, 0] }],
      parts: [{ ...rod, triads: ['a'] }],
      joints: [{ id: 'pin', kind: 'revolute', follower: 'a' }],
      analysis,
    })('rod');
    expect(actions).toMatchObject([
      { kind: 'joint', label: expect.stringContaining('pin'), force: close([0, G, 0]), moment: close([0, 0, 0]) },
      { kind: 'applied', label: 'Weight', force: close([0, -4 * G, 0]) },
      { kind: 'inertia', force: close([0, 3 * G, 0]), moment: close([0, 0, G / 2]) },
    ]);
  });

  const loaded = {
    gravity: [0, -G, 0],
    materials: [STEEL],
    triads: [
      { id: 'a', position: [0, 0, 0], angularVelocity: [3, 2, 5] },
      {
        id: 'b',
        position: [1, 0, 0],
        orientation: { z: [1, 1, 0] },
        dofAxes: 'local',
        dofs: { tz: { load: 7 }, rx: { load: 0.2 } },
      },
      { id: 'hook', position: [1, 1, 0.5], grounded: true },
    ],
    joints: [{ id: 'ball', kind: 'ball', follower: 'a' }],
    springs: [{ id: 'spring', kind: 'axial', start: 'hook', end: 'b', stiffness: 200 }],
    dampers: [{ id: 'damper', start: 'b', end: 'hook', coefficient: 5 }],
    loads: [
      { id: 'push', kind: 'force', triad: 'b', direction: [0, 0, 1], turnsWith: 'a', magnitude: 10 },
      { id: 'twist', kind: 'torque', triad: 'b', direction: [0, 1, 0], magnitude: 1 },
    ],
    analysis,
  };
  const damping = { massFactor: 2, stiffnessFactor: 1e-4 };
  const bar = reducedBar({ length: 1, width: 0.02, height: 0.03, youngsModulus: 2e10 });
  const fanned = bar.superelements.bar.mass.slice(1 * 16, 2 * 16);
  const superelements = { bar: { ...bar.superelements.bar, loadCases: new Map([[1, fanned]]) } };

  test.each([
    ['a rigid part', { ...rod, triads: ['a', 'b'], damping }],
    ['a part on springs', { ...rod, triads: ['a', 'b'], flexibility: { translation: 1e5, rotation: 1e4 } }],
    ['an FE part', { ...bar.part, damping, loadCases: [{ id: 1, scale: 4 }] }],
  ])('of %s that tumbles under every kind of load leaves only the residual of the iteration', (_, part) => {
    const bodies = diagrams({ ...loaded, parts: [part] }, superelements)(part.id);
    expect(bodies[50].actions.filter(({ kind }) => kind === 'joint')).toHaveLength(1);
    expect(worst(bodies)).toBeLessThan(1e-4);
  });

  test('of beams that share triads has equal and opposite forces between them', () => {
    const of = diagrams({
      gravity: [0, -G, 0],
      ...beamLine(3, 1, sectionOf({ EI: 5 }), (k) => ({ grounded: k === 0 })),
      analysis,
    });
    const [inner, outer] = [of('b0'), of('b1')];
    expect(inner[60].actions[1].force).toEqual(outer[60].actions[0].force.map((value) => expect.closeTo(-value, 3)));
    expect(Math.max(worst(inner), worst(outer))).toBeLessThan(1e-4);
    expect(() => of('t0')).toThrow(/no part or beam/);
  });
});
