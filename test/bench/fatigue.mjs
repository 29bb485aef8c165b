// Times the damage map of `limber fatigue RUN` on a shaken plate of shells. Each of its nodes has two sides to count,
// which is twice the work of a solid's. The first call also finds the stress modes, and caches them. Build first.
//   node test/bench/fatigue.mjs [FOLDER]     a folder keeps the runs for next time

import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check, timeProcess } from './timing.mjs';

const LIMBER = fileURLToPath(new URL('../../dist/limber.cjs', import.meta.url));
const [ALONG, LENGTH, WIDTH, STEP] = [200, 1000, 500, 0.0005];
const scratch = process.argv[2] ? resolve(process.argv[2]) : mkdtempSync(join(tmpdir(), 'limber-bench-'));
const cache = join(scratch, 'cache');
const limber = (...args) => timeProcess(process.execPath, [LIMBER, ...args], scratch, { LIMBER_CACHE: cache });

function plate(across) {
  const id = (i, j) => i * across + j + 1;
  const lines = ['BEGIN BULK', 'MAT1,1,210000.,,0.3,7.85e-9', 'PSHELL,1,1,8.,1,,1'];
  for (let i = 0; i < ALONG; i++) {
    for (let j = 0; j < across; j++) {
      lines.push(
        `GRID,${id(i, j)},,${((LENGTH * i) / (ALONG - 1)).toFixed(4)},${((WIDTH * j) / (across - 1)).toFixed(4)},0.`,
      );
      if (i && j) lines.push(`CQUAD4,${id(i, j)},1,${id(i - 1, j - 1)},${id(i, j - 1)},${id(i, j)},${id(i - 1, j)}`);
    }
  }
  return [...lines, 'ENDDATA', ''].join('\n');
}

function model(across, steps) {
  const spider = (i) => ({ kind: 'rigid', nodes: Array.from({ length: across }, (_, j) => i * across + j + 1) });
  const shaking = (axis, direction, scale) => ({
    id: `load-${axis}`,
    kind: axis ? 'torque' : 'force',
    triad: 'tip',
    direction,
    magnitude: { source: 'noise', scale },
  });
  return {
    format: 'limber',
    version: 1,
    units: { length: 'mm', mass: 't' },
    analysis: { endTime: steps * STEP, timeStep: STEP },
    triads: [
      { id: 'root', position: [0, WIDTH / 2, 0], grounded: true },
      { id: 'tip', position: [LENGTH, WIDTH / 2, 0] },
    ],
    parts: [
      {
        id: 'plate',
        kind: 'fe',
        mesh: { kind: 'file', path: `plate-${across}.bdf` },
        attachments: [
          { triad: 'root', spider: spider(0) },
          { triad: 'tip', spider: spider(ALONG - 1) },
        ],
        reduction: { modes: 20 },
        damping: { stiffnessFactor: 1e-4 },
      },
    ],
    functions: [{ id: 'noise', kind: 'expression', expression: 'sin(97*x) + sin(233*x) + sin(587*x) + sin(1201*x)' }],
    loads: [shaking(0, [1, 1, 0.2], 1500), shaking(1, [1, 0, 0], 1e5)],
    fatigueChecks: [{ id: 'check', snCurve: { kind: 'standard', name: 'DNV-D-air' } }],
  };
}

async function measure(across, steps) {
  const name = `run-${across}-${steps}`;
  if (!existsSync(join(scratch, name))) {
    writeFileSync(join(scratch, `plate-${across}.bdf`), plate(across));
    writeFileSync(join(scratch, `${name}.limber`), JSON.stringify(model(across, steps)));
    await limber('run', `${name}.limber`, '--out', name);
  }
  for (const entry of readdirSync(cache)) if (/\.(stress|surface)$/.test(entry)) rmSync(join(cache, entry));
  const first = await limber('fatigue', name);
  const { seconds, gigabytes, output } = await limber('fatigue', name, '--json');
  const { damage } = JSON.parse(output).hotSpots[0];
  console.log(
    `${ALONG * across} nodes, ${steps} steps: ${seconds.toFixed(1)} s, ${gigabytes.toFixed(2)} GB; ` +
      `first call ${first.seconds.toFixed(1)} s, ${first.gigabytes.toFixed(2)} GB; damage ${damage}`,
  );
  return { seconds, gigabytes: Math.max(gigabytes, first.gigabytes) };
}

try {
  mkdirSync(scratch, { recursive: true });
  const [whole, fewerNodes, fewerSteps] = [
    await measure(100, 10_000),
    await measure(50, 10_000),
    await measure(100, 5000),
  ];
  check('20,000 nodes by 10,000 steps within 20 s', whole.seconds <= 20);
  if (!Number.isNaN(whole.gigabytes)) check('within 1 GB', whole.gigabytes <= 1);
  check('twice the nodes take at most 2.3 times as long', whole.seconds <= 2.3 * fewerNodes.seconds);
  check('twice the steps take at most 2.3 times as long', whole.seconds <= 2.3 * fewerSteps.seconds);
} finally {
  if (!process.argv[2]) rmSync(scratch, { recursive: true, force: true });
}
