// Times the built `limber reduce` side by side with CalculiX. docs/performance.md describes the method.
//   node test/bench/reduction.mjs [FOLDER] [--part "solid 8"]... [--runs N] [--no-calculix]
// FOLDER holds the generators make-part.mjs and to-calculix.mjs. Exits with 1 if a target is missed.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { check, medianOf, refuse, timeProcess } from './timing.mjs';

const MODES = 20;
const RIGID_MODES = 6;
const FREQUENCY_TOLERANCE = 0.005;

/** The frequencies and `fedemSeconds` are those of Fedem R8.1.6, the latter with lumped mass on two Zen 5 cores. */
const TARGETS = {
  'solid 8': { speedUp: 4, gigabytes: 1.3, frequencies: [285.5, 371.43, 744.39, 785.38, 935.95] },
  'solid 12': { speedUp: 6, gigabytes: 4.5 },
  'shell 24': { speedUp: 2, fedemSeconds: 11, frequencies: [219.19, 247.74, 281.11, 319.62, 327.44] },
};

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    part: { type: 'string', multiple: true, default: Object.keys(TARGETS) },
    runs: { type: 'string', default: '1' },
    'no-calculix': { type: 'boolean', default: false },
  },
});
const root = fileURLToPath(new URL('../..', import.meta.url));
const generators = resolve(positionals[0] ?? join(root, '../shared/bench'));
const limber = join(root, JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).bin.limber);
const runs = Number(options.runs);

function generate(script, args, input) {
  return execFileSync(process.execPath, [join(generators, script), ...args], { input, maxBuffer: 2 ** 30 });
}

function timeLimber(folder) {
  const args = [limber, 'reduce', 'part.bdf', '--modes', String(MODES), '--json'];
  return medianOf(runs, () =>
    timeProcess(process.execPath, args, folder, { LIMBER_CACHE: mkdtempSync(join(folder, 'cache-')) }),
  );
}

async function timeCalculix(folder, part) {
  writeFileSync(join(folder, 'part.inp'), generate('to-calculix.mjs', [], part));
  const result = await medianOf(runs, () =>
    timeProcess('ccx', ['part'], folder, { OMP_NUM_THREADS: String(availableParallelism()) }),
  );
  if (!/E I G E N V A L U E/.test(readFileSync(join(folder, 'part.dat'), 'utf8')))
    throw new Error(`ccx found no modes:\n${result.output}`);
  return result;
}

function describe({ seconds, gigabytes }) {
  return `${seconds.toFixed(1)} s, ${gigabytes.toFixed(2)} GB`;
}

async function benchmark(name, folder) {
  const { speedUp, gigabytes, frequencies, fedemSeconds } = TARGETS[name] ?? {};
  const part = generate('make-part.mjs', name.split(' '));
  writeFileSync(join(folder, 'part.bdf'), part);
  const own = await timeLimber(folder);
  console.log(`${name}: Limber ${describe(own)}`);
  const compare = (peer, seconds) => {
    const text = `${(seconds / own.seconds).toFixed(1)} times as fast as ${peer}`;
    if (speedUp) check(`${text}; at least ${speedUp}`, seconds >= speedUp * own.seconds);
    else console.log(`         ${text}`);
  };
  if (gigabytes && !Number.isNaN(own.gigabytes)) check(`memory within ${gigabytes} GB`, own.gigabytes <= gigabytes);
  if (frequencies) {
    const found = JSON.parse(own.output).frequencies.slice(RIGID_MODES);
    const error = Math.max(...frequencies.map((frequency, mode) => Math.abs(found[mode] / frequency - 1)));
    check(
      `frequencies within ${(100 * error).toFixed(2)}% of Fedem's; at most ${100 * FREQUENCY_TOLERANCE}%`,
      error <= FREQUENCY_TOLERANCE,
    );
  }
  if (fedemSeconds) compare(`Fedem's recorded ${fedemSeconds} s, which was not measured here`, fedemSeconds);
  if (name.startsWith('solid') && !options['no-calculix']) {
    const peer = await timeCalculix(folder, part);
    compare(`CalculiX (${describe(peer)})`, peer.seconds);
  }
}

if (!Number.isInteger(runs) || runs < 1) refuse('--runs takes a positive whole number.');
if (!existsSync(join(generators, 'make-part.mjs')))
  refuse(`${generators} has no make-part.mjs. Name the folder of the part generators.`);
if (!existsSync(limber)) refuse('Limber is not built. Run `npm run build`.');
if (!options['no-calculix'] && spawnSync('ccx', ['-v']).error)
  refuse('ccx is not installed. Install calculix-ccx, or pass --no-calculix.');

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}; ${MODES} modes, cold cache`,
);
for (const name of options.part) {
  const folder = mkdtempSync(join(tmpdir(), 'limber-bench-'));
  try {
    await benchmark(name, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
