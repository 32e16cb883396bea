import { spawnSync } from 'node:child_process';
import { provideCondaPackages } from './conda-packages.ts';
import { provideMailServers } from './mail-servers.ts';
import { type Need, provideSystemPackages, TEST_NEEDS } from './system-packages.ts';
import { runVitest } from './tools.ts';
import { provideWindowsParts } from './windows-parts.ts';

const NEEDS: Need[] = [
  ...TEST_NEEDS,
  { signs: ['unshare'], debian: 'util-linux' },
  { signs: ['mount'], debian: 'mount' },
  { signs: ['tinyproxy'], debian: 'tinyproxy-bin' },
  { signs: ['microsocks'], debian: 'microsocks' },
  { signs: ['/usr/share/doc/libnss-wrapper'], debian: 'libnss-wrapper' },
  { signs: ['wine'], debian: 'wine' },
  { signs: ['/usr/lib/wine/wine64'], debian: 'wine64' },
  { signs: ['unzip'], debian: 'unzip' },
  { signs: ['ld'], debian: 'binutils' },
];

requireSuccess(['apt-get', '--version'], "These tests run Debian's servers, and need its apt-get.");
provideSystemPackages(NEEDS);
requireSuccess(
  ['unshare', '--map-root-user', '--mount', '--pid', '--fork', 'true'],
  'These tests run their servers in user namespaces, which this system or container forbids.',
);
provideMailServers();
provideCondaPackages();
provideWindowsParts();
await import('./build.ts');
runVitest('tests/systems/vitest.config.ts');

function requireSuccess([program = '', ...args]: string[], message: string): void {
  if (spawnSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] }).status !== 0) {
    console.error(message);
    process.exit(1);
  }
}
