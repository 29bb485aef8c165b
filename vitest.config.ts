import { defineConfig } from 'vitest/config';

const LARGE = 'test/large/*.test.ts';

// The large tests take minutes, so only `--mode large` runs them.
export default defineConfig(({ mode }) => ({
  test:
    mode === 'large'
      ? { include: [LARGE], testTimeout: 900_000, hookTimeout: 900_000 }
      : { include: ['test/**/*.test.ts'], exclude: [LARGE], testTimeout: 120_000, isolate: false, maxWorkers: '100%' },
}));
