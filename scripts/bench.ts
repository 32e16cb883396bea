import { spawnSync } from 'node:child_process';
import { provideCondaPackages } from './conda-packages.ts';
import { type Need, provideSystemPackages, TEST_NEEDS } from './system-packages.ts';
import { runVitest } from './tools.ts';

const PEER_NEEDS: Need[] = [
  { signs: ['imapfilter'], debian: 'imapfilter' },
  { signs: ['mailnag'], debian: 'mailnag' },
  { signs: ['secret-tool'], debian: 'libsecret-tools' },
];

provideSystemPackages([...TEST_NEEDS, ...PEER_NEEDS]);
// The archive carries Node 22, so that is measured too where it can be had.
if (!spawnSync('micromamba', ['--version']).error) {
  provideCondaPackages(['linux-node']);
}
await import('./build.ts');
runVitest('tests/benchmarks/vitest.config.ts');
