import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import * as limber from '../../main/library';
import { OSCILLATOR, projectOf } from '../model/projects';
import { useScratch } from './support';

const ROOT = resolve(__dirname, '../..');
const { path, write } = useScratch();
const X = { object: 'bob', quantity: 'displacement.x' };

/** A free mass of 2 kg, pushed by the function "push". */
const PUSHED = {
  ...OSCILLATOR,
  springs: [],
  bindings: [],
  analysis: { endTime: 0.1, timeStep: 0.01, integrator: { kind: 'newmark' } },
  functions: [{ kind: 'expression', id: 'push', expression: '0' }],
  loads: [{ kind: 'force', id: 'load', triad: 'bob', direction: [1, 0, 0], magnitude: { source: 'push' } }],
};

test('the package exports exactly these names', () => {
  const functions = [
    'checkModel',
    'createModel',
    'loadModel',
    'readResults',
    'runModel',
    'saveModel',
    'startSimulation',
  ];
  expect(Object.keys(limber).sort()).toEqual(['AnalysisError', 'InputError', ...functions]);
  const declared = ['main/library.d.ts', 'solver/index.d.ts'].map((file) =>
    readFileSync(`${ROOT}/dist/types/${file}`, 'utf8'),
  );
  const types = [
    ...declared
      .join('')
      .replace(/^import .*/gm, '')
      .matchAll(/export interface (\w+)|, type (\w+)|export type \{ (.*?) \}/g),
  ];
  expect(types.map((match) => match.slice(1).join('')).join(', ')).toBe(
    'Model, RunOptions, Results, Simulation, Problem, Quantity, Project, ProjectInput',
  );
});

test('a model is loaded, edited, saved, run with other parameters and read', async () => {
  const model = limber.loadModel(write('m.limber', OSCILLATOR));
  model.project.triads[1].mass = 8;
  limber.saveModel(model, path('copy/m.limber'));
  const results = await limber.runModel(limber.loadModel(path('copy/m.limber')), path('out'), {
    parameters: { k: 32 },
  });
  expect([results.state, results.time.at(-1)]).toEqual(['finished', 0.5]);
  expect(limber.readResults(path('out')).read(X).at(-1)).toBeCloseTo(0.1 * Math.cos(1) - 0.1, 6);
  expect(() => results.read({ ...X, quantity: 'displacment.x' })).toThrow('Did you mean "displacement.x"');
  expect(() => results.read({ ...X, relativeto: 'wall' } as never)).toThrow('relativeto');

  await limber.runModel(model, path('out'));
  expect(() => results.read(X)).toThrow('replaced');
  await expect(limber.runModel(model, path('out'), { parameters: { c: 1 } })).rejects.toThrow(limber.InputError);
  model.project.triads[1].mass = -1;
  expect(limber.checkModel(model)).toMatchObject([{ severity: 'error', object: 'bob' }]);
});

test('an input acts from the instant it is set, also between steps and past the end time', async () => {
  const simulation = await limber.startSimulation(limber.createModel(projectOf(PUSHED)), { inputs: { push: 4 } });
  expect(simulation.read({ ...X, quantity: 'acceleration.x' })).toBeCloseTo(2, 9);
  let [position, velocity] = [0, 0];
  for (const [index, force] of [4, -6, 10, undefined, 1, 1].entries()) {
    simulation.setInput('push', force);
    simulation.advanceTo(0.037 * (index + 1));
    position += 0.037 * velocity + ((force ?? 0) / 4) * 0.037 ** 2;
    velocity += ((force ?? 0) / 2) * 0.037;
    expect([simulation.time, simulation.read(X)]).toEqual([0.037 * (index + 1), expect.closeTo(position, 10)]);
  }
  expect(() => simulation.advanceTo(0.1)).toThrow('cannot advance');
  expect(() => simulation.setInput('load', 1)).toThrow('no function, sensor or control block');
  expect(() => simulation.setInput('push', NaN)).toThrow('finite');
});

test('stepping with no input gives the numbers of a run', async () => {
  const model = limber.createModel(projectOf(OSCILLATOR));
  const simulation = await limber.startSimulation(model);
  for (let step = 1; step <= 50; step++) simulation.advanceTo(step / 100);
  expect(simulation.read(X)).toBeCloseTo((await limber.runModel(model, path('out'))).read(X)[500], 12);
});

test('outside the checkout, the script of the manual type-checks and runs', () => {
  for (const name of ['package.json', 'dist/library.cjs', 'dist/types'])
    cpSync(resolve(ROOT, name), path('node_modules/limber', name), { recursive: true });
  const blocks = [...readFileSync(resolve(ROOT, 'docs/api.md'), 'utf8').matchAll(/```ts\n(.*?)```/gs)];
  const wrong = '// @ts-expect-error\nexport const wrong = () => (model.project.triads[0].mass = "heavy");';
  write('script.mts', [...blocks.map((block) => block[1]), wrong].join('\n'));
  const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: path(), encoding: 'utf8' });
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  expect(node(resolve(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, 'script.mts').stdout).toBe('');
  const { stdout, stderr } = node('script.mjs');
  expect(stderr).toBe('');
  // Twice the static deflection under a sudden load, and the goal of the controller.
  expect(stdout.trim().split('\n').map(Number)).toEqual([expect.closeTo(0.025, 4), expect.closeTo(0.1, 3)]);
  expect(node('-p', 'typeof require("limber").runModel').stdout.trim()).toBe('function');
});
