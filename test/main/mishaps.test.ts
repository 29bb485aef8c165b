// Kills, full disks and rivals, met by the built program in a process of its own.

import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, truncateSync, utimesSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { readResults } from '../../main/library';
import { CANTILEVER_DEFLECTION, OSCILLATOR, beamDeck, cantilever } from '../model/projects';
import { LIMBER, useScratch } from './support';

const scratch = useScratch();
const { limber, curves, path } = scratch;
const lasting = (endTime: number) => ({ ...OSCILLATOR, analysis: { ...OSCILLATOR.analysis, endTime } });

function writeCantilever() {
  scratch.write('arm.nas', beamDeck());
  scratch.write('a.limber', cantilever({ kind: 'file', path: 'arm.nas' }));
}

function expectCantilever(out: string) {
  expect(curves(out).rows.at(-1)[1] / CANTILEVER_DEFLECTION).toBeCloseTo(1, 3);
}

describe.each(['kill', 'full'])('a fault (%s)', (FAULT) => {
  function withFault(folder: string, bytes: number, ...args: string[]) {
    const env = { ...process.env, FAULT, FAULT_FOLDER: path(folder), FAULT_BYTES: String(bytes) };
    const preload = ['--require', resolve(__dirname, 'disk-fault.cjs')];
    return spawnSync(process.execPath, [...preload, ...args], { cwd: path(), env, encoding: 'utf8' });
  }
  const diskFull = expect.stringContaining('the disk is full');

  test('during a save leaves the old project whole', () => {
    const old = readFileSync(scratch.write('work/a.limber', OSCILLATOR), 'utf8');
    const script = `const { loadModel, saveModel } = require(process.argv[1]);
      const model = loadModel('work/a.limber');
      model.project.name = 'New';
      saveModel(model, 'work/a.limber');`;
    const save = withFault('work', 100, '-e', script, resolve(LIMBER, '../library.cjs'));
    expect(save.status).not.toBe(0);
    if (FAULT === 'full') expect([save.stderr, readdirSync(path('work'))]).toEqual([diskFull, ['a.limber']]);
    expect(readFileSync(path('work/a.limber'), 'utf8')).toBe(old);
  });

  test('during a run leaves its rows so far readable, and the folder usable', () => {
    scratch.write('a.limber', lasting(1000));
    const run = withFault('out', 3_000_000, LIMBER, 'run', 'a.limber', '--out', 'out');
    if (FAULT === 'full') expect(run).toMatchObject({ status: 2, stderr: diskFull });
    const results = readResults(path('out'));
    expect(results.state).toBe('interrupted');
    const positions = results.read({ object: 'bob', quantity: 'displacement.x' });
    expect(positions[50]).toBeCloseTo(0.1 * Math.cos(0.5) - 0.1, 5);
    expect(results.time.at(-1)).toBeCloseTo(0.001 * (positions.length - 1), 9);
    expect(limber('run', scratch.write('a.limber', lasting(0.01)), '--out', 'out').status).toBe(0);
  });

  test('during a cache write leaves no entry that a later run trusts', () => {
    writeCantilever();
    const run = withFault('cache', 200, LIMBER, 'run', 'a.limber', '--out', 'first');
    if (FAULT === 'full') expect(run).toMatchObject({ status: 0, stderr: diskFull });
    const left = readdirSync(path('cache'));
    expect(left).toEqual(FAULT === 'kill' ? [expect.stringMatching(/\.partial$/)] : []);
    for (const name of left) utimesSync(path('cache', name), 0, 0);
    expect(limber('run', 'a.limber', '--out', 'second').status).toBe(0);
    expectCantilever('second');
    expect(readdirSync(path('cache')).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });
});

test('runs at once share a cache, and a later one rebuilds entries that were cut short', async () => {
  writeCantilever();
  const run = (out: string) =>
    promisify(execFile)(process.execPath, [LIMBER, 'run', path('a.limber'), '--out', path(out)]);
  for (const { stderr } of await Promise.all(['one', 'two', 'three'].map(run))) expect(stderr).not.toMatch(/warning/);
  for (const name of readdirSync(path('cache'))) truncateSync(path('cache', name), 70);
  await run('four');
  expectCantilever('one');
  for (const out of ['two', 'three', 'four']) expect(curves(out)).toEqual(curves('one'));
});

test('a run is refused the folder that another is writing', async () => {
  const first = spawn(process.execPath, [LIMBER, 'run', scratch.write('a.limber', lasting(1e4)), '--out', path('out')]);
  try {
    await expect.poll(() => readResults(path('out')).state, { timeout: 60_000 }).toBe('running');
    const second = limber('run', scratch.write('b.limber', OSCILLATOR), '--out', 'out');
    expect(second).toMatchObject({ status: 2, stderr: expect.stringMatching(/Another run is writing/) });
  } finally {
    first.kill('SIGKILL');
    await once(first, 'exit');
  }
});

test('a project of a newer format is refused, and nothing is written', () => {
  const text = '{ "format": "limber", "version": 2, "novelty": [] }';
  scratch.write('a.limber', text);
  for (const args of [['run', '--out', 'out'], ['check'], ['import', '--out', 'a.limber']]) {
    expect(limber(...args, 'a.limber')).toMatchObject({ status: 2, stderr: expect.stringMatching(/newer Limber/) });
  }
  expect([readdirSync(path()), readFileSync(path('a.limber'), 'utf8')]).toEqual([['a.limber'], text]);
});
