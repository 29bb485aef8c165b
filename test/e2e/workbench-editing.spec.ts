import fc from 'fast-check';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support';
import { Workbench } from './support-workbench';

const HOSTILE = '<img src=x onerror=alert(1)> & "B"';

/** One object of each list. */
const MODEL = {
  format: 'limber',
  version: 1,
  units: { length: 'm', mass: 'kg' },
  parameters: [{ id: 'gap', name: 'gap', value: 0.01, dimension: 'length' }],
  materials: [{ id: 'Steel', youngsModulus: 2e11, poissonsRatio: 0.3, density: 7800 }],
  sections: [{ id: 'Round', kind: 'rod', material: 'Steel', diameter: 0.02 }],
  triads: ['Hub', 'Tip', 'Axle'].map((id, index) => ({ id, position: [index, 0, 0], mass: 1 })),
  parts: [{ id: 'Wheel', kind: 'generic', triads: ['Axle'], mass: 1 }],
  beams: [{ id: 'Spoke', start: 'Hub', end: 'Tip', section: 'Round' }],
  joints: [
    { id: 'Hinge', kind: 'revolute', follower: 'Hub' },
    { id: 'Bearing', kind: 'revolute', follower: 'Axle' },
  ],
  transmissions: [{ id: 'Gears', kind: 'gear', input: 'Hinge', output: 'Bearing', ratio: 2 }],
  springs: [{ id: 'Coil', kind: 'axial', start: 'Tip', end: 'Axle', stiffness: 1 }],
  dampers: [{ id: 'Dashpot', start: 'Tip', end: 'Axle', coefficient: 1 }],
  loads: [{ id: 'Push', kind: 'force', triad: 'Tip', direction: [0, 1, 0], magnitude: 1 }],
  sensors: [{ id: 'Probe', measures: { object: 'Tip', quantity: 'position.x' } }],
  functions: [
    {
      id: 'Profile',
      kind: 'polyline',
      points: [
        [0, 0],
        [1, 1],
      ],
    },
  ],
  blocks: [{ id: 'Booster', kind: 'amplifier', inputs: ['Probe'] }],
  graphs: [{ id: 'Chart', curves: [{ id: 'c', name: 'Height', y: { object: 'Tip', quantity: 'position.y' } }] }],
};

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

async function open(app, page) {
  const [path, window] = [app.write('model.limber', MODEL), new Workbench(page)];
  app.skipView();
  await app.start(path);
  return { path, window };
}

test('each kind of object is edited, saved and found again', async ({ app, page }) => {
  const { path, window } = await open(app, page);
  const typed = [
    ['Steel', "Young's modulus", '70 GPa', '7e10'],
    ['Round', 'Outer diameter', '3*gap', '3*gap'],
    ['gap', 'Value', '5 mm', '0.005'],
    ['Tip', 'Orientation about z', '90', '90'],
    ['Wheel', 'Position y', '1 in', '0.0254'],
    ['Spoke', 'Section z axis y', '1', '1'],
    ['Hinge', 'Initial velocity', '60 rpm', '6.28319'],
    ['Gears', 'Ratio', '-1/4', '-0.25'],
    ['Coil', 'Stiffness', '2 kN/mm', '2e6'],
    ['Dashpot', 'Coefficient', '2,5', '2.5'],
    ['Push', 'Magnitude', '3 kN', '3000'],
    ['Profile', 'Point 2 y', '4', '4'],
    ['Booster', 'Gain K', '7', '7'],
  ];
  for (const [object, field, text] of typed) {
    await window.select(object);
    await window.type(field, text);
  }
  await window.select('Probe');
  await window.choose('Quantity', 'Velocity y [m/s]');
  await window.select('Chart');
  await window.type('Scale', '1000');
  await window.field('Name').first().fill(HOSTILE);
  await window.select('Bearing');
  await page.getByLabel('Rz friction').check();
  await expect(page.getByRole('figure', { name: 'Curve of the friction' })).toBeVisible();
  await window.field('Radius').fill('3 kg');
  await expect(window.properties.getByRole('alert')).toHaveText('That does not convert to m.');
  await window.type('Radius', '3 cm');
  await page.getByRole('searchbox', { name: 'Search the model' }).fill('triads');
  await window.tree.getByRole('treeitem', { name: 'Hub' }).click();
  await window.tree.getByRole('treeitem', { name: 'Tip' }).click({ modifiers: ['Shift'] });
  await window.type('Mass', '250 g');
  await window.tool('Solver settings');
  await window.field('Time step').fill('1 ms');
  await window.save();

  expect(read(path)).toMatchObject({
    analysis: { timeStep: 0.001 },
    parameters: [{ value: 0.005 }],
    materials: [{ youngsModulus: 7e10 }],
    sections: [{ diameter: 0.015 }],
    triads: [{ mass: 0.25 }, { mass: 0.25, orientation: { x: [0, 1, 0] } }, { mass: 1, position: [2, 0.0254, 0] }],
    beams: [{ zDirection: [0, 1, 0] }],
    joints: [
      { dofs: { rz: { initialVelocity: expect.closeTo(2 * Math.PI, 12) } } },
      { dofs: { rz: { friction: { radius: 0.03 } } } },
    ],
    sensors: [{ measures: { quantity: 'velocity.y' } }],
    graphs: [{ name: HOSTILE, curves: [{ scale: 1000 }] }],
    bindings: [{ object: 'Round', path: ['diameter'], expression: '3*gap' }],
  });
  await window.menu('File', 'Close project');
  await page.getByRole('button', { name: /model\.limber/ }).click();
  await expect(window.tree).toContainText(HOSTILE);
  for (const [object, field, , shown] of typed) {
    await window.select(object);
    await expect(window.field(field)).toHaveValue(shown);
  }
});

test('a long random series of edits by keyboard is undone to the start', async ({ app, page }) => {
  const { path, window } = await open(app, page);
  await window.tree.focus();
  await window.saveAs('start.limber');
  const { keyboard } = page;
  const retype = async (key, text) => {
    await keyboard.press(key);
    await window.tree.getByRole('textbox').fill(text);
    await keyboard.press('Enter');
  };
  const actions = [
    () => keyboard.press('Control+d'),
    (step) => retype('F2', `name${step}`),
    (step) => retype('Control+g', `group${step % 3}`),
    async () => {
      await keyboard.press('Delete');
      if (await page.getByRole('dialog').isVisible()) await keyboard.press('Enter');
    },
  ];
  const series = fc.sample(fc.tuple(fc.nat(3), fc.nat(99)), { seed: 6, numRuns: 40, unbiased: true });
  for (const [step, [action, place]] of series.entries()) {
    const objects = window.tree.locator('[aria-selected]');
    await objects.nth(place % Math.min(12, await objects.count())).dispatchEvent('click');
    await window.tree.focus();
    await actions[action](step);
  }
  const start = read(path.replace('model', 'start'));
  await window.saveAs('end.limber');
  expect(read(path.replace('model', 'end'))).not.toEqual(start);

  const undo = page.getByRole('button', { name: /^Undo/ });
  let steps = 0;
  for (; await undo.isEnabled(); steps++) await keyboard.press('Control+z');
  await window.save();
  expect(steps).toBeGreaterThan(30);
  expect(read(path.replace('model', 'end'))).toEqual(start);
});

test('edits survive a kill, a change on disk is noticed, and closing asks', async ({ app, page }) => {
  const { path, window } = await open(app, page);
  await window.select('Wheel');
  const autosaved = window.answerTo(/autosave.*"mass":42/);
  await window.type('Mass', '42');
  await autosaved;
  page.once('dialog', (dialog) => dialog.accept());
  await app.start();
  await window.button('Recover').click();
  await window.select('Wheel');
  await expect(window.field('Mass')).toHaveValue('42');
  expect(read(path).parts[0].mass).toBe(1);

  await window.menu('File', 'Close project');
  await window.button('Save', page.getByRole('dialog')).click();
  await page.getByRole('button', { name: /model\.limber/ }).click();
  await expect(window.tree).toBeVisible();
  expect(read(path).parts[0].mass).toBe(42);

  app.write('model.limber', { ...MODEL, name: 'Changed elsewhere' });
  await window.button('Reload').click();
  await expect(window.field('Name')).toHaveValue('Changed elsewhere');

  await window.type('Name', 'Mine');
  app.write('model.limber', { ...MODEL, name: 'Changed again' });
  const notice = page.getByRole('alert').filter({ hasText: 'has changed on disk' });
  await expect(notice).toBeVisible();
  await page.keyboard.press('Control+s');
  await expect(page.getByRole('dialog')).toContainText('Saving replaces those changes');
  expect(read(path).name).toBe('Changed again');
  await window.button('Replace').click();
  await expect(notice).toBeHidden();
  expect(read(path).name).toBe('Mine');

  mkdirSync(join(app.folder, 'elsewhere'));
  await window.saveAs('elsewhere/copy.limber');
  await page.reload();
  await expect(window.button('New project')).toBeVisible();
  await page.keyboard.press('Control+o');
  await expect(page.getByRole('group', { name: 'Files' })).toHaveText('copy.limber');
});

/** A steel cube of 100 mm, in mm and tonnes. */
const CUBE = [
  'BEGIN BULK',
  ...[0, 100].flatMap((z, layer) =>
    ['0.,0.', '100.,0.', '100.,100.', '0.,100.'].map((xy, corner) => `GRID,${4 * layer + corner + 1},,${xy},${z}.`),
  ),
  'CHEXA,1,1,1,2,3,4,5,6',
  ',7,8',
  'PSOLID,1,1',
  'MAT1,1,210000.,,0.3,7.85E-9',
  'ENDDATA',
].join('\n');

test('a dropped mesh shows its mass in the units chosen, and the layout is remembered', async ({ app, page }) => {
  const { path, window } = await open(app, page);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'cube.nas'));
    return transfer;
  }, CUBE);
  await window.tree.dispatchEvent('drop', { dataTransfer });
  const summary = page.getByRole('table', { name: 'The mesh' });
  await expect(summary).toContainText('100 × 100 × 100 m');
  await window.choose('Length', 'mm');
  await window.choose('Mass', 't');
  await expect(summary).toContainText(/0\.1 × 0\.1 × 0\.1 m.*7\.85 kg/);
  await window.choose('Behaviour', 'Rigid');
  await window.finish('Import');
  await window.save();
  expect(read(path).parts[1]).toMatchObject({ name: 'cube', mass: 7.85, centreOfMass: [0.05, 0.05, 0.05] });

  const tab = page.getByRole('tab', { name: 'Convergence' });
  const remembered = page.waitForResponse((response) => {
    const sent = String(response.request().postDataBuffer());
    return /setSetting.*layout/.test(sent) && !sent.includes('Convergence');
  });
  await tab.hover();
  await tab.locator('.dv-default-tab-action').click();
  await remembered;
  await page.reload();
  await expect(window.tree).toContainText('cube');
  await expect(tab).toHaveCount(0);
});
