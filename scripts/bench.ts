import { type Need, provideSystemPackages, TEST_NEEDS } from './system-packages.ts';
import { runTool } from './tools.ts';

const PEER_NEEDS: Need[] = [
  { signs: ['mailnag'], debian: 'mailnag' },
  { signs: ['secret-tool'], debian: 'libsecret-tools' },
];

provideSystemPackages([...TEST_NEEDS, ...PEER_NEEDS]);
await import('./build.ts');
runTool(
  'vitest',
  'vitest',
  'run',
  '--config',
  'tests/benchmarks/vitest.config.ts',
  ...process.argv.slice(2),
);
