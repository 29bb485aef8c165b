import { readFileSync } from 'node:fs';
import { expect, test } from './support';
import { Workbench } from './support-workbench';

test.use({ viewport: { width: 1100, height: 640 } });

const LINK = {
  kind: 'link',
  material: 'steel',
  length: 300,
  width: 30,
  thickness: 10,
  eyeDiameter: 44,
  boreDiameter: 16,
};

/** Two loose links in millimetres, one to the right of the other. */
const MODEL = {
  format: 'limber',
  version: 1,
  units: { length: 'mm', mass: 't' },
  materials: [{ id: 'steel', youngsModulus: 2e5, poissonsRatio: 0.3, density: 7.8e-9 }],
  parts: ['Left', 'Right'].map((id, index) => {
    return {
      id,
      kind: 'generic',
      position: [500 * index, 0, 0],
      triads: [],
      massFromShape: true,
      mass: 0,
      shape: LINK,
    };
  }),
};

test('in millimetres, a joint is picked in the view, moved by keys, and its free motions are shown', async ({
  app,
  page,
}) => {
  const [path, window] = [app.write('links.limber', MODEL), new Workbench(page)];
  const view = page.getByRole('img', { name: /^3D view/ });
  await app.start(path);
  await window.tool('Joint');
  const marks = page.locator('.snaps .offered');
  await expect(view).toHaveAttribute('aria-busy', 'false');
  const centres = () =>
    marks.evaluateAll((all) =>
      all.map((mark) => mark.getBoundingClientRect()).map(({ x, y, width }) => [x + width / 2, y + width / 2]),
    );
  await expect.poll(async () => (await centres()).length).toBeGreaterThanOrEqual(4);
  const places = (await centres()).sort(([a], [b]) => a - b);
  const [first, last, box] = [places[0], places.at(-1), await view.boundingBox()];
  expect(last[0] - first[0]).toBeGreaterThan(box.width / 4);
  expect(last[0] - first[0]).toBeLessThan(box.width);

  await page.mouse.click(last[0], last[1]);
  await page.mouse.click(first[0], first[1]);
  await window.finish('Add joint');
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expect(page.getByText('7 free DOFs').first()).toBeVisible();

  await window.select('Left');
  await window.tree.getByRole('treeitem', { name: 'Left', exact: true }).click();
  await page.keyboard.press('m');
  await window.type('Move by z', '2 cm');
  await page.keyboard.press('Control+Enter');
  await expect(page.getByRole('form')).toBeHidden();
  await window.save();
  const { parts, joints } = JSON.parse(readFileSync(path, 'utf8'));
  expect(joints).toMatchObject([{ kind: 'revolute' }]);
  expect(parts.map(({ position }) => position)).toEqual([
    [0, 0, 20],
    [-300, 0, 0],
  ]);
  await window.tool(/^Undo/);

  await window.button('Show the unconstrained motions').click();
  await expect(page.getByRole('combobox', { name: 'Mode', exact: true })).toContainText('Motion 7 of 7');
  const before = await view.screenshot();
  await expect.poll(async () => (await view.screenshot()).equals(before)).toBe(false);
});
