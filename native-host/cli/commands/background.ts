import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { ownScript } from '../../system/own-build.ts';

/** Starts `rulie watch` with no terminal or window, to go on after this process has ended. */
export async function watchInBackground(): Promise<void> {
  const words = ['watch', '--quiet'];
  const { RULIE_HOME } = process.env;
  const env = { ...process.env, RULIE_HOME: RULIE_HOME && resolve(RULIE_HOME) };
  const options = { cwd: homedir(), env, stdio: 'ignore' } as const;
  if (process.platform !== 'win32') {
    const watcher = spawn(process.execPath, [ownScript(), ...words], {
      ...options,
      detached: true,
    });
    await once(watcher, 'spawn');
    watcher.unref();
    return;
  }
  // Detached, it would have no console, and each helper that it runs would open a window. This way
  // it inherits the shell's hidden one. The paths go by variables, which the shell leaves as they are.
  // Node aborts in a console with no title.
  const shell = spawn(
    `title Rulie& start "Rulie" /b "%RULIE_NODE%" "%RULIE_SCRIPT%" ${words.join(' ')}`,
    {
      ...options,
      env: { ...env, RULIE_NODE: process.execPath, RULIE_SCRIPT: ownScript() },
      shell: true,
      windowsHide: true,
    },
  );
  await once(shell, 'exit');
}
