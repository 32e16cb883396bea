import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Page } from 'puppeteer-core';
import { drawStorePictures, STORE_PICTURES, STORE_SCREENSHOT } from './store-pictures.ts';
import './build.ts';
import { launchWithRulie, PAGE_URLS, registerHost, showPage } from '../demo/own-browser.ts';
import { SAMPLE_MAIL } from '../demo/sample-mail.ts';
import { prepareDemo } from '../demo/set-up.ts';
import { requireProgram } from '../install/find-browsers.ts';

const home = mkdtempSync(join(tmpdir(), 'rulie-pictures-'));
const display = spawn('Xvfb', [
  '-displayfd',
  '1',
  '-screen',
  '0',
  '1400x1000x24',
  '-nolisten',
  'tcp',
]);
const [number] = await once(display.stdout, 'data');
const mailbox = await prepareDemo(home);
const env = {
  ...process.env,
  DISPLAY: `:${String(number).trim()}`,
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
};
const own = {
  family: 'chrome',
  program: requireProgram('chrome'),
  home,
  dist: resolve('dist'),
  env,
} as const;
registerHost(own);
const browser = await launchWithRulie(own);

try {
  const popup = await openPage(PAGE_URLS.chrome.replace('options', 'popup'), 400, 580);
  for (const mail of SAMPLE_MAIL.slice(0, 4)) {
    mailbox.deliver(mail);
  }
  await take(
    popup,
    'popup',
    '.thread:has(.row-gist:not(:empty)) + .thread .row-gist:not(:empty)',
    '.batch',
  );

  const page = await openPage(`${PAGE_URLS.chrome}#/rules`, 1130, 790);
  await page.locator('::-p-text(Work)').click();
  await page.waitForSelector('.matches');
  await page.waitForSelector('progress', { hidden: true });
  await take(page, 'editor', '.matches');

  await page.setViewport({ ...STORE_SCREENSHOT, deviceScaleFactor: 1 });
  await page.screenshot({ path: `${STORE_PICTURES}/screenshot-2-editor.png` });
  await showPage(page, `${PAGE_URLS.chrome}#/rules`);
  await page.waitForSelector('::-p-text(interruptions)');
  await page.screenshot({ path: `${STORE_PICTURES}/screenshot-3-rules.png` });
  await drawStorePictures(await browser.newPage());
} finally {
  await browser.close();
  display.kill();
  rmSync(home, { recursive: true, force: true, maxRetries: 10 });
}
process.exit();

async function openPage(url: string, width: number, height: number): Promise<Page> {
  const page = await browser.newPage();
  await page.setViewport({ width, height, deviceScaleFactor: 2 });
  await showPage(page, url);
  return page;
}

async function take(page: Page, name: string, ...awaited: string[]): Promise<void> {
  for (const selector of awaited) {
    await page.waitForSelector(selector, { timeout: 90_000 });
  }
  // The display's pointer rests somewhere on the page, and would highlight what is under it.
  await page.addStyleTag({ content: '* { pointer-events: none; scrollbar-width: none }' });
  await page.mouse.move(0, 0);
  await page.screenshot({ path: `docs/pictures/${name}.png` });
  console.log(`Took docs/pictures/${name}.png`);
}
