import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { RulieError } from '../native-host/base/errors.ts';
import type { PlannedFile } from './launcher.ts';
import type { Plan, Removal } from './plan.ts';

export function carryOut({ files, commands }: Plan): void {
  files.forEach(writeFile);
  for (const command of commands) {
    if (!succeeds(command)) {
      const remedy = 'Run it yourself to see why, then try again.';
      throw new RulieError('STORAGE_FAILED', `This command failed: ${command.join(' ')}`, {
        remedy,
      });
    }
  }
}

/** Gives the paths that were there. */
export function takeBack({ commands, paths }: Removal): string[] {
  commands.forEach(succeeds);
  const present = [...new Set(paths)].filter((path) => existsSync(path));
  for (const path of present) {
    changing(path, () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }));
  }
  return present;
}

export function succeeds([program = '', ...args]: string[]): boolean {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

/** Words a failure to change the path. */
export function changing(path: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const remedy =
      'Free some disk space, make its folder writable for you, and run the command again.';
    throw new RulieError('STORAGE_FAILED', `${path} cannot be written (${code}).`, { remedy });
  }
}

/** A browser may be starting the launcher at this very moment, and must not find half of it. */
function writeFile({ path, content, isProgram }: PlannedFile): void {
  changing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.new`, content, { mode: isProgram ? 0o755 : 0o644 });
    renameSync(`${path}.new`, path);
  });
}
