import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support';
import { Workbench } from './support-workbench';

const MODEL = {
  format: 'limber',
  version: 1,
  units: { length: 'm', mass: 'kg' },
  gravity: [0, 0, -10],
  analysis: { endTime: 0.1, timeStep: 0.01 },
  materials: [{ id: 'steel', youngsModulus: 2e11, poissonsRatio: 0.3, density: 7800 }],
  triads: [{ id: 'root', position: [0, 0, 0], grounded: true }],
  parts: [
    {
      id: 'Bar',
      kind: 'fe',
      mesh: { kind: 'bar', material: 'steel', length: 1, width: 0.05, height: 0.05, divisions: 4 },
      attachments: [{ triad: 'root' }],
      reduction: { modes: 2 },
    },
  ],
};

/** Loaded into each thread of the server. While a file of that name exists, a task crashes its thread, or hangs it. */
const FAULTS = `
  const { existsSync } = require('node:fs');
  require('node:worker_threads').parentPort?.on('message', ({ name }) => {
    if (name === 'simulate' && existsSync('crash')) process.exit(9);
    while (name === 'reduction' && existsSync('hang')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  });`;

test('a crashed run, a stopped run and a cancelled reduction leave the window and the project whole', async ({
  app,
  page,
}) => {
  const window = new Workbench(page);
  const status = page.getByRole('status', { name: 'Run status' });
  app.env.NODE_OPTIONS = `--require ${JSON.stringify(app.write('faults.cjs', FAULTS))}`;
  app.skipView();
  await app.start(app.write('bar.limber', MODEL));
  await window.type('Name', 'Not saved');

  app.write('crash', '');
  await window.tool('Run');
  await expect(status).toContainText('Failed');
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('The computing thread stopped');
  await expect(window.field('Name')).toHaveValue('Not saved');
  rmSync(join(app.folder, 'crash'));

  await window.tool('Solver settings');
  await window.type('End time', '10000');
  await window.tool('Run');
  await expect(status).toContainText('left');
  await window.tool('Stop');
  await expect(status).toContainText('Stopped');
  await window.type('End time', '0.1');

  app.write('hang', '');
  await window.select('Bar');
  await window.button('Reduce now').click();
  await window.button('Cancel', window.properties).click();
  await expect(window.button('Reduce now')).toBeVisible();
  rmSync(join(app.folder, 'hang'));
  await window.button('Reduce now').click();
  await expect(page.getByRole('table', { name: 'Mass properties' })).toContainText('19.5 kg');

  await window.run();
  await page.getByRole('tab', { name: 'Results' }).click();
  const runs = page.getByRole('list', { name: 'Runs' }).getByRole('listitem');
  await expect(runs).toHaveText([/Run 3/, /Run 2\s*cancelled/, /Run 1\s*failed/]);
});
