import { test } from './support';
import { openPendulum, runAndPlay } from './support-flow';

test('a shipped example with an FE part opens, runs and plays', async ({ app, page }) => {
  await app.start();
  await openPendulum(page);
  await runAndPlay(page);
});
