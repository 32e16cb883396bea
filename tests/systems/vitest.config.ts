import { defineConfig } from 'vitest/config';
import everyday from '../../vitest.config.ts';

export default defineConfig({
  test: { ...everyday.test, include: ['tests/systems/*.test.ts'], exclude: [], maxWorkers: 4 },
});
