import { defineConfig } from '@playwright/test';
import { chromiumOnPath } from './test/e2e/support-browser';

export default defineConfig({
  testDir: process.env.LIMBER_APP ? 'test/package' : 'test/e2e',
  testMatch: '**/*.spec.ts',
  globalSetup: './test/e2e/support-browser.ts',
  // A folder for each process, so that two runs at once do not clear each other's.
  outputDir: `test-results/${(process.env.LIMBER_TEST_RUN ??= String(process.pid))}`,
  workers: 2,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: true,
  reporter: 'list',
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: chromiumOnPath(),
      // Only WebGL goes through the emulated graphics card: the page itself is far quicker drawn without it.
      args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-gpu-compositing'],
    },
  },
});
