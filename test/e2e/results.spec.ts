import { expect, test } from './support';

const GRAVITY = 10;

/** A clamped FE bar that sags under its weight, beside a mass in free fall. */
const MODEL = {
  format: 'limber',
  version: 1,
  units: { length: 'm', mass: 'kg' },
  gravity: [0, 0, -GRAVITY],
  analysis: { endTime: 0.2, timeStep: 0.01 },
  materials: [{ id: 'steel', youngsModulus: 2e11, poissonsRatio: 0.3, density: 7800 }],
  triads: [
    { id: 'root', position: [0, 0, 0], grounded: true },
    { id: 'stone', name: 'Stone', position: [0.5, 0, 0.3], mass: 1, inertia: { xx: 1, yy: 1, zz: 1 } },
  ],
  parts: [
    {
      id: 'bar',
      name: 'Bar',
      kind: 'fe',
      colour: '#ff0000',
      mesh: { kind: 'bar', material: 'steel', length: 1, width: 0.05, height: 0.05, divisions: 6 },
      attachments: [{ triad: 'root', spider: { kind: 'rigid', face: [0, 0.01, 0.01] } }],
      reduction: { modes: 4 },
      damping: { stiffnessFactor: 0.008 },
    },
  ],
};

/** The height of all that is red in the 3D view, over its width. */
async function redProportions(page) {
  const picture = await page.getByRole('img', { name: /^3D view/ }).screenshot({ style: 'svg { visibility: hidden }' });
  return page.evaluate(async (encoded) => {
    const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0))]));
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
    context.drawImage(bitmap, 0, 0);
    const { data, width } = context.getImageData(0, 0, bitmap.width, bitmap.height);
    const [columns, rows] = [new Set(), new Set()];
    for (let pixel = 0; 4 * pixel < data.length; pixel++) {
      if (data[4 * pixel] < data[4 * pixel + 1] + 30) continue;
      columns.add(pixel % width);
      rows.add(Math.floor(pixel / width));
    }
    return rows.size / columns.size;
  }, picture.toString('base64'));
}

for (const [deformation, analysis] of Object.entries({
  linear: MODEL.analysis,
  fullNonlinear: { endTime: 0.2, timeStep: 0.1, initialEquilibrium: true },
})) {
  test(`a ${deformation} FE part is drawn with the deflection of beam theory, times the scale`, async ({
    app,
    page,
  }) => {
    await app.start(
      app.write('bar.limber', {
        ...MODEL,
        analysis,
        triads: MODEL.triads.slice(0, 1),
        parts: [{ ...MODEL.parts[0], deformation }],
      }),
    );
    await page.getByRole('button', { name: 'Run', exact: true }).click();
    await expect(page.getByLabel('Time shown')).toHaveValue('0.2', { timeout: 60_000 });
    await page.getByRole('button', { name: 'Orthographic projection' }).click();
    await page.getByLabel('Deformation scale').selectOption('500');
    await page.getByRole('img', { name: /^3D view/ }).press('1');

    const tipDeflection = (1.5 * 7800 * GRAVITY) / (2e11 * 0.05 ** 2);
    await expect(async () => {
      const sag = (await redProportions(page)) - 0.05;
      expect(sag / (500 * tipDeflection)).toBeCloseTo(1, 1);
    }).toPass({ timeout: 20_000 });

    await page.getByRole('button', { name: 'Play', exact: true }).click();
    await expect(page.getByLabel('Time shown')).not.toHaveValue('0.2');
  });
}

test('a result is plotted, read at the cursor, overlaid, and compared with another run', async ({ app, page }) => {
  await app.start(app.write('stone.limber', { ...MODEL, parts: [], triads: MODEL.triads.slice(1) }));
  const run = page.getByRole('button', { name: 'Run', exact: true });
  const [curves, time] = [page.getByRole('list', { name: 'Curves' }), page.getByLabel('Time shown')];
  await run.click();
  await expect(time).toHaveValue('0.2');
  await page.getByRole('button', { name: 'Browse the results' }).first().click();
  await page.getByLabel('Search results').fill('stone displacement z');
  await page.getByText('Displacement z', { exact: true }).dblclick();
  await expect(curves).toContainText('-0.2 m');
  await time.fill('0.1');
  await time.press('Enter');
  await expect(curves).toContainText('-0.05 m');
  await expect(page.getByText(/out of date/i)).toHaveCount(0);

  const gravity = page.getByLabel('Gravity z');
  await gravity.fill('-20');
  await gravity.press('Enter');
  await expect(page.getByRole('list', { name: 'Runs' })).toContainText('out of date');
  await run.click();
  await page.getByRole('button', { name: 'Compare with Run 1' }).click();
  await expect(curves.getByRole('switch')).toHaveText([/-0\.4 m/, /Run 1.*-0\.2 m/]);
  await expect(page.getByText('Gravity [0,0,-10] → [0,0,-20]')).toBeVisible();

  const measured = app.write('drop.csv', 'time (ms),z (mm)\n0,0\n200,-390\n');
  await page.getByRole('button', { name: 'Overlay measured data' }).click();
  await page.getByLabel('File name').fill(measured);
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Overlay', exact: true }).click();
  await page.mouse.move(0, 0);
  await expect(curves.getByRole('switch').last()).toHaveText(/drop\.csv.*-0\.39 m/);

  await page.getByRole('button', { name: 'Delete Run 1' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect(page.getByRole('button', { name: 'Delete Run 1' })).toBeHidden();
  await page.keyboard.press('Control+s');
  await expect(page).toHaveTitle(/^[^●]/);
  await page.reload();
  await page.getByRole('tab', { name: 'Results' }).click();
  await expect(page.getByRole('list', { name: 'Runs' }).getByRole('listitem')).toHaveText([/^\s*Run 2/]);
  await expect(curves.getByRole('switch').last()).toContainText('drop.csv');
  await time.fill('0.2');
  await time.press('Enter');
  await expect(curves.getByRole('switch').last()).toContainText('-0.39 m');
});
