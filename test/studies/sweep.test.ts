import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { LIMBER, useScratch } from '../main/support';
import { CANTILEVER_DEFLECTION, OSCILLATOR, beamDeck, cantilever } from '../model/projects';
import { LOADED, POSITION, grid, loadFile, oscillatorStudy } from './models';

const { path, write, limber } = useScratch();
const text = (...names: string[]) => readFileSync(path(...names), 'utf8');

function sweep(...args: string[]) {
  const { status, stdout, stderr } = limber('sweep', 'm.limber', '--out', 'out', '--json', ...args);
  return { status, stderr, report: stdout && JSON.parse(stdout) };
}

function recordsIn(out: string): string[] {
  const names = existsSync(path(out)) ? readdirSync(path(out), { recursive: true, encoding: 'utf8' }) : [];
  return names.filter((name) => /\d\.json$/.test(name)).map((name) => path(out, name));
}

test('200 cases, killed halfway and resumed, equal an uninterrupted study', async () => {
  const cases = { kind: 'latinHypercube', count: 200, parameters: [{ parameter: 'k', from: 100, to: 900 }] };
  const analysis = { endTime: 0.5, timeStep: 0.005, integrator: { kind: 'newmark' } };
  write('m.limber', oscillatorStudy(cases, {}, { analysis }));
  const child = spawn(process.execPath, [LIMBER, 'sweep', 'm.limber', '--out', 'out', '--cores', '1'], { cwd: path() });
  const ended = once(child, 'close');
  while (child.exitCode === null && recordsIn('out').length < 100) await setTimeout(2);
  child.kill('SIGKILL');
  await ended;
  const [cutShort, ...kept] = recordsIn('out');
  expect(kept.length).toBeGreaterThan(98);
  expect(kept.length).toBeLessThan(199);
  truncateSync(cutShort.replace(/json$/, 'bin'), 10);
  const stamps = () => kept.map((file) => statSync(file).mtimeMs);
  const before = stamps();

  const { status, stderr, report } = sweep('--cores', '2');
  expect([status, stderr]).toEqual([0, expect.stringContaining(`Resuming: ${kept.length} of 200`)]);
  expect(stamps()).toEqual(before);
  expect(limber('sweep', 'm.limber', '--out', 'whole', '--cores', '2').status).toBe(0);
  for (const name of ['cases.csv', 'envelopes.csv', 'summary.json'])
    expect(text('out', name)).toBe(text('whole', name));
  // The trapezoidal rule turns by 2·atan(ωh/2) in each step.
  for (const { parameters, peaks } of report.cases)
    expect(peaks[0].last).toBeCloseTo(0.1 * Math.cos(200 * Math.atan(0.0025 * Math.sqrt(parameters.k / 2))) - 0.1, 7);
});

test('load files give peaks, envelopes, and damage summed by probability', () => {
  write('dlc/calm.csv', loadFile(20));
  write('dlc/storm.csv', loadFile(60));
  write('dlc/cases.csv', 'case,probability,wind\n=calm,0.9,calm.csv\nstorm,0.1,STORM.csv\n');
  const snCurve = { kind: 'own', stressRange: 100, cycles: 1e6, slope: 3 };
  const outputs = [{ name: 'stress', y: POSITION, scale: 1000, fatigue: { snCurve }, equivalentSlope: 4 }];
  write('m.limber', oscillatorStudy({ kind: 'file', path: 'dlc/cases.csv' }, { outputs, serviceLife: 1000 }, LOADED));
  const { status, report } = sweep();
  expect(status).toBe(0);
  // Ranges of 100 and 300, each once a second.
  const rate = (0.9 + 0.1 * 27) / 1e6;
  expect(report.cases.map(({ peaks }) => peaks[0].damage * 1e6)).toEqual([expect.closeTo(2, 5), expect.closeTo(54, 5)]);
  expect(report.outputs[0]).toMatchObject({
    max: { value: expect.closeTo(200, 5), case: 'storm' },
    damage: expect.closeTo(1000 * rate, 9),
    life: expect.closeTo(1 / rate, 1),
    equivalentRange: expect.closeTo(100 * (0.9 + 0.1 * 81) ** 0.25, 5),
  });
  expect(text('out', 'envelopes.csv').split('\n')[2].split(',').map(Number)).toEqual(
    [0.25, -50, 50].map((value) => expect.closeTo(value, 5)),
  );
  expect(text('out', 'cases.csv')).toContain("\n'=calm,finished,0.9,dlc/calm.csv,");

  write('dlc/cases.csv', 'case,probability,wind\ncalm,0.5,calm.csv\nstorm,0.5,STORM.csv\n');
  const reweighted = sweep();
  expect(reweighted.stderr).toContain('Resuming: 2 of 2');
  expect(reweighted.report.outputs[0].damage).toBeCloseTo(0.014, 9);

  write('dlc/calm.csv', loadFile(21));
  expect(sweep()).toMatchObject({ status: 2, stderr: expect.stringContaining('"dlc/calm.csv" has changed') });
  write('dlc/cases.csv', 'wind\ngale.csv\n');
  expect(sweep('--fresh')).toMatchObject({ status: 2, stderr: expect.stringMatching(/Case '1' needs .*gale.csv/) });
});

test('a failed case stops no other, and no damage is summed without it', () => {
  const outputs = [
    { name: 'x', y: POSITION, fatigue: { snCurve: { kind: 'own', stressRange: 1, cycles: 1e6, slope: 3 } } },
  ];
  const bindings = [{ object: 'bob', path: ['mass'], expression: 'k' }];
  write('m.limber', oscillatorStudy(grid(1, -1, 2), { outputs }, { bindings }));
  const { status, stderr, report } = sweep();
  expect([status, report.cases.map(({ state }) => state)]).toEqual([1, ['finished', 'failed', 'finished']]);
  expect(stderr).toMatch(/Case 2: .*mass of 'bob'/);
  expect(Object.keys(report.outputs[0])).toEqual(['name', 'unit', 'min', 'max']);
  expect(sweep('--retry').stderr).toContain('Resuming: 2 of 3');
});

test('the results of a changed model are refused, by name, until they are discarded', () => {
  write('m.limber', oscillatorStudy(grid(50)));
  sweep();
  write('m.limber', oscillatorStudy(grid(50), {}, { name: 'Renamed', parameters: [{ id: 'k', name: 'k', value: 7 }] }));
  expect(sweep().stderr).toContain('Resuming: 1 of 1');
  write('m.limber', oscillatorStudy(grid(51), {}, { gravity: [1, 0, 0] }));
  expect(sweep()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Gravity[^]*cases have changed[^]*--fresh/),
  });
  expect(sweep('--fresh').report.cases[0].parameters).toEqual({ k: 51 });
  expect(recordsIn('out')).toHaveLength(1);
});

test('a part is reduced before the cases that share it, and a file that its mesh includes is watched', () => {
  write('arm.bdf', beamDeck({ material: false }));
  write('material.inc', 'MAT1,1,2.1E11,,0.3,7850.\n');
  write('m.limber', {
    ...cantilever({ kind: 'file', path: 'arm.bdf' }),
    parameters: [{ id: 'k', name: 'k', value: 1 }],
    bindings: [{ object: 'weight', path: ['magnitude'], expression: 'k' }],
    studies: [{ id: 'study', cases: grid(1, 2, 3, 4) }],
  });
  const { report } = sweep('--cores', '2');
  expect(report.cases.map(({ peaks }) => (10 * peaks[0].last) / CANTILEVER_DEFLECTION)).toEqual(
    [1, 2, 3, 4].map((load) => expect.closeTo(load, 2)),
  );
  expect(readdirSync(path('cache')).filter((name) => name.endsWith('.part'))).toHaveLength(1);
  write('material.inc', 'MAT1,1,0.7E11,,0.3,2700.\n');
  expect(sweep()).toMatchObject({ status: 2, stderr: expect.stringContaining('"material.inc" has changed') });
});

test('a binding on a curve or on the study is applied, and refused if the cases vary it', () => {
  const parameters = [
    { id: 'twice', name: 'twice', value: '2 * k' },
    { id: 'k', name: 'k', value: 200 },
    { id: 'gain', name: 'gain', value: 1 },
  ];
  const graphs = [{ id: 'graph', curves: [{ id: 'x', name: 'x', y: POSITION, scale: 1 }] }];
  for (const [object, list, outputs] of [
    ['graph', 'curves', []],
    ['study', 'outputs', [{ name: 'x', y: POSITION, scale: 1 }]],
  ]) {
    const bound = (expression) => {
      const bindings = [...OSCILLATOR.bindings, { object, path: [list, 0, 'scale'], expression }];
      write('m.limber', oscillatorStudy(grid(200), { outputs }, { parameters, graphs, bindings }));
      return sweep('--fresh', '--set', 'gain=1000');
    };
    expect(bound('gain').report.outputs[0].min.value).toBeCloseTo(-200, 2);
    expect(bound('1 / twice')).toMatchObject({ status: 2, stderr: expect.stringContaining('which the study varies') });
  }
});

test("a user's own cases.csv in the output folder is not replaced", () => {
  write('m.limber', oscillatorStudy({ kind: 'file', path: 'out/cases.csv' }));
  write('out/cases.csv', 'k\n5\n');
  expect(sweep().status).toBe(2);
  expect(text('out', 'cases.csv')).toBe('k\n5\n');
});
