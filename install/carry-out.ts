import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { RulieError } from '../native-host/base/errors.ts';
import {
  changing,
  removeFile,
  removeProgramFile,
  removeTree,
} from '../native-host/system/files.ts';
import type { PlannedFile } from './launcher.ts';
import type { Plan, Removal } from './plan.ts';

/** Gives a function that puts the files back as they were. */
export function carryOut({ files, commands }: Plan): () => void {
  const undo = writeAllOrNone(files);
  for (const command of commands) {
    if (!succeeds(command)) {
      const remedy = 'Run it yourself to see why, then try again.';
      throw new RulieError('STORAGE_FAILED', `This command failed: ${command.join(' ')}`, {
        remedy,
      });
    }
  }
  return undo;
}

/** Carries out a removal, and gives those of its paths that existed. */
export function takeBack({ commands, paths }: Removal): string[] {
  commands.forEach(succeeds);
  const present = [...new Set(paths)].filter((path) => existsSync(path));
  for (const path of present) {
    changing(path, () => removeTree(path, removeProgramFile));
  }
  return present;
}

export function succeeds([program = '', ...args]: string[]): boolean {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

function writeAllOrNone(files: PlannedFile[]): () => void {
  const undoing: (() => void)[] = [];
  const undoAll = (): void => {
    for (const undo of undoing) {
      try {
        undo();
      } catch {
        // The first failure is the one to report, and the other files are still put back.
      }
    }
  };
  try {
    for (const file of files) {
      changing(file.path, () => {
        const former = existsSync(file.path) ? readFileSync(file.path) : undefined;
        if (!isAsPlanned(file, former)) {
          undoing.unshift(() =>
            former ? writeFile({ ...file, content: former }) : removeFile(file.path),
          );
          writeFile(file);
        }
      });
    }
  } catch (error) {
    undoAll();
    throw error;
  }
  return undoAll;
}

function isAsPlanned({ path, content, isProgram }: PlannedFile, former?: Buffer): boolean {
  const canRun = (): boolean => process.platform === 'win32' || (statSync(path).mode & 0o100) !== 0;
  return former?.equals(Buffer.from(content)) === true && (!isProgram || canRun());
}

/** A browser may be starting the launcher at this very moment, and must not find half of it. */
function writeFile({ path, content, isProgram }: PlannedFile): void {
  const draft = `${path}.new`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, content, { mode: isProgram ? 0o755 : 0o644 });
  try {
    renameSync(draft, path);
  } catch {
    // Windows cannot replace a file that is open, so the old one is removed first.
    removeProgramFile(path);
    renameSync(draft, path);
  }
}
