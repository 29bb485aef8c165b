// Wevers (2024), section 5.2. The peaks are those of an independent co-rotational beam solution.

import { expect, test } from 'vitest';
import { METHOD_NAMES } from '../../solver/model/reduction';
import { enhancePart } from '../../solver/reduction/nonlinear/enhance';
import { reducePart } from '../../solver/reduction/reduce';
import { largest, simulate, speed } from '../mechanism/support';
import { meshOf } from '../reduction/meshes';

const [CRANK, ROD, RADIUS, RATE] = [0.15, 0.3, 0.003, 150];
const material = { youngsModulus: 2e11, poissonsRatio: 0.25, shearModulus: 8e10, density: 7870 };
const inertia = (Math.PI * RADIUS ** 4) / 4;
const section = {
  area: Math.PI * RADIUS ** 2,
  inertiaY: inertia,
  inertiaZ: inertia,
  torsionConstant: 2 * inertia,
  shearAreaY: 0,
  shearAreaZ: 0,
  shearCentre: [0, 0],
};
const half = meshOf(
  [0, 1, 2, 3, 4].map((node) => [(node * ROD) / 8, 0, 0]),
  [0, 1, 2, 3].map((node) => ({ type: 'beam2', nodes: [node, node + 1], material, section })),
);

/** The distance of the rod's midpoint from its chord, over its length, through one turn of the crank. */
function midpointOffsets(method, stiffens) {
  const settings = { method, modes: 12, massMatrix: 'consistent', interfaceNodes: [0, 4] };
  const linear = reducePart(half, settings);
  const { superelement } = stiffens
    ? enhancePart(half, linear, { ...settings, frame: 'meanAxis', derivatives: 0 })
    : linear;
  expect(superelement.modeCount).toBe(12);
  const at = (x) => ({ position: [x, 0, 0] });
  const body = (id, x, triads) => ({
    id,
    kind: 'fe',
    ...at(x),
    mesh: { kind: 'file', path: 'half.bdf' },
    attachments: triads.map((triad) => ({ triad })),
  });
  const run = simulate(
    {
      triads: [
        { id: 'hub', ...at(0) },
        { id: 'pin', ...at(CRANK) },
        { id: 'start', ...at(CRANK) },
        { id: 'middle', ...at(CRANK + ROD / 2) },
        { id: 'end', ...at(CRANK + ROD), mass: 0.03338, dofs: { ty: { support: 'fixed' } } },
      ],
      parts: [
        { id: 'crank', kind: 'generic', mass: 0, triads: ['hub', 'pin'] },
        body('inner', CRANK, ['start', 'middle']),
        body('outer', CRANK + ROD / 2, ['middle', 'end']),
      ],
      joints: [
        { id: 'motor', kind: 'revolute', follower: 'hub', dofs: { rz: speed(RATE) } },
        { id: 'bearing', kind: 'revolute', base: 'pin', follower: 'start' },
      ],
      analysis: { endTime: (2 * Math.PI) / RATE, timeStep: (2 * Math.PI) / RATE / 200 },
    },
    { inner: superelement, outer: superelement },
  );
  const [[x0, y0], [x1, y1], [x2, y2]] = ['start', 'middle', 'end'].map((triad) =>
    ['x', 'y'].map((axis) => run.of(triad, `position.${axis}`)),
  );
  const offsets = run.time.map((_, k) => {
    const [dx, dy] = [x2[k] - x0[k], y2[k] - y0[k]];
    return (dx * (y1[k] - y0[k]) - dy * (x1[k] - x0[k])) / Math.hypot(dx, dy) / ROD;
  });
  return { offsets, angles: run.time.map((time) => RATE * time) };
}

/** By what fraction each method misses the two peaks. */
function peakErrors(stiffens) {
  const runs = METHOD_NAMES.filter((method) => method !== 'guyan').map((method) => midpointOffsets(method, stiffens));
  expect(runs).toHaveLength(7);
  return runs.map(({ offsets, angles }) => {
    expect(largest(offsets.map((offset, k) => offset - runs[0].offsets[k]))).toBeLessThan(0.001 * 0.0154);
    const [high, low] = [Math.max(...offsets), Math.min(...offsets)];
    expect(Math.abs(angles[offsets.indexOf(high)] - 0.82)).toBeLessThan(0.1);
    expect(Math.abs(angles[offsets.indexOf(low)] - 5.05)).toBeLessThan(0.1);
    return [high / 0.0154 - 1, low / -0.0123 - 1];
  });
}

test('the seven methods with internal modes agree on the slider-crank, and meet its peaks within 3%', () => {
  expect(largest(peakErrors(true).flat())).toBeLessThan(0.03);
});

// At the first peak the rod is in tension, whose stiffening two linear bodies have only 8/π² of.
test('as linear bodies they agree too, meet the second peak within 3%, and overshoot the first by 3 to 4%', () => {
  for (const [first, second] of peakErrors(false)) {
    expect(first).toBeCloseTo(0.035, 2);
    expect(Math.abs(second)).toBeLessThan(0.03);
  }
});
