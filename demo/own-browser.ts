import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import puppeteer, { type LaunchOptions, type Page, type Browser as Running } from 'puppeteer-core';
import { hostLauncher } from '../install/launcher.ts';
import { thisMachine } from '../install/machine.ts';
import { hostManifest } from '../manifests/host-manifest.ts';
import { CHROME_PAGE_URL, type Family, FIREFOX_ID } from '../manifests/identity.ts';
import { HOST_NAME } from '../native-host/api/protocol.ts';
import { PAGE_PATH } from '../native-host/api/routes.ts';

/** Firefox would otherwise make up the extension's address anew in each profile. */
const FIREFOX_UUID = '6b1f0c52-7a53-4d0e-9c57-1d2f6f1e8a40';

const PATIENCE_MS = 90_000;

export const PAGE_URLS: Record<Family, string> = {
  chrome: CHROME_PAGE_URL,
  firefox: `moz-extension://${FIREFOX_UUID}/${PAGE_PATH}`,
};

/** A browser whose home folder is not the user's, so that it finds nothing of theirs. */
export interface OwnBrowser {
  family: Family;
  program: string;
  home: string;
  /** The folder that holds the builds. */
  dist: string;
  env: NodeJS.ProcessEnv;
  /** More arguments for a browser of Chromium's family. */
  flags?: string[];
}

/** Makes the built host known to that browser alone. It inherits the browser's environment. */
export function registerHost({ family, home, dist }: OwnBrowser): void {
  const launch = { node: process.execPath, script: join(dist, 'host/rulie.js'), env: {} };
  const launcher = hostLauncher(home, launch, thisMachine());
  const manifest = join(hostsFolder(family, home), `${HOST_NAME}.json`);
  mkdirSync(dirname(manifest), { recursive: true });
  writeFileSync(launcher.path, launcher.content, { mode: 0o755 });
  writeFileSync(manifest, JSON.stringify(hostManifest(family, launcher.path)));
}

/** Branded Chrome ignores --load-extension, so the extension is loaded over the debugging pipe. */
export async function launchWithRulie(own: OwnBrowser): Promise<Running> {
  const { family, program, home, dist, env } = own;
  mkdirSync(profileFolder(family, home), { recursive: true });
  const running = await puppeteer.launch({
    ...optionsOf(own),
    executablePath: program,
    userDataDir: profileFolder(family, home),
    headless: false,
    defaultViewport: null,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
    timeout: PATIENCE_MS,
    env: {
      // The display's key stays where it is when the home folder changes.
      XAUTHORITY: join(homedir(), '.Xauthority'),
      ...env,
      HOME: home,
      XDG_CONFIG_HOME: join(home, '.config'),
      XDG_CACHE_HOME: join(home, '.cache'),
      XDG_DATA_HOME: join(home, '.local/share'),
    },
  });
  try {
    await running.installExtension(join(dist, family));
  } catch (error) {
    await running.close();
    throw error;
  }
  return running;
}

/** Firefox never reports that an extension's page has loaded, so its content is waited for. */
export async function showPage(page: Page, url: string): Promise<void> {
  page.goto(url, { timeout: 0 }).catch(() => {});
  const deadline = performance.now() + PATIENCE_MS;
  // A look that falls into the change of pages fails in Firefox, and is simply taken again.
  while (!(await page.evaluate("!!document.querySelector('main h1')").catch(() => false))) {
    if (page.isClosed() || performance.now() > deadline) {
      throw new Error(`The browser did not show ${url}.`);
    }
    await delay(25);
  }
}

/** Chromium does not start as root with its sandbox on. */
export function sandboxFlags(): string[] {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}

function optionsOf({ family, flags = [] }: OwnBrowser): LaunchOptions {
  if (family === 'firefox') {
    return {
      browser: 'firefox',
      args: ['--remote-allow-system-access', '--no-remote'],
      extraPrefsFirefox: {
        'extensions.webextensions.uuids': JSON.stringify({ [FIREFOX_ID]: FIREFOX_UUID }),
      },
    };
  }
  return {
    pipe: true,
    enableExtensions: true,
    args: [
      ...sandboxFlags(),
      ...flags,
      '--disable-component-update',
      '--disable-quic',
      '--window-size=1100,860',
    ],
  };
}

function profileFolder(family: Family, home: string): string {
  return join(home, family === 'chrome' ? '.config/chromium' : 'firefox-profile');
}

function hostsFolder(family: Family, home: string): string {
  if (family === 'chrome') {
    return join(profileFolder(family, home), 'NativeMessagingHosts');
  }
  return process.platform === 'darwin'
    ? join(home, 'Library/Application Support/Mozilla/NativeMessagingHosts')
    : join(home, '.mozilla/native-messaging-hosts');
}
