import { existsSync, readFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { RulieError } from '../native-host/base/errors.ts';
import { BROWSERS, type Browser } from './browsers.ts';
import { carryOut, takeBack } from './carry-out.ts';
import { findBrowsers } from './find-browsers.ts';
import { type PlannedFile, SIGNATURE } from './launcher.ts';
import { type Machine, programFolder, thisMachine } from './machine.ts';
import {
  commandOnPath,
  installedCommand,
  planLaunchers,
  planRegistration,
  planUnregistration,
} from './plan.ts';
import type { ProgramCopy } from './program-copy.ts';
import { planBrowserNote } from './registered.ts';
import { type Registration, registrationsOf } from './registration.ts';
import { snapExtensionFolder } from './sandboxed.ts';
import { planToastRemoval } from './toast-removal.ts';
import { stopAutostart } from './watching.ts';

const BROWSER_NAMES = BROWSERS.map(({ name }) => name).join(', ');

/** Makes `copy` the one that starts, or on a failure changes nothing. `host` is the host's launcher. */
export function switchTo({ node, script, extensionFiles }: ProgramCopy): {
  host: string;
  switchBack: () => void;
} {
  const machine = thisMachine();
  const { RULIE_HOME } = process.env;
  const env: Record<string, string> = RULIE_HOME ? { RULIE_HOME: resolve(RULIE_HOME) } : {};
  const { host, own, onPath } = planLaunchers({ node, script, env }, machine);
  const note = { path: dataFolderNote(machine), content: env.RULIE_HOME ?? '' };
  const commands = isAnotherProgram(onPath.path) ? [own] : [own, onPath];
  const switchBack = carryOut({
    files: [...extensionFiles, ...copiesForSnap(extensionFiles, machine), note, ...commands, host],
    commands: [],
  });
  return { host: host.path, switchBack };
}

export function register(browsers: Browser[], hostPath: string): Registration[] {
  const machine = thisMachine();
  const { files, commands } = planRegistration(browsers, hostPath, machine);
  carryOut({ files: [...files, planBrowserNote(browsers, machine)], commands });
  return browsers.flatMap((browser) => registrationsOf(browser, machine));
}

/** Removes all by which a browser, a login or a watcher could start Rulie again. Gives the paths. */
export function unregister(): string[] {
  const machine = thisMachine();
  return [
    ...stopAutostart(),
    ...takeBack(planUnregistration(BROWSERS, machine)),
    ...takeBack({ commands: [], paths: [installedCommand(machine)] }),
  ];
}

/**
 * Removes the installed program and gives the removed paths. Call it last: if that program is the
 * one running, it can load no more code afterwards.
 */
export function removeProgram(): string[] {
  const machine = thisMachine();
  const command = commandOnPath(machine);
  const folders = [snapExtensionFolder(machine) ?? [], programFolder(machine)].flat();
  const paths = [...(isAnotherProgram(command) ? [] : [command]), ...folders];
  return [...takeBack(planToastRemoval(machine)), ...takeBack({ commands: [], paths })];
}

/** Unless RULIE_HOME is set, this process goes on with the one that Rulie was installed with. */
export function keepInstalledDataFolder(): void {
  const note = dataFolderNote(thisMachine());
  process.env.RULIE_HOME ??= existsSync(note) ? readFileSync(note, 'utf8') : '';
}

/** False for a Rulie that runs from elsewhere on a data folder of its own, as the demo does. */
export function isInstalledForThisData(): boolean {
  const note = dataFolderNote(thisMachine());
  const { RULIE_HOME } = process.env;
  return existsSync(note) && readFileSync(note, 'utf8') === (RULIE_HOME ? resolve(RULIE_HOME) : '');
}

/** The browsers named, or else those found. */
export function chooseBrowsers(names: string[] | undefined): Browser[] {
  const browsers = names ? [...new Set(names.map(requireBrowser))] : findBrowsers();
  if (browsers.length === 0) {
    const remedy = `Name one with --browser (${BROWSER_NAMES}). "rulie autostart on" needs none.`;
    throw new RulieError('NOT_FOUND', 'No browser that can start the host was found.', { remedy });
  }
  return browsers;
}

function copiesForSnap(extensionFiles: PlannedFile[], machine: Machine): PlannedFile[] {
  const [from, to] = [join(programFolder(machine), 'firefox'), snapExtensionFolder(machine)];
  return extensionFiles.flatMap(({ path, content }) =>
    to && path.startsWith(from + sep) ? { path: join(to, relative(from, path)), content } : [],
  );
}

function dataFolderNote(machine: Machine): string {
  return join(programFolder(machine), 'data-folder');
}

/** npm may have put its own link to Rulie there, which is npm's to remove. */
function isAnotherProgram(path: string): boolean {
  try {
    return !readFileSync(path, 'utf8').slice(0, 100).includes(SIGNATURE);
  } catch {
    return false;
  }
}

function requireBrowser(name: string): Browser {
  const browser = BROWSERS.find((each) => each.name === name.toLowerCase());
  if (!browser) {
    throw new RulieError('BAD_REQUEST', `Rulie knows no browser "${name}".`, {
      remedy: `Choose from ${BROWSER_NAMES}.`,
    });
  }
  return browser;
}
