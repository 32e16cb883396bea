import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { ownScript } from '../../system/own-build.ts';
import { withApi } from '../engine/engine-access.ts';

const STARTS_WITHIN = 60 * SECOND;
const RETRY_MS = 250;

/** Starts `rulie watch` with no terminal or window, to go on after this process has ended. */
export async function watchInBackground(): Promise<void> {
  await startWatcher();
  // The watcher has nowhere to complain. A fault that holds it up, such as a damaged database, is met here too.
  const deadline = performance.now() + STARTS_WITHIN;
  do {
    await delay(RETRY_MS);
    const { presenters } = await withApi((call) => call('status', {}));
    if (presenters.includes('desktop')) {
      return;
    }
  } while (performance.now() < deadline);
  throw new RulieError('HOST_UNAVAILABLE', 'Rulie has not come up in the background.', {
    remedy: 'Run "rulie watch" to see why.',
  });
}

async function startWatcher(): Promise<void> {
  const words = ['watch', '--quiet', '--keep-trying'];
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
