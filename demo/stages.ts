import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { BROWSERS, type Browser } from '../install/browsers.ts';
import { findProgram } from '../install/find-browsers.ts';
import { launchWithRulie, PAGE_URLS, registerHost, showPage } from './own-browser.ts';

const DIST = resolve('dist');
const RULIE = join(DIST, 'host/rulie.js');
const HOST_STARTS_WITHIN_MS = 30_000;

/** Where the demo's notifications show. */
export interface Stage {
  ended: Promise<unknown>;
  close(): Promise<unknown>;
}

/** Runs a command of the built Rulie, and gives what it printed. */
export async function runRulie(args: string[], input = ''): Promise<string> {
  const running = promisify(execFile)(process.execPath, [RULIE, ...args]);
  running.child.stdin?.end(input);
  return (await running).stdout;
}

/** The first browser that starts and reaches the host, or else the terminal. */
export async function openStage(folder: string, wanted: string | undefined): Promise<Stage> {
  const browsers = BROWSERS.filter(({ name }) => canShowBrowser() && name === (wanted ?? name));
  for (const browser of browsers.filter((each) => findProgram(each))) {
    try {
      return await openBrowser(browser, join(folder, browser.name));
    } catch (error) {
      const [cause] = (error as Error).message.split('\n');
      console.log(`${browser.title} cannot run the demo: ${cause}`);
    }
  }
  return openTerminal();
}

/** On Windows a host is found through the registry, which all of the user's profiles share. */
function canShowBrowser(): boolean {
  const { platform, env } = process;
  return platform === 'darwin' || (platform !== 'win32' && !!(env.DISPLAY || env.WAYLAND_DISPLAY));
}

async function openBrowser(browser: Browser, home: string): Promise<Stage> {
  const { family, title } = browser;
  const own = { family, program: findProgram(browser) ?? '', home, dist: DIST, env: process.env };
  registerHost(own);
  const running = await launchWithRulie(own);
  const ended = new Promise((end) => running.process()?.once('exit', end));
  try {
    const [page = await running.newPage()] = await running.pages();
    await showPage(page, `${PAGE_URLS[family]}#/proposal`);
    await waitForPresenter();
  } catch (error) {
    await running.close();
    throw error;
  }
  console.log(`Rulie is open in ${title}, in a profile of its own. Click a notification.`);
  console.log(
    'The page shows last week with and without the rules, and offers VIPs, as the first run does.',
  );
  console.log(
    'Activity says why each mail did or did not interrupt, and one click there corrects that.',
  );
  console.log('Its page "Your week" sets what Rulie told you beside what you answered.');
  return { ended, close: () => running.close() };
}

async function waitForPresenter(): Promise<void> {
  const deadline = performance.now() + HOST_STARTS_WITHIN_MS;
  while (JSON.parse(await runRulie(['status', '--json'])).presenters.length === 0) {
    if (performance.now() > deadline) {
      throw new Error('it did not start the host, as Snap and Flatpak browsers do not.');
    }
    await delay(200);
  }
}

async function openTerminal(): Promise<Stage> {
  console.log('The demo runs here in the terminal: a line with a time is a notification.');
  console.log(`\n${await runRulie(['rules', 'list'])}`);
  const watcher = spawn(process.execPath, [RULIE, 'watch', '--no-desktop'], { stdio: 'inherit' });
  const ended = once(watcher, 'exit');
  return {
    ended,
    close() {
      watcher.kill();
      return ended;
    },
  };
}
