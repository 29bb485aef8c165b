import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OSCILLATOR } from '../model/projects';
import { useScratch } from './support';

const scratch = useScratch();
const json = (...args) => {
  const { status, stdout, stderr } = scratch.limber(...args, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
};

/** A steel strip of 1 x 0.1 m from x = `from`, of n by n / 2 shells, whose node ids start at 1. */
function strip(from, n, thickness = 0.01) {
  const id = (i, j) => 1 + i * (n / 2 + 1) + j;
  const cards = ['MAT1,1,2.e11,,0.3,8000.', `PSHELL,1,1,${thickness},1,,1`];
  for (let i = 0; i <= n; i++) {
    for (let j = 0; j <= n / 2; j++) {
      cards.push(`GRID,${id(i, j)},,${(from + i / n).toFixed(6)},${((0.2 * j) / n).toFixed(6)},0.`);
      if (i < n && j < n / 2)
        cards.push(`CQUAD4,${id(i, j)},1,${id(i, j)},${id(i + 1, j)},${id(i + 1, j + 1)},${id(i, j + 1)}`);
    }
  }
  return `BEGIN BULK\n${cards.join('\n')}\nENDDATA\n`;
}

test('compare and reduce take a mixed interface', () => {
  scratch.write('a.bdf', strip(0, 8));
  const options = ['a.bdf', '--interface', '3,43', '--modes', '10', '--held', '3:123'];
  const { results, frequencies } = json('compare', ...options, '--count', '4');
  const rubin = results.find(({ method }) => method === 'rubin');
  expect(results.map(({ size }) => size)).toEqual([22, 12, 22, 22, 22, 22, 22, 22]);
  expect([rubin.mac, rubin.frequencyErrors]).toEqual([1, 0].map((value) => Array(4).fill(expect.closeTo(value, 6))));
  const herting = json('reduce', ...options, '--method', 'herting');
  expect(herting.frequencies[6] / frequencies[0] - 1).toBeCloseTo(results[5].frequencyErrors[0], 9);
  expect(scratch.limber('reduce', ...options, '--method', 'rubin').status).toBe(2);
}, 30_000);

test('reduce joins meshes, and redoes only the one that changed', () => {
  [0, 1, 2].forEach((from) => scratch.write(`${from}.bdf`, strip(from, 40)));
  const options = ['0.bdf', '--join', '1.bdf', '--join', '2.bdf', '--interface', '1,21', '--modes', '8'];
  const divided = [
    ...options,
    '--substructures',
    'files',
    '--substructure-cutoff',
    '100',
    '--interface-reduction',
    'none',
  ];
  const { mass, frequencies, substructures } = json('reduce', ...divided);
  expect([mass, substructures.count]).toEqual([expect.closeTo(24, 9), 3]);
  // Beam theory: 22.373 √(E t² / 12 ρ) / 2π L².
  expect(frequencies[6] / ((22.373 * Math.sqrt(2e7 / 96_000)) / (18 * Math.PI))).toBeCloseTo(1, 2);
  const entries = () => readdirSync(scratch.path('cache')).length;
  expect(entries()).toBe(4);
  scratch.write('2.bdf', strip(2, 40, 0.02));
  expect(json('reduce', ...divided).mass).toBeCloseTo(32, 9);
  expect(entries()).toBe(6);
}, 60_000);

test('relieve gives the stress of a strip that is pulled at one end, and partition the force in its middle', () => {
  scratch.write('a.bdf', strip(0, 8));
  const load = [1, 2, 3, 4, 5].flatMap((node) => ['--force', `${node}:${node % 4 === 1 ? -100 : -200},0,0`]);
  expect(json('relieve', 'a.bdf', ...load, '--out', 'a.csv').acceleration[0]).toBeCloseTo(-100, 6);
  const middle = readFileSync(scratch.path('a.csv'), 'utf8').split('\n')[23].split(',').map(Number);
  expect([middle[0], middle[7] / (400 / 1e-3)]).toEqual([23, expect.closeTo(1, 2)]);
  const { cuts } = json('partition', 'a.bdf', ...load, '--substructures', '2');
  expect(cuts.map(({ total }) => total[0])).toEqual([expect.closeTo(400, 5), expect.closeTo(-400, 5)]);
  expect(scratch.limber('relieve', 'a.bdf').stderr).toMatch(/There is no load/);
}, 30_000);

test("floating solves the analysis that a project keeps, with the project's parameters", () => {
  const project = JSON.parse(readFileSync('resources/examples/free-bar.limber', 'utf8'));
  const write = (floating, more = {}) =>
    scratch.write('a.limber', JSON.stringify({ ...project, ...more, parts: [{ ...project.parts[0], floating }] }));
  const pulled = { triad: 'tail', force: [-8, 0, 0] };
  write(
    { triads: [pulled] },
    {
      parameters: [{ id: 'p', name: 'pull', value: 1 }],
      bindings: [{ object: 'bar', path: ['floating', 'triads', 0, 'force', 0], expression: '-pull' }],
    },
  );
  expect(json('floating', 'a.limber', '--set', 'pull=10.8').acceleration[0]).toBeCloseTo(-10, 9);

  write({ analysis: 'staged', count: 2, triads: [pulled, { triad: 'nose', held: true }] });
  const { kind, cuts } = json('floating', 'a.limber', '--part', 'Bar');
  expect([kind, ...cuts.map(({ total }) => Math.round(1e6 * total[0]) / 1e6)]).toEqual(['staged', 8, -8, 8]);

  write({ analysis: 'motion', count: 2, triads: [pulled] });
  expect(scratch.limber('floating', 'a.limber')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs a time step/),
  });
}, 30_000);

test('balance lists what acts on a part', () => {
  const parts = [{ id: 'block', kind: 'generic', mass: 3, triads: ['bob'] }];
  scratch.write('a.limber', { ...OSCILLATOR, parts });
  const { time, actions, leftOver } = json('balance', 'a.limber', '--body', 'block', '--time', '0.1');
  expect([time, actions.at(-1).kind]).toEqual([expect.closeTo(0.1, 9), 'inertia']);
  expect(Math.abs(actions.at(-1).force[0])).toBeGreaterThan(0.1);
  expect(leftOver.share).toBeLessThan(1e-6);
}, 30_000);
