import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Family } from '../manifests/identity.ts';
import { BROWSERS, type Browser } from './browsers.ts';
import { configFolder, joinOn, type Machine, thisMachine } from './machine.ts';

export function findProgram(browser: Browser, machine = thisMachine()): string | undefined {
  return programPaths(browser, machine).find((path) => existsSync(path));
}

/** The program of any browser of that family. */
export function requireProgram(family: Family): string {
  const ofFamily = BROWSERS.filter((browser) => browser.family === family);
  const program = ofFamily.map((browser) => findProgram(browser)).find(Boolean);
  if (!program) {
    throw new Error(`Install one of: ${ofFamily.map(({ title }) => title).join(', ')}.`);
  }
  return program;
}

/**
 * Finds the browsers that have a program in a usual place, or a profile. A profile reveals a
 * browser that is installed elsewhere.
 */
export function findBrowsers(machine = thisMachine()): Browser[] {
  // Newer Firefox may keep its profiles in the config folder, but looks for hosts where it always has.
  const profileFolders = (browser: Browser): string[] => [
    ...userFolders(browser, machine).slice(0, 1),
    joinOn(machine, configFolder(machine), browser.linux.folder.replace(/^\./, '')),
  ];
  const hasProfile = (browser: Browser): boolean =>
    machine.platform !== 'win32' && profileFolders(browser).some((path) => existsSync(path));
  return BROWSERS.filter((browser) => findProgram(browser, machine) || hasProfile(browser));
}

/** Starts the browser of that name. Gives false when it is not installed. */
export function startBrowser(name: string): boolean {
  const browser = BROWSERS.find((each) => each.name === name);
  const program = browser && findProgram(browser);
  if (program) {
    const started = spawn(program, { detached: true, stdio: 'ignore' });
    started.on('error', () => {});
    started.unref();
  }
  return program !== undefined;
}

/** The folders under which a browser on Linux or macOS looks for this user's hosts. */
export function userFolders({ linux, macos }: Browser, machine: Machine): string[] {
  if (machine.platform === 'darwin') {
    return macos.folders.map((folder) =>
      joinOn(machine, machine.home, 'Library/Application Support', folder),
    );
  }
  const base = linux.folder.startsWith('.') ? machine.home : configFolder(machine);
  return [joinOn(machine, base, linux.folder)];
}

function programPaths({ linux, macos, windows }: Browser, machine: Machine): string[] {
  const { platform, home, env } = machine;
  if (platform === 'darwin') {
    return ['/', home].map((base) => joinOn(machine, base, 'Applications', macos.app));
  }
  if (platform === 'win32') {
    const bases = [env.ProgramFiles, env['ProgramFiles(x86)'], env.LOCALAPPDATA];
    return bases.flatMap((base) => (base ? joinOn(machine, base, windows.program) : []));
  }
  const folders = (env.PATH ?? '').split(':').filter(Boolean);
  return linux.commands.flatMap((command) =>
    folders.map((folder) => joinOn(machine, folder, command)),
  );
}
