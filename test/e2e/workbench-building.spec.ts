import { expect, test } from './support';
import { Workbench } from './support-workbench';

// A small 3D view is quicker to draw without a graphics card.
test.use({ viewport: { width: 1100, height: 640 } });

test('a slider-crank with a flexible rod is built by clicks, and its pin force is the closed form', async ({
  app,
  page,
}) => {
  const window = new Workbench(page);
  await app.start();
  await window.button('New project').click();
  for (const shape of ['Crank', 'Link', 'Block']) {
    await window.tool('Part');
    await window.tile(shape);
    await window.finish('Add part');
  }
  for (const [kind, from, to] of [
    ['Revolute', 'Crank: start eye', 'Ground'],
    ['Revolute', 'Link: start eye', 'Crank: end eye'],
    ['Revolute', 'Link: end eye', 'Block: centre'],
    ['Slider', 'Block: centre', 'Ground'],
  ]) {
    await window.tool('Joint');
    await window.tile(kind);
    await window.choose('Join', from);
    await window.choose('To', to);
    await window.finish('Add joint');
  }

  await window.tool('Motor');
  await window.finish('Add motor');
  await window.run();
  await page.keyboard.press('Space');
  await expect(page.getByLabel('Time shown')).not.toHaveValue('1');
  await page.keyboard.press('Space');
  await window.tree.getByRole('treeitem', { name: 'Link – Block' }).click();
  await window.button('Plot', window.properties).click();
  await window.menu('Force', 'Force x');

  // The pin alone accelerates the block along its guide.
  const [crank, rod, speed, mass] = [0.1, 0.3, 10, 7850 * 0.06 * 0.04 * 0.03];
  const position = (t) => crank * Math.cos(speed * t) + Math.sqrt(rod ** 2 - (crank * Math.sin(speed * t)) ** 2);
  const acceleration = (t, h = 1e-4) => (position(t + h) - 2 * position(t) + position(t - h)) / h ** 2;
  const peak = mass * crank * speed ** 2 * (1 + crank / rod);
  for (const time of [0.4, 0.628, 0.8]) {
    await page.getByLabel('Time shown').fill(String(time));
    await page.getByLabel('Time shown').press('Enter');
    await expect(async () => {
      const legend = await page.getByRole('list', { name: 'Curves' }).innerText();
      const onTheRod = Number(/(-?[\d.]+) N/.exec(legend)?.[1]);
      expect(Math.abs(onTheRod + mass * acceleration(time))).toBeLessThan(0.01 * peak);
    }).toPass({ timeout: 10_000 });
  }
});
