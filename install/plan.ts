import { hostManifest } from '../manifests/host-manifest.ts';
import type { Browser } from './browsers.ts';
import { hostLauncher, type Launch, launcher, type PlannedFile } from './launcher.ts';
import { joinOn, type Machine, programFolder } from './machine.ts';
import { registrationsOf } from './registration.ts';

/** What to do to a machine, worked out without touching it, so that any system's can be tested. */
export interface Plan {
  files: PlannedFile[];
  commands: string[][];
}

/** What takes a plan back. Its commands may fail, since what they undo may not be there. */
export interface Removal {
  commands: string[][];
  paths: string[];
}

/** The `rulie` command of the installation, which start at login runs too. */
export function installedCommand(machine: Machine): string {
  return joinOn(
    machine,
    programFolder(machine),
    machine.platform === 'win32' ? 'rulie.cmd' : 'rulie',
  );
}

/** Where a user's own commands go. Both folders are usually on the PATH. */
export function commandOnPath(machine: Machine): string {
  const { platform, env, home } = machine;
  return platform === 'win32'
    ? joinOn(
        machine,
        env.LOCALAPPDATA || joinOn(machine, home, 'AppData/Local'),
        'Microsoft/WindowsApps/rulie.cmd',
      )
    : joinOn(machine, home, '.local/bin/rulie');
}

export function planLaunchers(
  launch: Launch,
  machine: Machine,
): Record<'host' | 'own' | 'onPath', PlannedFile> {
  return {
    host: hostLauncher(programFolder(machine), launch, machine),
    own: launcher(installedCommand(machine), launch, machine),
    onPath: launcher(commandOnPath(machine), launch, machine),
  };
}

export function planRegistration(browsers: Browser[], hostPath: string, machine: Machine): Plan {
  const registrations = browsers.flatMap((browser) => registrationsOf(browser, machine));
  return {
    files: registrations.map(({ browser, path }) => ({
      path,
      content: `${JSON.stringify(hostManifest(browser.family, hostPath), null, 2)}\n`,
    })),
    commands: registrations.flatMap(({ registryKey, path }) =>
      registryKey ? [['reg', 'add', registryKey, '/ve', '/t', 'REG_SZ', '/d', path, '/f']] : [],
    ),
  };
}

export function planUnregistration(browsers: Browser[], machine: Machine): Removal {
  const registrations = browsers.flatMap((browser) => registrationsOf(browser, machine));
  return {
    commands: registrations.flatMap(({ registryKey }) =>
      registryKey ? [['reg', 'delete', registryKey, '/f']] : [],
    ),
    paths: registrations.map(({ path }) => path),
  };
}
