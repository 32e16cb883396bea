import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What the system tests take from conda-forge, as Debian does not have it. */
const PACKAGES = {
  // Wine 8 cannot run Node 24.
  'windows-node': ['--platform', 'win-64', '--no-deps', 'nodejs=22.22.2'],
  'linux-node': ['nodejs=22.22.2'],
  actionlint: ['shellcheck', 'actionlint=1.7'],
  ntfy: ['ntfy=2.21'],
};

type Name = keyof typeof PACKAGES;

export function condaFolder(name: Name): string {
  return fileURLToPath(new URL(`../node_modules/.cache/conda/${name}`, import.meta.url));
}

export function provideCondaPackages(names = Object.keys(PACKAGES) as Name[]): void {
  for (const name of names) {
    const folder = condaFolder(name);
    const stamp = join(folder, `.has-${PACKAGES[name].at(-1)}`);
    if (!existsSync(stamp)) {
      console.log(`Fetching from conda-forge: ${name}`);
      rmSync(folder, { recursive: true, force: true });
      const create = ['create', '--quiet', '--yes', '--channel', 'conda-forge', '--prefix', folder];
      const { status, error } = spawnSync('micromamba', [...create, ...PACKAGES[name]], {
        stdio: 'inherit',
      });
      if (status !== 0) {
        console.error(
          error
            ? 'These tests need micromamba. Install it first.'
            : `${name} could not be fetched.`,
        );
        process.exit(1);
      }
      writeFileSync(stamp, '');
    }
  }
}
