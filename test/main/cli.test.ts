import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RunReader } from '../../main/services/results/run-reader';
import { CANTILEVER_DEFLECTION, OSCILLATOR, beamDeck, cantilever } from '../model/projects';
import { LIMBER, useScratch } from './support';

const scratch = useScratch();
const { limber, curves } = scratch;

test('run writes the curves, takes --set, and restarts', () => {
  scratch.write('a.limber', OSCILLATOR);
  const run = limber('run', 'a.limber', '--out', 'first', '--set', 'k=50', '--json');
  expect(run.status, run.stderr).toBe(0);
  const { header, rows } = curves('first');
  expect(JSON.parse(run.stdout).rows).toBe(501);
  expect(header).toBe('time,x');
  for (const [time, x] of rows) expect(x).toBeCloseTo(0.1 * Math.cos(5 * time) - 0.1, 5);

  scratch.write('a.limber', { ...OSCILLATOR, analysis: { ...OSCILLATOR.analysis, endTime: 1 } });
  const restart = limber('run', 'a.limber', '--out', 'second', '--set', 'k=50', '--restart', 'first');
  expect(restart.status, restart.stderr).toBe(0);
  const later = curves('second').rows;
  expect(later[0][0]).toBeGreaterThan(0.499);
  expect(later.at(-1)).toEqual([expect.closeTo(1, 9), expect.closeTo(0.1 * Math.cos(5) - 0.1, 5)]);
});

test('run reduces an FE part, and its stored model runs to the same curves', () => {
  scratch.write('model/arm.nas', beamDeck());
  scratch.write('model/a.limber', cantilever({ kind: 'file', path: 'arm.nas' }));
  expect(limber('run', 'model/a.limber', '--out', 'first').status).toBe(0);
  expect(curves('first').rows.at(-1)[1] / CANTILEVER_DEFLECTION).toBeCloseTo(1, 3);
  expect(limber('run', 'first/results/model.limber', '--out', 'second').status).toBe(0);
  expect(curves('second')).toEqual(curves('first'));
});

test('run reduces two small parts side by side to the same stiffness', () => {
  const padding = '$ Long enough to share the cores with another.\n'.repeat(10_000);
  const model = cantilever({ kind: 'file', path: scratch.write('a.nas', padding + beamDeck()) });
  const twin = {
    ...model.parts[0],
    id: 'twin',
    mesh: { kind: 'file', path: scratch.write('b.nas', `$\n${padding}${beamDeck()}`) },
  };
  const { status, stderr } = limber(
    'run',
    scratch.write('a.limber', { ...model, parts: [...model.parts, twin] }),
    '--out',
    'out',
  );
  expect(status, stderr).toBe(0);
  expect(curves('out').rows.at(-1)[1] / CANTILEVER_DEFLECTION).toBeCloseTo(0.5, 3);
});

test('a failed run exits with 1 and keeps its rows', () => {
  const functions = [{ kind: 'expression', id: 'f', expression: 'sqrt(0.2005 - t)' }];
  const loads = [{ kind: 'force', id: 'push', triad: 'bob', direction: [1, 0, 0], magnitude: { source: 'f' } }];
  const { status, stderr } = limber(
    'run',
    scratch.write('a.limber', { ...OSCILLATOR, functions, loads }),
    '--out',
    'out',
  );
  expect(status, stderr).toBe(1);
  expect(curves('out').rows.at(-1)[0]).toBeCloseTo(0.2, 2);
  expect(new RunReader(scratch.path('out/results')).summary()).toMatchObject({
    state: 'failed',
    rowCount: curves('out').rows.length,
  });
});

test('a killed run stays readable', async () => {
  const model = scratch.write('a.limber', { ...OSCILLATOR, analysis: { ...OSCILLATOR.analysis, endTime: 1e4 } });
  const child = spawn(process.execPath, [LIMBER, 'run', model, '--out', scratch.path('out')]);
  const reader = () => new RunReader(scratch.path('out/results'));
  try {
    await expect.poll(() => reader().rowCount(), { timeout: 60_000 }).toBeGreaterThan(10);
  } finally {
    child.kill('SIGKILL');
  }
  await once(child, 'exit');
  expect(reader().summary().state).toBe('interrupted');
  expect(reader().quantities([{ quantity: 'time' }]).values[0][10]).toBeCloseTo(0.01, 12);
});

test('check counts free DOFs, and exits with 2 on errors', () => {
  expect(JSON.parse(limber('check', scratch.write('a.limber', cantilever()), '--json').stdout).freeDofs).toBe(0);
  const broken = limber('check', scratch.write('b.limber', cantilever({ kind: 'file', path: 'lost.nas' })), '--json');
  expect(broken.status).toBe(2);
  expect(JSON.parse(broken.stdout).problems).toMatchObject([{ severity: 'error', object: 'arm' }]);
});

test('modes and reduce find the free-free frequency of a beam', () => {
  scratch.write('arm.nas', beamDeck());
  const exact = (22.3733 / (2 * Math.PI)) * Math.sqrt((2.1e11 * 0.02 ** 2) / 12 / 7850);
  const whole = JSON.parse(limber('modes', 'arm.nas', '--count', '7', '--json').stdout);
  const reduced = JSON.parse(limber('reduce', 'arm.nas', '--modes', '4', '--interface', '1,11', '--json').stdout);
  expect(reduced.size).toBe(16);
  for (const { mass, frequencies } of [whole, reduced]) {
    expect(mass).toBeCloseTo(3.14, 9);
    expect(frequencies[6] / exact).toBeCloseTo(1, 2);
  }
});

test.each([
  [['simulate'], /no command "simulate"/],
  [['run', 'a.limber'], /--out is missing/],
  [['run', 'a.limber', '--out', 'out', '--fast'], /--fast/],
  [['run', 'a.limber', '--out', 'out', '--set', 'K=1'], /Did you mean "k"/],
  [['run', 'lost.limber', '--out', 'out'], /lost.limber: error: There is no such file/],
  [['modes', 'arm.nas', '--count', '2.5'], /--count needs a whole number/],
])('%j exits with 2', (args, message) => {
  scratch.write('a.limber', OSCILLATOR);
  expect(limber(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(existsSync(scratch.path('out'))).toBe(false);
});
