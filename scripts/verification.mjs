// `npm run verification`: runs the tests that assert figures, and writes docs/verification.md from those.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const root = fileURLToPath(new URL('..', import.meta.url));

/** By the start of a test's path. Any other file of test/verification follows, under its own name. */
const HEADINGS = {
  'verification/dynamics': 'Dynamics',
  'verification/joints': 'Joints',
  'verification/transmissions': 'Transmissions',
  'verification/tracks': 'Tracks and cams',
  'verification/force-laws': 'Springs, dampers and friction',
  'verification/analyses': 'Statics and stepping',
  'verification/vibration': 'Modes and frequency response',
  'verification/slider-crank': "Wevers' slider-crank",
  'verification/control': 'Control',
  'verification/elements': 'Finite elements',
  'reduction/': 'Reduction',
  'nonlinear/': 'Nonlinear parts',
  'post/stress': 'Stress',
  'post/fatigue': 'Fatigue',
  'post/runs': 'Fatigue',
};

const INTRODUCTION = `# Verification

\`npm run verification\` writes this page from the [tests](../test), and only if they all pass.
Each row is an assertion of theirs; they make many more. Nothing here is compared with a physical measurement.

Mechanisms are in metres, kilograms, seconds and radians; other cases are in the units of their sources. An error
in % is relative, and any other is in the unit of the figure. † marks a whole history, shown at its worst row,
and ‡ the worst of several figures.`;

function runTests() {
  const folder = mkdtempSync(join(tmpdir(), 'limber-figures-'));
  const env = { ...process.env, LIMBER_FIGURES: join(folder, 'figures.jsonl') };
  const filters = ['verification/', ...Object.keys(HEADINGS)].map((start) => `test/${start}`);
  const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...filters, ...process.argv.slice(2)];
  try {
    if (spawnSync(process.execPath, args, { cwd: root, env, stdio: 'inherit' }).status !== 0) return undefined;
    const lines = readFileSync(env.LIMBER_FIGURES, 'utf8').trim().split('\n');
    // Files run side by side, so their figures arrive in no fixed order.
    return lines.map((line) => JSON.parse(line)).sort((a, b) => a.file.localeCompare(b.file));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function rounded(value, digits) {
  const number = Number(value.toPrecision(digits));
  return (number !== 0 && Math.abs(number) < 1e-3 ? number.toExponential() : String(number)).replaceAll('-', '−');
}

function row({ name, source, expected, obtained, error, allowed, isRelative }) {
  const deviation = (value) => (isRelative ? `${rounded(100 * value, 2)}%` : rounded(value, 2));
  const cells = [name, source, rounded(expected, 6), rounded(obtained, 6), deviation(error), deviation(allowed)];
  return `| ${cells.join(' | ')} |`;
}

function headingOf({ file }) {
  const path = relative(join(root, 'test'), file).replaceAll('\\', '/');
  return HEADINGS[Object.keys(HEADINGS).find((start) => path.startsWith(start))] ?? path;
}

function sections(figures) {
  return [...new Set([...Object.values(HEADINGS), ...figures.map(headingOf)])].map((heading) =>
    [
      `## ${heading}\n`,
      '| Case | Source | Expected | Obtained | Error | Allowed |',
      '| - | - | -: | -: | -: | -: |',
      ...figures.filter((figure) => headingOf(figure) === heading).map(row),
    ].join('\n'),
  );
}

const figures = runTests();
if (!figures) {
  console.error('The tests failed, so docs/verification.md is left as it was.');
  process.exit(1);
}
const filepath = join(root, 'docs/verification.md');
const page = [INTRODUCTION, ...sections(figures)].join('\n\n');
writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
console.log(`Wrote ${figures.length} figures to docs/verification.md.`);
