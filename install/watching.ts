import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { RulieError } from '../native-host/base/errors.ts';
import {
  planAutostart,
  planAutostartRemoval,
  type Starter,
  WATCH_SUPERVISED,
} from './autostart.ts';
import { carryOut, succeeds, takeBack } from './carry-out.ts';
import { type Machine, thisMachine } from './machine.ts';

/** Not every desktop reports its session to systemd. */
const HAS_SYSTEMD_SESSION = ['systemctl', '--user', 'is-active', 'graphical-session.target'];
const HAS_USER_MANAGER = ['systemctl', '--user', 'show-environment'];
const DESKTOP_SESSIONS = ['/usr/share/xsessions', '/usr/share/wayland-sessions'];

/** Sets up start at login. A service manager also starts the watcher now. */
export function startAutostart({ hasDesktop }: { hasDesktop?: boolean } = {}): Starter {
  const machine = thisMachine();
  const starter = chooseStarter(machine, hasDesktop);
  if (machine.platform === 'linux') {
    // Another starter may have been chosen before.
    stopAutostart();
  }
  carryOut(planAutostart(starter, machine));
  return starter;
}

export function stopAutostart(): string[] {
  return takeBack(planAutostartRemoval(thisMachine(), existsSync));
}

export function isServiceManager(starter: Starter): boolean {
  return starter !== 'xdg' && starter !== 'windows';
}

/** Has systemd run the user's units while they are not logged in. Gives false if that is not allowed. */
export function enableLingering(): boolean {
  return succeeds(['loginctl', 'enable-linger']);
}

/** A login over SSH has no display either, so a desktop that is installed counts too. */
export function seemsToHaveDesktop({ platform, env }: Machine): boolean {
  return (
    platform !== 'linux' ||
    Boolean(env.DISPLAY || env.WAYLAND_DISPLAY) ||
    DESKTOP_SESSIONS.some((folder) => existsSync(folder))
  );
}

function chooseStarter(machine: Machine, hasDesktop: boolean | undefined): Starter {
  if (hasDesktop === false) {
    if (!succeeds(HAS_USER_MANAGER)) {
      throw new RulieError(
        'BAD_REQUEST',
        'With no desktop, Rulie is started by systemd, and none runs for this user.',
        {
          remedy:
            'Log in as this user, or have your service manager run "rulie watch --no-desktop --keep-trying".',
        },
      );
    }
    return 'server';
  }
  if (machine.platform === 'win32' || machine.platform === 'darwin') {
    return machine.platform === 'win32' ? 'windows' : 'launchd';
  }
  if (succeeds(HAS_SYSTEMD_SESSION)) {
    return 'systemd';
  }
  return !(hasDesktop ?? seemsToHaveDesktop(machine)) && succeeds(HAS_USER_MANAGER)
    ? 'server'
    : 'xdg';
}

/** Starts `rulie watch` with no terminal or window, to go on after this process has ended. */
export async function startWatcher(script: string): Promise<void> {
  const { RULIE_HOME } = process.env;
  const env = { ...process.env, RULIE_HOME: RULIE_HOME && resolve(RULIE_HOME) };
  const options = { cwd: homedir(), env, stdio: 'ignore' } as const;
  if (process.platform !== 'win32') {
    const watcher = spawn(process.execPath, [script, ...WATCH_SUPERVISED], {
      ...options,
      detached: true,
    });
    await once(watcher, 'spawn');
    watcher.unref();
    return;
  }
  // Detached, it would have no console, and each helper that it runs would open a window. This way
  // it inherits the shell's hidden one. The paths go by variables, which the shell leaves as they are.
  // Node aborts in a console with no title. A child of that shell also breaks away from the job that
  // Node has put the shell in, and with it from the job that a browser ends along with its host.
  const shell = spawn(
    `title Rulie& start "Rulie" /b "%RULIE_NODE%" "%RULIE_SCRIPT%" ${WATCH_SUPERVISED.join(' ')}`,
    {
      ...options,
      env: { ...env, RULIE_NODE: process.execPath, RULIE_SCRIPT: script },
      shell: true,
      windowsHide: true,
    },
  );
  await once(shell, 'exit');
}
