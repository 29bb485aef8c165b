// The stiffened shell box at the size of Wu's wing box (2018, section 2.6.2).

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { reductionContext } from '../../main/services/machine';
import { assemble } from '../../solver/fe/assembly';
import { meshModes } from '../../solver/reduction/mesh-modes';
import { reducePart } from '../../solver/reduction/reduce';
import { stiffenedBox } from '../reduction/meshes';

const [RIGID, ELASTIC] = [6, 30];
const { mesh, ends } = stiffenedBox(14);
// The three methods share the substructures through the cache.
const cache = mkdtempSync(join(tmpdir(), 'limber-large-'));
let full;

beforeAll(() => {
  vi.stubEnv('LIMBER_CACHE', cache);
  expect(assemble(mesh, {}).size).toBeGreaterThan(100_000);
  full = meshModes(mesh, RIGID + ELASTIC, reductionContext()).frequencies.slice(RIGID);
});
afterAll(() => rmSync(cache, { recursive: true }));

test.each(['system-level', 'ml1', 'ml2'])(
  '50 substructures keep 30 frequencies within half a percent by %s',
  (name) => {
    const substructures = { division: { count: 50 }, interfaceReduction: name, cutoffFrequency: 5 * full[ELASTIC - 1] };
    const settings = { method: 'craig-bampton', massMatrix: 'consistent', interfaceNodes: ends, modes: 12 };
    const { report } = reducePart(mesh, { ...settings, substructures }, reductionContext());
    const { count, size, frequencies } = report.substructures;
    const errors = full.map((frequency, mode) => frequencies[RIGID + mode] / frequency - 1);
    expect([count, errors.length]).toEqual([50, ELASTIC]);
    expect(size).toBeLessThan(1000);
    expect(Math.max(...errors)).toBeLessThan(0.005);
    expect(Math.min(...errors)).toBeGreaterThan(-1e-8);
  },
);
