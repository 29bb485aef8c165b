import { readFileSync } from 'node:fs';
import { expect, test } from './support';
import { Workbench } from './support-workbench';

const NAME = `=1+1 <em id="made">"a"</em> '{{ 2 }}' &amp;`;

test('names with markup, quotes and a leading = stay text in the window and in CSV', async ({ app, page }) => {
  const project = {
    format: 'limber',
    version: 1,
    units: { length: 'm', mass: 'kg' },
    analysis: { endTime: 0.1 },
    triads: [{ id: 'bob', name: `${NAME} bob`, position: [0, 0, 0], mass: 1, inertia: { xx: 1, yy: 1, zz: 1 } }],
    graphs: [
      {
        id: 'graph',
        name: `${NAME} graph`,
        curves: [{ id: 'x', name: NAME, y: { object: 'bob', quantity: 'position.x' } }],
      },
    ],
  };
  await app.skipView();
  await app.start(app.write('modèle à moi.limber', project));
  const workbench = new Workbench(page);
  await workbench.select(`${NAME} bob`);
  await workbench.run();
  await expect(page.getByText(NAME, { exact: true }).first()).toBeVisible();
  await workbench.menu('Results', 'Export', 'All curves as CSV…');
  await page.getByRole('textbox', { name: 'File name' }).fill('résultats 1.csv');
  await workbench.button('Save', page.getByRole('dialog')).click();
  await expect(page.getByText(/Wrote .*résultats 1\.csv/)).toBeVisible();
  await expect(page.locator('#made')).toHaveCount(0);
  expect(readFileSync(`${app.folder}/résultats 1.csv`, 'utf8')).toContain(`,"'${NAME.replaceAll('"', '""')}`);
});
