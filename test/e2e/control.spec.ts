import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support';

/** The example's arm, with no controller. */
function bareArm() {
  const project = JSON.parse(readFileSync('resources/examples/servo-arm.limber', 'utf8'));
  delete project.joints[0].dofs;
  return { ...project, sensors: [], functions: [], blocks: [], graphs: [], analysis: { endTime: 6, timeStep: 0.01 } };
}

async function choose(page, menu, ...items) {
  await menu.click();
  for (const name of items) await page.getByRole('menuitem', { name, exact: true }).click();
}

async function enter(page, label, value) {
  const field = page.getByRole('textbox', { name: label }).first();
  await field.fill(value);
  await field.press('Enter');
}

test.beforeEach(({ app }) => app.skipView());

test('a PID loop is drawn and run, and the arm settles', async ({ app, page }) => {
  await page.setViewportSize({ width: 1600, height: 800 });
  await app.start(app.write('arm.limber', bareArm()));
  await page.getByText('Control system', { exact: true }).click();
  const canvas = page.getByRole('application', { name: 'Block diagram' });
  const node = (name) => canvas.locator('.vue-flow__node').filter({ has: page.getByText(name, { exact: true }) });
  const wires = canvas.locator('.vue-flow__edge');
  const drop = (name, x, y) =>
    page.getByLabel('Palette').getByRole('button', { name, exact: true }).dragTo(canvas, { targetPosition: { x, y } });
  const wire = (from, to, port = 0) => node(from).locator('.source').dragTo(node(to).locator('.target').nth(port));

  await choose(page, page.getByRole('button', { name: 'Measure', exact: true }), 'Shoulder', 'Rz position');
  await node('Shoulder Rz position').dragTo(canvas, { targetPosition: { x: 105, y: 260 }, steps: 5 });
  await drop('Step', 105, 120);
  await enter(page, 'Amplitude', '0.1');
  await drop('Comparator', 310, 190);
  await drop('PI + limited D', 510, 190);
  await expect(node('PI + limited D')).toContainText('is not connected');
  await enter(page, 'Gain K', '20');
  await enter(page, 'Derivative time Td', '0.3');
  await expect(node('PI + limited D')).toContainText('K 20');
  await choose(page, page.getByRole('button', { name: 'Send to' }), 'Shoulder', 'Rz load');
  await wire('Step', 'Comparator');
  await wire('Shoulder Rz position', 'Comparator', 1);
  await wire('Comparator', 'PI + limited D');
  await expect(wires).toHaveCount(4);
  await expect(canvas.getByRole('note')).toHaveCount(0);

  await node('Comparator').click();
  await page.keyboard.press('Control+c');
  await page.keyboard.press('Control+v');
  await expect(node('Comparator 2')).toBeVisible();
  await expect(wires).toHaveCount(6);
  await page.keyboard.press('Control+z');
  await expect(wires).toHaveCount(4);

  await canvas.getByLabel('Shoulder Rz position to Comparator').locator('.arrow').dispatchEvent('click');
  await page.keyboard.press('Delete');
  await expect(node('Comparator')).toContainText('Input 2');
  await page.keyboard.press('Control+z');

  await page.keyboard.press('Control+s');
  await page.keyboard.press('F5');
  await expect(page.getByText(/Finished in/).first()).toBeVisible();
  const curve = page.getByRole('list', { name: 'Curves' }).getByRole('switch', { name: 'Shoulder Rz position' });
  await expect.poll(async () => parseFloat(await curve.locator('.reading').innerText())).toBeCloseTo(0.1, 3);
  const saved = JSON.parse(readFileSync(join(app.folder, 'arm.limber'), 'utf8'));
  expect(saved.sensors[0].position[1]).toBeGreaterThan(150);
});

test('the Bode diagram of an example is drawn and exported', async ({ app, page }) => {
  await app.start(app.write('arm.limber', readFileSync('resources/examples/servo-arm.limber', 'utf8')));
  await page.getByText('Control system', { exact: true }).click();
  await page.getByRole('button', { name: 'Bode diagram' }).click();
  await page.getByRole('button', { name: 'Linearise' }).click();
  await expect(page.getByRole('img', { name: 'Controller to Angle: phase' })).toBeVisible();
  await choose(page, page.getByRole('button', { name: 'Export' }), 'A, B, C, D as JSON');
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText(/^Wrote /)).toBeVisible();
  expect(JSON.parse(readFileSync(join(app.folder, 'plant.json'), 'utf8')).A).toHaveLength(50);
});
