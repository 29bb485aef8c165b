import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support';

const [FORCE, LENGTH, WIDTH, HEIGHT] = [400, 500, 20, 30];
const ROOT_STRESS = (6 * FORCE * LENGTH) / (WIDTH * HEIGHT ** 2);

/** A cantilever whose tip load swings through two full cycles. */
const MODEL = {
  format: 'limber',
  version: 1,
  name: 'Cantilever',
  units: { length: 'mm', mass: 't' },
  analysis: { kind: 'quasiStatic', endTime: 1, timeStep: 0.025 },
  materials: [{ id: 'steel', youngsModulus: 2e5, poissonsRatio: 0, density: 7.8e-9 }],
  triads: [
    { id: 'root', position: [0, 0, 0], grounded: true },
    { id: 'tip', position: [LENGTH, 0, 0] },
  ],
  parts: [
    {
      id: 'bar',
      name: 'Bar',
      kind: 'fe',
      colour: '#888888',
      mesh: { kind: 'bar', material: 'steel', length: LENGTH, width: WIDTH, height: HEIGHT, divisions: 10 },
      attachments: [{ triad: 'root' }, { triad: 'tip' }],
      reduction: { modes: 0 },
    },
  ],
  functions: [{ id: 'swing', kind: 'expression', expression: 'sin(4*pi*x)' }],
  loads: [
    { id: 'push', kind: 'force', triad: 'tip', direction: [0, 0, -1], magnitude: { source: 'swing', scale: FORCE } },
  ],
};

async function command(page, title) {
  await page.getByRole('menuitem', { name: 'Results' }).click();
  for (const name of title) await page.getByRole('menu').last().getByText(name).click();
}

async function save(page, app, name) {
  await page.getByLabel('File name').fill(name);
  await page.keyboard.press('Enter');
  await expect.poll(() => existsSync(join(app.folder, name))).toBe(true);
  return readFileSync(join(app.folder, name));
}

async function run(page, app, model = MODEL) {
  await app.start(app.write('bar.limber', model));
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(page.getByLabel('Time shown')).toHaveValue('1');
}

test('from Run to a hot spot to an exported report', async ({ app, page }) => {
  await run(page, app);
  await command(page, ['Assess fatigue']);
  await page.getByRole('button', { name: 'Add a fatigue check' }).click();
  await page
    .getByRole('toolbar', { name: 'Fatigue' })
    .getByRole('button', { name: /Assess/ })
    .click();

  const worst = page.getByRole('table', { name: 'Hot spots' }).getByRole('row').nth(1);
  await expect(worst).toContainText('Bar, node');
  await expect(page.getByText('Out of date')).toHaveCount(0);
  const [, range, damage] = await worst.getByRole('cell').allInnerTexts();
  expect(Number(range) / (2 * ROOT_STRESS)).toBeCloseTo(1, 1);
  expect(Number(damage) / ((2 * (Number(range) / 80) ** 3) / 2e6)).toBeCloseTo(1, 2);
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('Damage');

  await page.getByRole('button', { name: 'Hot spot 1' }).press('Enter');
  const largest = page.getByRole('table', { name: 'Rainflow matrix' }).getByRole('row').first();
  await expect(largest.getByRole('cell').filter({ hasText: /\d/ })).toHaveText(['2']);

  await page
    .getByRole('toolbar', { name: 'Fatigue' })
    .getByRole('button', { name: /Report/ })
    .click();
  const report = String(await save(page, app, 'report.html'));
  expect(report).toContain('detail category 80');
  expect(report).toContain(`>${damage}</td>`);
});

test('contours, a probe, a gauge placed after the run, a curve tool and a video', async ({ app, page }) => {
  await run(page, app);
  const view = page.getByRole('img', { name: /^3D view/ });
  await view.press('5');
  await page.getByRole('button', { name: 'Contours' }).click();
  await page.getByText('Envelope over time').click();
  const redEnd = page.getByLabel('Red end of the scale');
  await expect.poll(async () => Number(await redEnd.inputValue()) / ROOT_STRESS).toBeCloseTo(1, 1);

  const { width, height } = await view.boundingBox();
  const middle = { position: { x: width / 2, y: height / 2 } };
  await view.click(middle);
  await expect(page.getByLabel('Probe', { exact: true }).first()).toContainText(/Node \d+: 3\d/);
  await expect(page.getByText(/Node \d+: minimum .* maximum 3\d/)).toBeVisible();

  await page.getByRole('button', { name: 'Strain gauge' }).click();
  await view.click(middle);
  await page.getByRole('button', { name: 'Curve tools' }).click();
  await page.getByRole('menuitem', { name: 'Derivative' }).click();
  await page.getByRole('button', { name: 'Curve tools' }).click();
  await page.getByRole('menuitem', { name: 'Statistics' }).click();
  const maximum = async (row) =>
    Number(await page.getByRole('dialog').getByRole('row').nth(row).getByRole('cell').nth(2).innerText());
  await expect.poll(async () => (await maximum(1)) / (ROOT_STRESS / 2)).toBeCloseTo(1, 1);
  expect((await maximum(2)) / (await maximum(1)) / (4 * Math.PI)).toBeCloseTo(1, 1);
  await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click();

  await page.getByLabel('Speed', { exact: true }).selectOption('1');
  await command(page, ['Export', 'Video of the playback']);
  const video = await save(page, app, 'bar.webm');
  expect(video.subarray(0, 4).toString('hex')).toBe('1a45dfa3');
  expect(video.length).toBeGreaterThan(3000);
});

test('converting the units leaves no old number under a new unit', async ({ app, page }) => {
  const loads = [{ ...MODEL.loads[0], magnitude: FORCE }];
  const fatigueChecks = [{ id: 'check', snCurve: { kind: 'standard', name: 'EC3-80' } }];
  await run(page, app, { ...MODEL, functions: [], loads, fatigueChecks });
  await command(page, ['Assess fatigue']);
  await expect(page.getByRole('table', { name: 'Hot spots' })).toContainText('Range (MPa)');

  await page.getByLabel('Mass unit').selectOption('kg');
  await page.getByRole('dialog').getByRole('button', { name: 'Convert' }).click();
  await expect(page.getByText('Press Assess to find the hot spots.')).toBeVisible();
  await page.getByRole('tab', { name: 'Convergence' }).click();
  await expect(page.locator('figcaption').last()).toHaveText('Energy check-sum (mJ)');
});
