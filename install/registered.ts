import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRegistryKey } from '../native-host/system/registry.ts';
import { BROWSERS, type Browser } from './browsers.ts';
import { findBrowsers } from './find-browsers.ts';
import type { PlannedFile } from './launcher.ts';
import { type Machine, programFolder } from './machine.ts';
import { type Registration, registrationsOf } from './registration.ts';

export interface Registered {
  browser: Browser;
  /** The program that it would start. Absent where its registration has gone. */
  launcher?: string;
}

/** Several browsers look in one place, so the names of those that were asked for are kept. */
export function planBrowserNote(browsers: Browser[], machine: Machine): PlannedFile {
  const names = new Set([...notedNames(machine), ...browsers.map(({ name }) => name)]);
  return { path: notePath(machine), content: [...names].join('\n') };
}

/** The browsers that the host is or was registered for, as each would find it now. */
export function findRegistered(machine: Machine): Registered[] {
  const noted = BROWSERS.filter(({ name }) => notedNames(machine).includes(name));
  const all = BROWSERS.flatMap((browser) => registrationsOf(browser, machine));
  const placeOf = ({ registryKey, path }: Registration): string => registryKey ?? path;
  const working = new Map<Browser, string>();
  for (const place of new Set(all.map(placeOf))) {
    const sharing = all.filter((each) => placeOf(each) === place);
    const launcher = sharing[0] && launcherAt(sharing[0]);
    if (launcher) {
      const browsers = sharing.map(({ browser }) => browser);
      for (const browser of thoseMeant(browsers, [noted, findBrowsers(machine)])) {
        working.set(browser, launcher);
      }
    }
  }
  return BROWSERS.filter((browser) => working.has(browser) || noted.includes(browser)).map(
    (browser) => ({ browser, launcher: working.get(browser) }),
  );
}

/**
 * Of the browsers that share a registration, picks those in the first list of `hints` that has any.
 * Otherwise it picks the first browser, which owns that place.
 */
function thoseMeant(sharing: Browser[], hints: Browser[][]): Browser[] {
  const candidates = hints.map((hint) => sharing.filter((browser) => hint.includes(browser)));
  return candidates.find((browsers) => browsers.length > 0) ?? sharing.slice(0, 1);
}

function launcherAt({ registryKey, path }: Registration): string | undefined {
  const manifest = registryKey ? readRegistryKey(registryKey) : path;
  if (!manifest || !existsSync(manifest)) {
    return undefined;
  }
  try {
    return String(JSON.parse(readFileSync(manifest, 'utf8')).path);
  } catch {
    return `named in ${manifest}`;
  }
}

function notedNames(machine: Machine): string[] {
  const path = notePath(machine);
  return existsSync(path) ? readFileSync(path, 'utf8').split(/\s+/).filter(Boolean) : [];
}

function notePath(machine: Machine): string {
  return join(programFolder(machine), 'browsers');
}
