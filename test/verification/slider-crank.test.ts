// Wevers (2024), section 5.2. The peaks are those of an independent co-rotational beam solution.

import { expect, test } from 'vitest';
import { METHOD_NAMES } from '../../solver/model/reduction-methods';
import { enhancePart } from '../../solver/reduction/nonlinear/enhance';
import { reducePart } from '../../solver/reduction/reduce';
import { largest, simulate, speed } from '../mechanism/support';
import { meshOf } from '../reduction/meshes';
import { expectFigure } from './figures';
import { AREA, CRANK, INERTIA, material, RATE, referenceOffsets, ROD, SLIDER } from './slider-crank-reference';

const PEAKS = [0.0154, -0.0123];
const ELEMENTS = 8;
const section = {
  area: AREA,
  inertiaY: INERTIA,
  inertiaZ: INERTIA,
  torsionConstant: 2 * INERTIA,
  shearAreaY: 0,
  shearAreaZ: 0,
  shearCentre: [0, 0],
};

/** One of the rod's bodies, with three internal modes for each element. Stress stiffening adds no coordinate. */
function superelementOf({ method = 'craig-bampton', bodies = 2, stiffens = false }) {
  const count = ELEMENTS / bodies;
  const mesh = meshOf(
    Array.from({ length: count + 1 }, (_, node) => [(node * ROD) / ELEMENTS, 0, 0]),
    Array.from({ length: count }, (_, node) => ({ type: 'beam2', nodes: [node, node + 1], material, section })),
  );
  const settings = { method, modes: 3 * count, massMatrix: 'consistent', interfaceNodes: [0, count] };
  const linear = reducePart(mesh, settings);
  const { superelement } = stiffens
    ? enhancePart(mesh, linear, { ...settings, frame: 'meanAxis', derivatives: 0 })
    : linear;
  expect(superelement.modeCount).toBe(24 / bodies);
  return superelement;
}

/** The distance of the rod's midpoint from its chord, over its length, through one turn of the crank. */
function midpointOffsets({ bodies = 2, steps = 200, ...kind }) {
  const at = (x) => ({ position: [x, 0, 0] });
  const slider = { mass: SLIDER, dofs: { ty: { support: 'fixed' } } };
  const triads = Array.from({ length: bodies + 1 }, (_, k) => ({
    id: `t${k}`,
    ...at(CRANK + (k * ROD) / bodies),
    ...(k === bodies && slider),
  }));
  const parts = triads.slice(0, -1).map(({ id, position }, k) => ({
    id: `body${k}`,
    kind: 'fe',
    position,
    mesh: { kind: 'file', path: 'body.bdf' },
    attachments: [{ triad: id }, { triad: triads[k + 1].id }],
  }));
  const superelement = superelementOf({ bodies, ...kind });
  const run = simulate(
    {
      triads: [{ id: 'hub', ...at(0) }, { id: 'pin', ...at(CRANK) }, ...triads],
      parts: [{ id: 'crank', kind: 'generic', mass: 0, triads: ['hub', 'pin'] }, ...parts],
      joints: [
        { id: 'motor', kind: 'revolute', follower: 'hub', dofs: { rz: speed(RATE) } },
        { id: 'bearing', kind: 'revolute', base: 'pin', follower: 't0' },
      ],
      analysis: { endTime: (2 * Math.PI) / RATE, timeStep: (2 * Math.PI) / RATE / steps },
    },
    Object.fromEntries(parts.map(({ id }) => [id, superelement])),
  );
  const [[x0, y0], [x1, y1], [x2, y2]] = [0, bodies / 2, bodies].map((k) =>
    ['x', 'y'].map((axis) => run.of(`t${k}`, `position.${axis}`)),
  );
  return run.time.map((_, k) => {
    const [dx, dy] = [x2[k] - x0[k], y2[k] - y0[k]];
    return (dx * (y1[k] - y0[k]) - dy * (x1[k] - x0[k])) / Math.hypot(dx, dy) / ROD;
  });
}

const peaksOf = (offsets) => [Math.max(...offsets), Math.min(...offsets)];

function expectPeaks(name, source, offsets, expected, relative) {
  peaksOf(offsets).forEach((peak, k) => {
    expectFigure(`${name}: ${k ? 'second' : 'first'} peak`, source, peak, expected[k], { relative });
    const angle = (2 * Math.PI * offsets.indexOf(peak)) / (offsets.length - 1);
    expect(Math.abs(angle - [0.82, 5.05][k])).toBeLessThan(0.1);
  });
}

test.each([false, true])('the seven methods with internal modes agree, with stress stiffening: %s', (stiffens) => {
  const [first, ...others] = METHOD_NAMES.filter((method) => method !== 'guyan').map((method) =>
    midpointOffsets({ method, stiffens }),
  );
  expect(others).toHaveLength(6);
  for (const offsets of others)
    expect(largest(offsets.map((offset, k) => offset - first[k]))).toBeLessThan(1e-4 * PEAKS[0]);
});

test('two bodies with stress stiffening, or four without, meet the peaks within 3%', () => {
  const source = 'Co-rotational beams';
  expectPeaks('Two stiffening bodies', source, midpointOffsets({ stiffens: true }), PEAKS, 0.03);
  expectPeaks('Four linear bodies', source, midpointOffsets({ bodies: 4 }), PEAKS, 0.03);
});

// At the first peak the rod is in tension. Two linear bodies have only 8/π² of the stiffening that this gives.
test('two linear bodies have the peaks of their own theory, of which the first is over 3% high', () => {
  const [exact, linear] = [referenceOffsets(400), referenceOffsets(400, 2)].map(peaksOf);
  exact.forEach((peak, k) => expect(Math.abs(peak / PEAKS[k] - 1)).toBeLessThan(0.005));
  expect(linear[0] / PEAKS[0]).toBeGreaterThan(1.03);
  expectPeaks(
    'Two linear bodies',
    'Ritz solution of two linear bodies',
    midpointOffsets({ steps: 800 }),
    linear,
    0.002,
  );
});
