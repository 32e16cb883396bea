import { configDefaults, defineConfig } from 'vitest/config';

const MINUTE = 60_000;

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: [...configDefaults.exclude, 'tests/systems/**'],
    globalSetup: 'tests/support/global-setup.ts',
    reporters: ['default', './tests/support/count-reporter.ts'],
    // Most tests wait on a server or a browser, and leave the processor to others meanwhile.
    maxWorkers: 6,
    // These only end a test that hangs. No test asserts a speed.
    testTimeout: 4 * MINUTE,
    hookTimeout: 2 * MINUTE,
  },
});
