// `npm run verification`: runs test/verification, and writes docs/verification.md from the figures that it asserts.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const root = fileURLToPath(new URL('..', import.meta.url));

/** By test file. Any other file follows, under its own name. */
const HEADINGS = {
  dynamics: 'Dynamics',
  joints: 'Joints',
  transmissions: 'Transmissions',
  tracks: 'Tracks and cams',
  'force-laws': 'Springs, dampers and friction',
  analyses: 'Statics and stepping',
  vibration: 'Modes and frequency response',
  'slider-crank': "Wevers' slider-crank",
  control: 'Control',
  elements: 'Finite elements',
};

const INTRODUCTION = `# Verification

\`npm run verification\` writes this page from the tests in [test/verification](../test/verification), and only if they all
pass. Each row is an assertion of theirs; they make many more. Nothing here is compared with a physical measurement.

Mechanisms are in metres, kilograms, seconds and radians; element benchmarks are in the units of their sources. An error
in % is relative, and any other is in the unit of the figure. † marks a whole history, shown at its worst row.`;

function runTests() {
  const folder = mkdtempSync(join(tmpdir(), 'limber-figures-'));
  const env = { ...process.env, LIMBER_FIGURES: join(folder, 'figures.jsonl') };
  const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', 'test/verification', ...process.argv.slice(2)];
  try {
    if (spawnSync(process.execPath, args, { cwd: root, env, stdio: 'inherit' }).status !== 0) return undefined;
    const lines = readFileSync(env.LIMBER_FIGURES, 'utf8').trim().split('\n');
    return lines.map((line) => JSON.parse(line));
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

function sections(figures) {
  const topicOf = ({ file }) => basename(file, '.test.ts');
  return [...new Set([...Object.keys(HEADINGS), ...figures.map(topicOf).sort()])].map((topic) =>
    [
      `## ${HEADINGS[topic] ?? topic}\n`,
      '| Case | Source | Expected | Obtained | Error | Allowed |',
      '| - | - | -: | -: | -: | -: |',
      ...figures.filter((figure) => topicOf(figure) === topic).map(row),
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
