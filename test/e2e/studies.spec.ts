import type { Page } from '@playwright/test';
import { expect, test } from './support';

/** x = 0.1·cos(√(k/2)·t) − 0.1 */
const OSCILLATOR = {
  format: 'limber',
  version: 1,
  units: { length: 'm', mass: 'kg' },
  analysis: { endTime: 0.5, timeStep: 0.001 },
  parameters: [{ id: 'k', name: 'k', value: 200 }],
  bindings: [{ object: 'spring', path: ['stiffness'], expression: 'k' }],
  triads: [
    { id: 'wall', position: [0, 0, 0], grounded: true },
    { id: 'bob', position: [1, 0, 0], mass: 2, inertia: { xx: 1, yy: 1, zz: 1 } },
  ],
  springs: [{ kind: 'axial', id: 'spring', start: 'wall', end: 'bob', stiffness: 200, freeLength: 0.9 }],
  graphs: [{ id: 'graph', curves: [{ id: 'x', name: 'x', y: { object: 'bob', quantity: 'displacement.x' } }] }],
};

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const state = (page: Page) => page.getByRole('status', { name: 'State of the study' });

async function openPanel(page: Page) {
  await page.getByRole('menuitem', { name: 'Simulate' }).click();
  await page.getByRole('menuitem', { name: 'Studies' }).click();
}

test.beforeEach(({ app }) => app.skipView());

test('a study is defined, run and read, and goes out of date with its model', async ({ app, page }) => {
  await app.start(app.write('m.limber', OSCILLATOR));
  await openPanel(page);
  await button(page, 'New study').click();
  await expect(state(page)).toHaveText('0 finished, 0 failed, 5 to run');
  await page.getByRole('textbox', { name: 'Values' }).fill('2 8 18');
  await page.keyboard.press('Enter');
  await expect(state(page)).toHaveText('0 finished, 0 failed, 3 to run');
  await button(page, 'Run study').click();
  await expect(state(page)).toHaveText('3 finished, 0 failed, 0 to run', { timeout: 60_000 });
  // 0.1·cos(1.5) − 0.1
  await expect(page.getByRole('table', { name: 'Cases' }).getByRole('row').nth(3)).toContainText('-0.092926');
  await button(page, 'Summary').click();
  await expect(page.getByRole('table', { name: 'Summary' })).toContainText('3, at 0.5');
  await button(page, 'Envelopes').click();
  await expect(page.getByRole('img', { name: /Greatest of all cases/ })).toBeVisible();
  await button(page, 'Trends').click();
  await expect(page.getByRole('img', { name: /Chart of x max/ })).toBeVisible();

  await page.getByRole('textbox', { name: 'Values' }).fill('2 8');
  await page.keyboard.press('Enter');
  await expect(page.getByText('These results are out of date. The cases have changed')).toBeVisible();
  await button(page, 'Run afresh').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Run afresh' }).click();
  await expect(state(page)).toHaveText('2 finished, 0 failed, 0 to run', { timeout: 60_000 });
});

test('a cancelled study resumes', async ({ app, page }) => {
  const cases = { kind: 'latinHypercube', count: 5000, parameters: [{ parameter: 'k', from: 100, to: 900 }] };
  await app.start(app.write('m.limber', { ...OSCILLATOR, studies: [{ id: 'study', cases }] }));
  await openPanel(page);
  let done = 0;
  for (const start of ['Run study', 'Resume']) {
    await button(page, start).click();
    const count = async () => parseInt((await state(page).textContent()) ?? '');
    await expect(state(page)).toContainText('of 5000 cases done', { timeout: 60_000 });
    expect(await count()).toBeGreaterThanOrEqual(done);
    await expect.poll(count, { timeout: 60_000 }).toBeGreaterThan(done);
    await button(page, 'Cancel').click();
    await expect(state(page)).toContainText('to run');
    done = await count();
  }
});
