// Times whole processes of the built `limber`, beside `fedem_solver` where that is on PATH.
//   node test/bench/mechanisms.mjs [NAME]... [--shared FOLDER] [--runs N]
// FOLDER holds corpus/ and bench/, which are not part of this repository. Exits with 1 if a target is missed.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { check, median, medianOf, refuse, timeProcess } from './timing.mjs';

/** `recorded` is the time of Fedem R8.1.6 on two Zen 5 cores, to reduce and solve. With `isOfRecorded`, the target is of that. */
const MODELS = {
  'chain-100': { path: 'corpus/mechanisms/chain-100/chain-100.fmm', recorded: 2.6, speedUp: 4 },
  'chain-1000': { path: 'bench/chain-1000/chain-1000.fmm', recorded: 22.2, speedUp: 4 },
  'spin-up': { path: 'corpus/mechanisms/spin-up/spin-up.fmm', recorded: 1.41, speedUp: 2.5 },
  'slider-crank': { path: 'corpus/mechanisms/slider-crank/slider-crank.fmm', recorded: 1.25, speedUp: 2.5 },
  'pear-cam': {
    path: 'corpus/mechanisms/pear-cam/PearCamWithFriction.fmm',
    recorded: 5.42,
    speedUp: 2.5,
    isOfRecorded: true,
  },
  'car-suspension': {
    path: 'corpus/mechanisms/car-suspension/SLA.fmm',
    recorded: 4.14,
    speedUp: 2.5,
    isOfRecorded: true,
  },
};
const SOLVER_OPTIONS = 'fedem_solver.fco';
const MOST_VERSION_SECONDS = 0.1;
/** For ten times the bodies, and for ten times the steps. */
const [MOST_TIME_GROWTH, MOST_MEMORY_GROWTH] = [12, 1.15];
const LEAST_STUDY_SPEED_UP = 1.8;

const root = fileURLToPath(new URL('../..', import.meta.url));
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { shared: { type: 'string', default: join(root, '../shared') }, runs: { type: 'string', default: '3' } },
});
const [shared, runs, limber] = [resolve(options.shared), Number(options.runs), join(root, 'dist/limber.cjs')];
const hasFedem = (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, 'fedem_solver')));
const ownSeconds = {};

const fresh = (folder) => mkdtempSync(join(folder, 'run-'));
const example = (name) => JSON.parse(readFileSync(join(root, `resources/examples/${name}.limber`), 'utf8'));

/** With an empty cache and an empty folder for its results, after the words of `prefix`. */
function timeLimber(folder, args, prefix = []) {
  const cwd = fresh(folder);
  const [command, ...rest] = [...prefix, process.execPath, limber, ...args];
  return timeProcess(command, rest, cwd, { LIMBER_CACHE: join(cwd, 'cache') });
}

/** Every other `.fco` file beside `fedem_solver.fco` holds the options for reducing one part. */
async function timeFedem(folder, input) {
  const cwd = fresh(folder);
  const names = readdirSync(input);
  for (const name of names) writeFileSync(join(cwd, name), readFileSync(join(input, name)));
  const time = async (program, options) =>
    (await timeProcess(program, ['-fco', options, '-terminal', '-1'], cwd)).seconds;
  let seconds = 0;
  for (const name of names)
    if (name.endsWith('.fco') && name !== SOLVER_OPTIONS) seconds += await time('fedem_reducer', name);
  return seconds + (await time('fedem_solver', SOLVER_OPTIONS));
}

/** The two programs take turns, since the speed of a shared machine drifts. */
async function mechanism(folder, name) {
  const { path, recorded, speedUp, isOfRecorded } = MODELS[name];
  const input = join(shared, 'bench/fedem-input', name);
  const run = async () => (await timeLimber(folder, ['run', join(shared, path), '--out', 'out'])).seconds;
  const [first, own, peer] = [await run(), [], []];
  for (let turn = 0; turn < runs; turn++) {
    own.push(await run());
    if (hasFedem && existsSync(input)) peer.push(await timeFedem(folder, input));
  }
  const seconds = (ownSeconds[name] = median(own));
  const peers = [{ theirs: recorded, source: 'recorded on another machine' }];
  if (peer.length) peers.splice(isOfRecorded ? 1 : 0, 0, { theirs: median(peer), source: 'measured here' });
  const [judged, other] = peers.map(
    ({ theirs, source }) =>
      `${(theirs / seconds).toFixed(1)} times as fast as Fedem's ${theirs.toFixed(2)} s, ${source}`,
  );
  check(`${seconds.toFixed(2)} s: ${judged}; at least ${speedUp}`, peers[0].theirs >= speedUp * seconds);
  if (other) console.log(`         ${other}`);
  console.log(`         ${first.toFixed(2)} s in the first run, which may have to compile its code`);
  const growth = seconds / ownSeconds['chain-100'];
  if (name === 'chain-1000' && growth)
    check(`${growth.toFixed(1)} times the time of chain-100; at most ${MOST_TIME_GROWTH}`, growth <= MOST_TIME_GROWTH);
}

async function version(folder) {
  const { seconds } = await medianOf(3 * runs, () => timeLimber(folder, ['--version']));
  check(`${(1000 * seconds).toFixed(0)} ms; at most ${1000 * MOST_VERSION_SECONDS}`, seconds <= MOST_VERSION_SECONDS);
}

/** A mass that swings on a spring, with every step stored. */
function springPendulum(steps) {
  return {
    format: 'limber',
    version: 1,
    units: { length: 'm', mass: 'kg' },
    gravity: [0, 0, -9.81],
    analysis: { endTime: steps / 1000, timeStep: 0.001 },
    triads: [
      { id: 'hook', position: [0, 0, 0], grounded: true },
      { id: 'bob', position: [1, 0, 0], mass: 2, inertia: { xx: 1, yy: 1, zz: 1 } },
    ],
    springs: [{ kind: 'axial', id: 'spring', start: 'hook', end: 'bob', stiffness: 200 }],
    graphs: [{ id: 'graph', curves: [{ id: 'z', name: 'z', y: { object: 'bob', quantity: 'position.z' } }] }],
  };
}

async function memory(folder) {
  const megabytes = [];
  for (const steps of [100_000, 1_000_000]) {
    writeFileSync(join(folder, 'long.limber'), JSON.stringify(springPendulum(steps)));
    const { seconds, gigabytes } = await timeLimber(folder, ['run', join(folder, 'long.limber'), '--out', 'out']);
    megabytes.push(1000 * gigabytes);
    console.log(`         ${steps} steps: ${seconds.toFixed(1)} s, ${(1000 * gigabytes).toFixed(0)} MB`);
  }
  const growth = megabytes[1] / megabytes[0];
  if (Number.isNaN(growth)) console.log('         Peak memory can be read on Linux only.');
  else check(`${growth.toFixed(2)} times the memory; at most ${MOST_MEMORY_GROWTH}`, growth <= MOST_MEMORY_GROWTH);
}

/** The first processors that this process may use; none where `taskset` is missing. */
function processors() {
  const { stdout } = spawnSync('taskset', ['-p', String(process.pid)], { encoding: 'utf8' });
  const mask = BigInt(`0x${/(\w+)\s*$/.exec(stdout ?? '')?.[1] ?? 0}`);
  return [...mask.toString(2)].reverse().flatMap((bit, index) => (bit === '1' ? [index] : []));
}

/** The example's study, over a road of that many bumps. */
function bumpStudy(count, bumps) {
  const project = example('suspension-study');
  const parameters = [
    { parameter: 'stiffness', from: 20_000, to: 60_000 },
    { parameter: 'load', from: 1000, to: 3000 },
  ];
  project.studies[0].cases = { kind: 'latinHypercube', count, parameters };
  const road = project.functions.find(({ id }) => id === 'bump');
  const starts = Array.from({ length: bumps }, (_, bump) => bump * project.analysis.endTime);
  road.points = starts.flatMap((start) => road.points.map(([time, height]) => [start + time, height]));
  project.analysis.endTime *= bumps;
  return project;
}

async function timeStudy(folder, project, cores, first = 0) {
  const path = join(fresh(folder), 'study.limber');
  writeFileSync(path, JSON.stringify(project));
  // Or else the compiler and the garbage collector of the one thread would have the second core to themselves.
  const allowed = processors().slice(first, first + cores);
  const prefix = allowed.length > 0 ? ['taskset', '-c', allowed.join()] : [];
  return (await timeLimber(folder, ['sweep', path, '--out', 'out', '--cores', String(cores)], prefix)).seconds;
}

/** The gain of each turn, since the speed of a shared machine drifts. `apart` adds what it gives two separate processes. */
async function studyGain(folder, count, bumps, apart = false) {
  const [project, half] = [count, count / 2].map((cases) => bumpStudy(cases, bumps));
  const turns = [];
  for (let turn = 0; turn < runs; turn++) {
    const [one, two] = [await timeStudy(folder, project, 1), await timeStudy(folder, project, 2)];
    const halves = apart ? await Promise.all([0, 1].map((first) => timeStudy(folder, half, 1, first))) : [];
    turns.push({ one, two, gain: one / two, ceiling: one / Math.max(...halves) });
  }
  const [one, two, gain, ceiling] = Object.keys(turns[0]).map((key) => median(turns.map((turn) => turn[key])));
  const cases = `${count} cases of ${Math.round(project.analysis.endTime / project.analysis.timeStep)} steps`;
  const gains = turns.map((turn) => turn.gain.toFixed(2)).join(', ');
  const text = `${cases}: ${one.toFixed(1)} s on one core, ${two.toFixed(1)} s on two: ${gain.toFixed(2)} times (${gains})`;
  return { text, gain, ceiling };
}

async function study(folder) {
  // So that the first timing does not pay for storing the compiled code.
  await timeStudy(folder, bumpStudy(2, 1), 2);
  const { text, gain, ceiling } = await studyGain(folder, 200, 25, true);
  check(`${text}; at least ${LEAST_STUDY_SPEED_UP}`, gain >= LEAST_STUDY_SPEED_UP);
  console.log(`         ${ceiling.toFixed(2)} times for two separate processes, with half of the cases each`);
  // Each thread warms up by itself, which no second core shortens. Very short cases show how much that is.
  console.log(`         ${(await studyGain(folder, 1000, 1)).text}`);
}

const BENCHMARKS = {
  ...Object.fromEntries(Object.keys(MODELS).map((name) => [name, mechanism])),
  version,
  memory,
  study,
};
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
for (const name of names) {
  if (!Object.hasOwn(BENCHMARKS, name)) refuse(`"${name}" is none of ${Object.keys(BENCHMARKS).join(', ')}.`);
  if (MODELS[name] && !existsSync(join(shared, MODELS[name].path)))
    refuse(`${shared} has no ${MODELS[name].path}. Name its folder with --shared, or choose version, memory or study.`);
}
if (!Number.isInteger(runs) || runs < 1) refuse('--runs takes a positive whole number.');
if (!existsSync(limber)) refuse('Limber is not built. Run `npm run build`.');

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}; cold cache`);
for (const name of names) {
  const folder = mkdtempSync(join(tmpdir(), 'limber-bench-'));
  console.log(name);
  try {
    await BENCHMARKS[name](folder, name);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
