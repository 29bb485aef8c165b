import { readFileSync } from 'node:fs';
import { expect, test } from './support';
import { Workbench } from './support-workbench';

test('a free bar is compared, relieved, cut and balanced', async ({ app, page }) => {
  await page.setViewportSize({ width: 1600, height: 1000 });
  const path = app.write('bar.limber', readFileSync('resources/examples/free-bar.limber', 'utf8'));
  await app.start(path);
  const bench = new Workbench(page);
  const table = (name) => page.getByRole('table', { name, exact: true });

  await bench.menu('Simulate', 'Compare reduction methods');
  await bench.button('Compare').click();
  await expect(table('Reduction methods').getByRole('row')).toHaveCount(9, { timeout: 60_000 });
  await expect(table('Reduction methods').getByRole('row', { name: /^rubin 22 [\d.]+ 0\.000/ })).toBeVisible();

  await bench.menu('Simulate', 'Inertia relief and staged solution');
  const push = page.getByRole('textbox', { name: 'Fy on Tail' });
  await expect(push).toHaveValue('5');
  await push.fill('0');
  await bench.button('Solve').click();
  await expect(page.getByText('There is no load')).toBeVisible();
  await push.fill('10.8');
  await page.keyboard.press('Tab');
  await bench.button('Solve').click();
  await expect(table('Result').getByRole('row', { name: /Acceleration of the centre 0, 10, 0/ })).toBeVisible();

  await page.getByRole('combobox', { name: 'Analysis' }).selectOption('staged');
  await bench.button('Solve').click();
  await expect(table('Forces in the cuts').getByRole('row', { name: /On 1 from 2 principal/ })).toBeVisible();
  await bench.button('Show deformation and stress').click();
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('von Mises stress');

  await bench.menu('Simulate', 'Inertia relief and staged solution');
  await page.getByRole('combobox', { name: 'Analysis' }).selectOption('motion');
  await bench.button('Solve').click();
  await expect(page.locator('.analysis .chart canvas').first()).toBeVisible();
  await expect(page.locator('.analysis .chart').getByText(/^On \d from \d/)).toHaveCount(3);
  await bench.save();
  expect(JSON.parse(readFileSync(path, 'utf8')).parts[0].floating).toEqual({
    analysis: 'motion',
    count: 4,
    timeStep: 1e-4,
    triads: [{ triad: 'tail', force: [0, 10.8, 0] }],
  });

  await bench.run();
  await bench.menu('Simulate', 'Free-body diagram');
  await expect(table('Balance').getByRole('row')).toHaveText([/Fx/, /Thrust/, /Inertia/, /Left over/]);
  await expect(page.getByRole('img', { name: 'Free-body diagram' }).locator('.arrow')).toHaveCount(3);
});

test('a part with a mixed interface is shown and reduced in the properties', async ({ app, page }) => {
  const project = JSON.parse(readFileSync('resources/examples/free-bar.limber', 'utf8'));
  project.parts[0].reduction = {
    method: 'herting',
    modes: 8,
    interface: 'mixed',
    held: [{ triad: 'tail', directions: ['tx', 'ty'] }],
  };
  await page.setViewportSize({ width: 1400, height: 1500 });
  await app.skipView();
  await app.start(app.write('bar.limber', project));
  const bench = new Workbench(page);
  await bench.select('Bar');
  await bench.choose('Direction 2', 'Tz');
  await bench.button('Reduce now').click();
  await expect(bench.properties.getByText('20 DOFs, 8 internal modes')).toBeVisible({ timeout: 60_000 });
});

test("a mesh file's sets, load case and supports are chosen for a staged solution", async ({ app, page }) => {
  app.write(
    'rod.inp',
    [
      '*NODE\n1,0,0,0\n2,0.5,0,0\n3,1,0,0',
      '*ELEMENT,TYPE=B31,ELSET=NEAR\n1,1,2\n*ELEMENT,TYPE=B31,ELSET=FAR\n2,2,3\n*ELSET,ELSET=ROD\n1,2',
      '*MATERIAL,NAME=STEEL\n*ELASTIC\n2e11,0.3\n*DENSITY\n7850',
      '*BEAM SECTION,ELSET=ROD,MATERIAL=STEEL,SECTION=RECT\n0.01,0.01\n0,0,1',
      '*BOUNDARY\n1,1,6\n*STEP\n*STATIC\n*CLOAD\n3,1,70\n*END STEP\n',
    ].join('\n'),
  );
  const project = JSON.parse(readFileSync('resources/examples/free-bar.limber', 'utf8'));
  Object.assign(project.parts[0], { mesh: { kind: 'file', path: 'rod.inp' }, floating: { analysis: 'staged' } });
  app.skipView();
  await app.start(app.write('rod.limber', project));
  const bench = new Workbench(page);
  await bench.menu('Simulate', 'Inertia relief and staged solution');
  await page.getByRole('combobox', { name: 'Load case' }).selectOption({ label: 'Load case 1' });
  await page.getByRole('combobox', { name: 'Substructures' }).selectOption('sets');
  for (const name of ['NEAR', 'FAR', "The file's supports"]) await page.getByRole('checkbox', { name }).check();
  await bench.button('Solve').click();
  await expect(page.getByRole('row', { name: /On NEAR from the supports principal -70 / })).toBeVisible();
});
