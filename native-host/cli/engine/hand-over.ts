import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { thisMachine } from '../../../install/machine.ts';
import { installedCommand } from '../../../install/plan.ts';
import { printRemark } from '../output/print.ts';

/** After an upgrade, runs the same command of the new build in this one's place. */
export function handOver(end: () => void): void {
  const command = installedCommand(thisMachine());
  if (!existsSync(command)) {
    printRemark('Rulie was uninstalled, so the watching ends.');
    end();
    return;
  }
  // Windows runs a batch file only through its shell.
  const shell = process.platform === 'win32';
  const successor = spawn(shell ? `"${command}"` : command, process.argv.slice(2), {
    shell,
    stdio: 'inherit',
  });
  process.once('exit', () => successor.kill());
  successor.once('close', (code) => {
    process.exitCode = code ?? 1;
    end();
  });
}
