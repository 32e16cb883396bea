import { defineConfig } from 'vitest/config';

/** The test runner lends its rigs and clean-up to the recording of a release. */
export default defineConfig({
  test: {
    include: ['tests/releases/*.record.ts'],
    globalSetup: 'tests/support/global-setup.ts',
    testTimeout: 4 * 60_000,
  },
});
