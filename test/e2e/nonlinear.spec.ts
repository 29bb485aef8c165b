import { expect, test } from './support';

/** A steel strip under a tip force that bends it by 0.3 of its length. */
const MODEL = {
  format: 'limber',
  version: 1,
  units: { length: 'm', mass: 'kg' },
  gravity: [0, 0, 0],
  analysis: { kind: 'static', loadSteps: 4 },
  materials: [{ id: 'steel', youngsModulus: 2e11, poissonsRatio: 0, density: 7800 }],
  triads: [
    { id: 'root', position: [0, 0, 0], grounded: true },
    { id: 'tip', position: [1, 0, 0], dofs: { tz: { load: -833.33 } } },
  ],
  parts: [
    {
      id: 'strip',
      name: 'Strip',
      kind: 'fe',
      colour: '#ff0000',
      mesh: { kind: 'plate', material: 'steel', length: 1, width: 0.05, thickness: 0.01, divisions: 12 },
      attachments: [{ triad: 'root' }, { triad: 'tip' }],
    },
  ],
};

test.beforeEach(({ app }) => app.skipView());

test('a part that bends too far is switched from its warning, and verified', async ({ app, page }) => {
  await app.start(app.write('strip.limber', MODEL));
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByRole('tab', { name: /Problems/ }).click();
  await page.getByRole('button', { name: 'Make nonlinear' }).click();
  await page.getByRole('treeitem', { name: /^Strip/ }).click();
  await expect(page.getByLabel('Deformation', { exact: true })).toHaveValue(/nonlinearReduced/);
  await page.getByRole('button', { name: 'Verify', exact: true }).click();
  await expect(page.getByText('It follows its full mesh up to load factor 1.')).toBeVisible({ timeout: 30_000 });
});
