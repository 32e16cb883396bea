import { defineConfig } from 'vitest/config';

/** The test runner lends its rigs and clean-up. Nothing here fails for being slow. */
export default defineConfig({
  test: {
    include: ['tests/benchmarks/*.measure.ts'],
    globalSetup: 'tests/support/global-setup.ts',
    reporters: ['minimal'],
    fileParallelism: false,
    disableConsoleIntercept: true,
    testTimeout: 30 * 60_000,
    hookTimeout: 2 * 60_000,
  },
});
