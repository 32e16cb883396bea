import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';

/** The facts that decide where things go. Tests describe other systems with it. */
export interface Machine {
  platform: NodeJS.Platform;
  home: string;
  env: NodeJS.ProcessEnv;
}

export function thisMachine(): Machine {
  return { platform: process.platform, home: homedir(), env: process.env };
}

export function joinOn({ platform }: Machine, ...parts: string[]): string {
  return (platform === 'win32' ? win32 : posix).join(...parts);
}

export function configFolder(machine: Machine): string {
  return machine.env.XDG_CONFIG_HOME || joinOn(machine, machine.home, '.config');
}

/** Where the installation goes: apart from the data, so that removing one cannot harm the other. */
export function programFolder(machine: Machine): string {
  const { platform, home, env } = machine;
  if (platform === 'win32') {
    return joinOn(
      machine,
      env.LOCALAPPDATA || joinOn(machine, home, 'AppData/Local'),
      'Programs/Rulie',
    );
  }
  if (platform === 'darwin') {
    return joinOn(machine, home, 'Library/Application Support/rulie-program');
  }
  return joinOn(
    machine,
    env.XDG_DATA_HOME || joinOn(machine, home, '.local/share'),
    'rulie-program',
  );
}
