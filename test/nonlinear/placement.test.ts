import { describe, expect, it } from 'vitest';
import { scaleMesh } from '../../solver/fe/scale';
import { parseProject } from '../../solver/formats/project';
import { toGlobalPoint } from '../../solver/model/pose';
import { beamMesh, material, pointOf } from '../fe/fixtures';
import { FULL, member, reducedTo, relativeError, run, strip } from './support';

const SOFT = material(2e9, 0.3, 1000);
const REDUCED = reducedTo(8, 6);

/** A strip that falls and twists from its clamp, in any place and any unit of length. Gives the tip's motion. */
function falling(part, pose = {}, perMetre = 1) {
  const mesh = strip('quad4', [8, 2], [1, 0.01, 0.1], SOFT);
  const scaled = { ...scaleMesh(mesh, { length: perMetre, mass: 1 }), where: mesh.where };
  const place = (point) =>
    toGlobalPoint(
      pose,
      point.map((x) => perMetre * x),
    );
  const project = member(
    scaled,
    perMetre,
    { ...part, ...pose },
    {
      units: { length: perMetre === 1 ? 'm' : 'mm', mass: 'kg' },
      root: { grounded: true, position: place([0, 0, 0]), orientation: pose.orientation },
      tip: { position: place([1, 0, 0.05]), mass: 0.1 },
      gravity: toGlobalPoint({ orientation: pose.orientation }, [0, -3 * perMetre, 0]),
      analysis: { endTime: 0.3, timeStep: 0.02 },
    },
  );
  const { history } = run(project, scaled);
  return ['x', 'y'].map((axis) =>
    history('tip', `position.${axis}`, { relativeTo: 'root', axes: 'root' }).map((x) => x / perMetre - (axis === 'x')),
  );
}

describe.each([
  ['full nonlinear', FULL],
  ['nonlinear reduced', REDUCED],
])('a %s part', (_, part) => {
  it('moves alike in any place, at any angle and in any unit', () => {
    const plain = falling(part);
    const moved = falling(part, { position: [3000, -2000, 500], orientation: { z: [1, 2, 2], x: [2, 1, -2] } }, 1000);
    for (const axis of [0, 1]) expect(relativeError(moved[axis], plain[axis])).toBeLessThan(1e-5);
  });
});

describe('a nonlinear reduced part agrees with its full mesh', () => {
  const both = (projectOf, mesh, ...quantity) =>
    [REDUCED, FULL].map((part) => [run(projectOf(part), mesh).last(...quantity)]);
  const analysis = { kind: 'static', loadSteps: 3 };

  it('when it is held at nodes of solids, which have no rotations', () => {
    const mesh = strip('hex8', [12, 1, 1], [1, 0.02, 0.1], SOFT);
    const nodes = mesh.where((u, v) => (u === 0 || u === 1) && v === 0);
    const triads = nodes.map((node) => ({ id: `t${node}`, position: pointOf(mesh, node), grounded: true }));
    const projectOf = (part) =>
      parseProject({
        ...member(mesh, 1, { ...part, attachments: triads.map(({ id }) => ({ triad: id })) }, { analysis }),
        triads,
        gravity: [0, -100, 0],
      });
    expect(relativeError(...both(projectOf, mesh, 'part', 'centreOfMass.y'))).toBeLessThan(0.02);
    expect(relativeError(...both(projectOf, mesh, triads[0].id, 'force.x'))).toBeLessThan(0.02);
  });

  it('when its load comes through a spreading spider', () => {
    const mesh = { ...strip('hex8', [12, 1, 1], [1, 0.02, 0.1], SOFT), spider: 'spreading' };
    const projectOf = (part) =>
      member(mesh, 1, part, { tip: { dofs: { ty: { load: 100 }, tz: { load: 300 } } }, analysis });
    for (const axis of 'yz')
      expect(relativeError(...both(projectOf, mesh, 'tip', `position.${axis}`))).toBeLessThan(0.02);
  });

  it('when its beams are offset from their nodes', () => {
    const offset = [0, 0.2, 0.1];
    const mesh = beamMesh(16, 4, { material: SOFT, offsets: [offset, offset] });
    const projectOf = (part) => member(mesh, 4, part, { gravity: [0, -15, -20], analysis });
    for (const axis of 'yz')
      expect(relativeError(...both(projectOf, mesh, 'tip', `position.${axis}`))).toBeLessThan(0.02);
  });
});

it.each([
  ['full nonlinear', FULL],
  ['nonlinear reduced', REDUCED],
])('a %s column has the frequency of a beam under compression', (_, part) => {
  const mesh = strip('quad4', [20, 1], [1, 0.01, 0.05], material(2e11, 0, 7800));
  const [EI, fixed] = [(2e11 * 0.05 * 0.01 ** 3) / 12, { support: 'fixed' }];
  const hinge = { ty: fixed, tz: fixed, rx: fixed, ry: fixed };
  const project = member(mesh, 1, part, {
    root: { dofs: { ...hinge, tx: fixed } },
    tip: { dofs: { ...hinge, tx: { load: -0.75 * Math.PI ** 2 * EI } } },
    analysis: { endTime: 0, initialEquilibrium: true, modes: { count: 1 } },
  });
  const unloaded = (Math.PI / 2) * Math.sqrt(EI / (7800 * 5e-4));
  expect(run(project, mesh).last(undefined, 'mode.1.frequency') / unloaded).toBeCloseTo(Math.sqrt(1 - 0.75), 2);
});
