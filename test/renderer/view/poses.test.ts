import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { expect, test } from 'vitest';
import { turn, X } from '../../../renderer/view/geometry/frame';
import { createMagnifier } from '../../../renderer/view/magnify';
import { modeAmplitude } from '../../../renderer/view/mode-amplitude';
import { symbolPieces } from '../../../renderer/view/pieces/symbols';
import { camAxes } from '../../../renderer/view/pieces/tracks';
import { modelledPoses, rowPoses } from '../../../renderer/view/poses';
import { JOINT_MOTIONS } from '../../../solver/model/joints';
import { projectSchema } from '../../../solver/model/project';
import { Columns } from '../../../solver/model/result-layout';

const POSE = ['position.x', 'position.y', 'position.z', 'quaternion.w', 'quaternion.x', 'quaternion.y', 'quaternion.z'];
const columns = new Columns({ axis: 'time', blocks: [...'abc'].map((object) => ({ object, fields: POSE })) });

/** Three triads along x, joined by two beams. */
function rod(changes = {}, first = {}) {
  return projectSchema.parse({
    format: 'limber',
    version: 1,
    units: { length: 'm', mass: 'kg' },
    triads: [...'abc'].map((id, x) => ({ id, position: [x, 0, 0], ...(x === 0 && first) })),
    beams: ['ab', 'bc'].map((id) => ({ id, start: id[0], end: id[1], section: 's' })),
    ...changes,
  });
}

/** From x, y and the angle about z of each triad. */
function planarRow(...triads) {
  return Float64Array.from(
    triads.flatMap(([x, y, angle]) => [x, y, 0, Math.cos(angle / 2), 0, 0, Math.sin(angle / 2)]),
  );
}

function magnified(project, row, scale, wholeMotion = false) {
  const modelled = modelledPoses(project);
  return createMagnifier(project, modelled)(rowPoses(row, columns, modelled), scale, wholeMotion);
}

function expectAt(frame, x, y) {
  expect(frame.position.x).toBeCloseTo(x, 9);
  expect(frame.position.y).toBeCloseTo(y, 9);
}

test('the deformation scale multiplies the bow of a swinging rod, and leaves its ends in place', () => {
  const quarter = Math.PI / 2;
  const poses = magnified(rod(), planarRow([5, 0, quarter + 0.01], [4.999, 1, quarter], [5, 2, quarter - 0.01]), 10);
  expectAt(poses.frame('a'), 5, 0);
  expectAt(poses.frame('b'), 4.99, 1);
  expectAt(poses.frame('c'), 5, 2);
  expect(turn(poses.frame('a').rotation, X).x).toBeCloseTo(Math.cos(quarter + 0.1), 9);
});

test('a clamped structure is measured from the ground, as is all motion when asked', () => {
  const row = planarRow([0, 0, 0], [1, 0.001, 0], [2, 0.003, 0]);
  expectAt(magnified(rod({}, { grounded: true }), row, 100).frame('c'), 2, 0.3);
  expectAt(magnified(rod(), row, 100, true).frame('c'), 2, 0.3);
});

test.each([
  ['clamped', { grounded: true }, []],
  ['on a rigid joint', {}, [{ id: 'j', kind: 'rigid', follower: 'a' }]],
  ['on a hub', {}, [{ id: 'j', kind: 'revolute', follower: 'a' }]],
])('the root of a part that is %s stays put, though the frame of the part floats', (_, root, joints) => {
  const attachments = ['a', 'c'].map((triad) => ({ triad }));
  const triads = [
    { id: 'a', position: [0, 0, 0], ...root },
    { id: 'c', position: [2, 0, 0] },
  ];
  const parts = [{ id: 'b', kind: 'fe', mesh: { kind: 'file', path: 'bar.bdf' }, attachments }];
  // The frame follows the chord.
  const row = planarRow([0, 0, 0], [0, 0, 0.001], [2, 0.002, 0.0015]);
  const poses = magnified(rod({ triads, parts, joints, beams: [] }), row, 100);
  expectAt(poses.frame('a'), 0, 0);
  expect(turn(poses.frame('a').rotation, X).y).toBeCloseTo(0, 12);
  expect(poses.frame('c').position.y).toBeCloseTo(0.2, 2);
  // In the frame, the mesh leaves its root with a slope of 100 times -0.001.
  expect(turn(poses.frame('b').rotation, new Vector3(1, -0.1, 0)).y).toBeCloseTo(0, 9);
});

test('a mode is drawn the same however it is normalised', () => {
  const shape = new Float64Array(21);
  shape[15] = 4;
  const amplitude = (factor) => {
    const scaled = shape.map((value) => factor * value);
    return modeAmplitude(rod(), columns, scaled, 1, new Map());
  };
  expect(4 * amplitude(1)).toBeCloseTo(0.12, 12);
  expect(amplitude(1e-6)).toBeCloseTo(1e6 * amplitude(1), 3);
  expect(amplitude(0)).toBe(0);
});

test('every kind of joint has a symbol that can be placed', () => {
  const joints = Object.keys(JOINT_MOTIONS).map((kind) => ({
    id: kind,
    kind,
    follower: 'c',
    ...(['prismatic', 'cylindric', 'cam'].includes(kind) ? { track: ['a', 'b', 'c'] } : { base: 'a' }),
  }));
  const project = rod({ joints });
  const modelled = modelledPoses(project);
  const pieces = symbolPieces(project, modelled);
  for (const { id } of joints) {
    const placements = pieces.filter(({ object }) => object === id).flatMap((piece) => piece.place(modelled, 1));
    const numbers = placements.flatMap(({ position, rotation }) => [...position.asArray(), ...rotation.asArray()]);
    expect(numbers.length > 0 && numbers.every(Number.isFinite), id).toBe(true);
  }
});

test("a cam's force is drawn along its normal at the follower", () => {
  const onCircle = (id, angle) => ({ id, position: [Math.cos(angle), Math.sin(angle), 0] });
  const triads = [onCircle('a', 0), onCircle('b', 1.5), onCircle('c', 3), onCircle('f', 2)];
  const project = rod({ triads, joints: [{ id: 'cam', kind: 'cam', track: ['a', 'b', 'c'], follower: 'f' }] });
  const normal = turn(camAxes(project.joints[0], modelledPoses(project)).rotation, X);
  expect(Math.atan2(normal.y, normal.x)).toBeCloseTo(2, 6);
});

test.each([
  [{ load: 5 }, { load: -5 }],
  [{ load: { source: 'time' } }, { load: { source: 'time', scale: -2 } }],
  [{ motion: { of: 'velocity', value: 1 } }, { motion: { of: 'velocity', value: -1 } }],
])('the arrow on a DOF turns round with its sign: %j', (...pair) => {
  const [forward, back] = pair.map((tz) => {
    const project = rod({}, { dofs: { tz } });
    const { shape } = symbolPieces(project, modelledPoses(project)).find(({ paint }) =>
      ['load', 'drive'].includes(paint),
    );
    return (
      Math.min(...shape.vertices.map(({ position }) => position.z)) +
      Math.max(...shape.vertices.map(({ position }) => position.z))
    );
  });
  expect(Math.abs(forward)).toBeGreaterThan(1);
  expect(back).toBeCloseTo(-forward, 9);
});
