import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { hostManifest } from '../manifests/host-manifest.ts';
import { RulieError } from '../native-host/api/errors.ts';
import { BROWSERS, type Browser } from './browsers.ts';
import { findBrowsers } from './find-browsers.ts';
import { shakeHands } from './handshake.ts';
import { hostLauncher } from './launcher.ts';
import { programFolder, thisMachine } from './machine.ts';
import { type Registration, registrationsOf } from './registration.ts';

const BROWSER_NAMES = BROWSERS.map(({ name }) => name).join(', ');

/** Registers the host for the browsers named, or else those found, and proves that it starts. */
export async function install(
  names: string[] | undefined,
): Promise<{ browsers: Browser[]; registrations: Registration[] }> {
  const machine = thisMachine();
  const browsers = names ? [...new Set(names.map(requireBrowser))] : requireSomeBrowser();
  const { RULIE_HOME } = process.env;
  const env: Record<string, string> = RULIE_HOME ? { RULIE_HOME: resolve(RULIE_HOME) } : {};
  const launcher = hostLauncher(
    programFolder(machine),
    { node: process.execPath, script: ownScript(), env },
    machine,
  );
  writeFile(launcher.path, launcher.content, 0o755);
  await shakeHands(launcher.path);

  const registrations = browsers.flatMap((browser) => registrationsOf(browser, machine));
  for (const { browser, path, registryKey } of registrations) {
    writeFile(
      path,
      `${JSON.stringify(hostManifest(browser.family, launcher.path), null, 2)}\n`,
      0o644,
    );
    if (registryKey) {
      execFileSync('reg', ['add', registryKey, '/ve', '/t', 'REG_SZ', '/d', path, '/f'], {
        stdio: 'ignore',
      });
    }
  }
  return { browsers, registrations };
}

/** Gives the paths removed. */
export function uninstall(): string[] {
  const registrations = allRegistrations();
  for (const { registryKey } of registrations) {
    if (registryKey) {
      spawnSync('reg', ['delete', registryKey, '/f']);
    }
  }
  const paths = [...registrations.map(({ path }) => path), programFolder(thisMachine())];
  const present = [...new Set(paths)].filter((path) => existsSync(path));
  for (const path of present) {
    rmSync(path, { recursive: true, force: true });
  }
  return present;
}

/** The manifests in place, each with the program that it names. */
export function findRegistrations(): (Registration & { launcher: string })[] {
  return allRegistrations()
    .filter(({ path }) => existsSync(path))
    .map((registration) => ({ ...registration, launcher: launcherNamedIn(registration.path) }));
}

export function loadingSteps(browsers: Browser[]): string[] {
  const builds = dirname(dirname(ownScript()));
  const steps = browsers.flatMap(({ title, family, extensionsPage }) =>
    family === 'chrome'
      ? [
          `  ${title}: open ${extensionsPage}, switch on Developer mode, choose "Load unpacked" and pick`,
          `    ${join(builds, 'chrome')}`,
        ]
      : [
          `  ${title}: open ${extensionsPage}, choose "Load Temporary Add-on" and pick`,
          `    ${join(builds, 'firefox', 'manifest.json')}`,
        ],
  );
  return ['Now load the extension:', ...steps];
}

function ownScript(): string {
  return realpathSync(process.argv[1] ?? '');
}

function allRegistrations(): Registration[] {
  return BROWSERS.flatMap((browser) => registrationsOf(browser, thisMachine()));
}

function launcherNamedIn(manifestPath: string): string {
  try {
    return String(JSON.parse(readFileSync(manifestPath, 'utf8')).path);
  } catch {
    return `named in ${manifestPath}`;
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

function requireSomeBrowser(): Browser[] {
  const found = findBrowsers();
  if (found.length === 0) {
    const remedy = `Name one with --browser (${BROWSER_NAMES}). "rulie watch" needs none.`;
    throw new RulieError('NOT_FOUND', 'No browser was found.', { remedy });
  }
  return found;
}

function writeFile(path: string, content: string, mode: number): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const remedy = 'Make its folder writable for you, and run the command again.';
    throw new RulieError('STORAGE_FAILED', `${path} cannot be written (${code}).`, { remedy });
  }
}
