import { expect, type Page } from '@playwright/test';

/** Steps that the browser and the packaged app must both get through. */
export async function openPendulum(page: Page): Promise<void> {
  await page.getByRole('button', { name: /Flexible pendulum/ }).click();
  await expect(page.getByRole('treeitem', { name: 'Bar', exact: true })).toBeVisible();
}

export async function runAndPlay(page: Page): Promise<void> {
  const [time, view] = [page.getByLabel('Time shown'), page.getByRole('img', { name: /^3D view/ })];
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(time).toHaveValue('1', { timeout: 60_000 });
  const atEnd = await view.screenshot();
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await expect(time).not.toHaveValue('1');
  await expect.poll(async () => (await view.screenshot()).equals(atEnd)).toBe(false);
}
