// Spins up a twisted shell blade as a nonlinear reduced part and as its full mesh, through the built `limber verify`.
//   node test/bench/nonlinear.mjs [--steps N] [--selection softness|interaction]
// Times are processor times, so other work on the machine changes them little. Exits with 1 if a target is missed.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const TARGETS = { speedUp: 400, error: 0.02, preparationSeconds: 30 };
/** Elements along the span and the chord. */
const [SPAN, CHORD] = [334, 11];
const [STEP, DURATION, TOP_SPEED] = [0.008, 0.16, 10];
/** The few steps that the full mesh can take would only time the compiler's warm-up of the reduced part. */
const REDUCED_STEPS = 2000;
const PRINT_TIME = 'process.on("exit", () => console.log(JSON.stringify(process.cpuUsage())))';

const { values: options } = parseArgs({
  options: { steps: { type: 'string', default: '20' }, selection: { type: 'string', default: 'softness' } },
});

/** Aluminium, 1 m long and 4 mm thick: tapered, cambered and twisted by 25°, on a hub of radius 0.1 m. */
function bladeMesh() {
  const real = (value) => value.toFixed(9);
  const id = (i, j) => 1 + i * (CHORD + 1) + j;
  const lines = ['BEGIN BULK', 'MAT1,1,7.e10,,0.33,2700.', 'PSHELL,1,1,0.004,1,,1'];
  for (let i = 0; i <= SPAN; i++) {
    for (let j = 0; j <= CHORD; j++) {
      const [u, v] = [i / SPAN, j / CHORD - 0.5];
      const [chord, pitch] = [0.12 - 0.04 * u, ((30 - 25 * u) * Math.PI) / 180];
      const [y, z] = [chord * v, -0.12 * chord * v * v];
      const across = [y * Math.cos(pitch) - z * Math.sin(pitch), y * Math.sin(pitch) + z * Math.cos(pitch)];
      lines.push(`GRID,${id(i, j)},,${[0.1 + u, ...across].map(real)}`);
      if (i < SPAN && j < CHORD)
        lines.push(`CQUAD4,${id(i, j)},1,${[id(i, j), id(i + 1, j), id(i + 1, j + 1), id(i, j + 1)]}`);
    }
  }
  return [...lines, 'ENDDATA', ''].join('\n');
}

/** Released under three times its weight while it spins up, so that it flaps far and stiffens. */
function bladeProject() {
  const root = Array.from({ length: CHORD + 1 }, (_, j) => 1 + j);
  const speed = `x > ${DURATION} ? ${TOP_SPEED} : ${TOP_SPEED / DURATION} * (x - ${DURATION} / (2 * pi) * sin(2 * pi * x / ${DURATION}))`;
  return {
    format: 'limber',
    version: 1,
    units: { length: 'm', mass: 'kg' },
    gravity: [0, 0, -30],
    analysis: { endTime: REDUCED_STEPS * STEP, timeStep: STEP },
    triads: [{ id: 'hub', position: [0, 0, 0] }],
    parts: [
      {
        kind: 'fe',
        id: 'blade',
        mesh: { kind: 'file', path: 'blade.bdf' },
        attachments: [{ triad: 'hub', spider: { kind: 'rigid', nodes: root } }],
        deformation: 'nonlinearReduced',
        reduction: { modes: 10 },
        nonlinear: { derivatives: 9, selection: options.selection },
      },
    ],
    joints: [
      {
        kind: 'revolute',
        id: 'motor',
        follower: 'hub',
        dofs: { rz: { motion: { of: 'velocity', value: { source: 'speed' } } } },
      },
    ],
    functions: [{ kind: 'expression', id: 'speed', expression: speed }],
  };
}

const folder = mkdtempSync(join(tmpdir(), 'limber-bench-'));
try {
  writeFileSync(join(folder, 'blade.bdf'), bladeMesh());
  writeFileSync(join(folder, 'blade.limber'), JSON.stringify(bladeProject()));
  const limber = fileURLToPath(new URL('../../dist/limber.cjs', import.meta.url));
  const call = (...args) =>
    execFileSync(process.execPath, args, {
      cwd: folder,
      env: { ...process.env, LIMBER_CACHE: join(folder, 'cache') },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
  const verified = call(limber, 'verify', 'blade.limber', '--until', `${options.steps * STEP}`, '--json');
  const { reduced, full, displacementError, loadError, largestDisplacement, preparationSeconds } = JSON.parse(verified);
  // The whole process counts: its start, reading the cache and storing the results.
  writeFileSync(join(folder, 'time.cjs'), PRINT_TIME);
  const { user, system } = JSON.parse(call('--require', './time.cjs', limber, 'run', 'blade.limber', '--out', 'out'));
  const [reducedStep, fullStep] = [(user + system) / 1e6 / REDUCED_STEPS, full.seconds / full.steps];
  const rows = [
    [`A step of ${reduced.size} coordinates`, `${(1e3 * reducedStep).toFixed(2)} ms`],
    [`A step of ${full.size} DOFs`, `${(1e3 * fullStep).toFixed(0)} ms`],
    ['Speed-up', (fullStep / reducedStep).toFixed(0), fullStep / reducedStep >= TARGETS.speedUp],
    ['Largest displacement', `${largestDisplacement.toFixed(3)} m`],
    ['Error of displacement', `${(100 * displacementError).toFixed(2)}%`, displacementError <= TARGETS.error],
    ['Error of hub load', `${(100 * loadError).toFixed(2)}%`, loadError <= TARGETS.error],
    ['Preparation', `${preparationSeconds.toFixed(1)} s`, preparationSeconds <= TARGETS.preparationSeconds],
  ];
  for (const [name, value, isMet] of rows)
    console.log(`${name.padEnd(28)}${value}${isMet === false ? '  MISSED' : ''}`);
  process.exitCode = Number(rows.some(([, , isMet]) => isMet === false));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
