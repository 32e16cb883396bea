import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { launchWithRulie, PAGE_URLS, registerHost, showPage } from '../../demo/own-browser.ts';
import { requireProgram } from '../../install/find-browsers.ts';
import { FIREFOX_ID } from '../../manifests/identity.ts';
import { Desktop } from './desktop.ts';
import { Rulie } from './rulie.ts';
import { PROJECT } from './scratch.ts';
import { Tab } from './tab.ts';
import { until } from './until.ts';

export const FAMILIES = ['chrome', 'firefox'];

/** Nothing listens there, and loopback bypasses a proxy: so a browser reaches nothing else. */
const DEAD_PROXY = 'http://127.0.0.1:9';

export async function startDesktop() {
  const desktop = await Desktop.start();
  await desktop.startDisplay();
  const proxies = {
    http_proxy: DEAD_PROXY,
    https_proxy: DEAD_PROXY,
    no_proxy: '127.0.0.1,localhost',
  };
  return Object.assign(desktop, { env: { ...desktop.env, ...proxies } });
}

/** A real browser with the built extension, on a desktop of its own. */
export class Browser {
  static async start(
    family,
    { desktop, rulie, hasHost = true, flags, dist = join(PROJECT, 'dist') } = {},
  ) {
    const browser = new Browser();
    browser.family = family;
    browser.desktop = desktop ?? (await startDesktop());
    browser.rulie = rulie ?? new Rulie(browser.desktop.env);
    const { home, env } = browser.rulie;
    browser.own = { family, program: requireProgram(family), home, dist, env, flags };
    if (hasHost) {
      registerHost(browser.own);
    }
    const hasAccount = rulie && (await rulie.json(['accounts', 'list'])).length > 0;
    browser.running = await launchWithRulie(browser.own);
    onTestFinished(() => browser.close());
    if (hasHost) {
      await browser.untilPresenting();
    }
    if (!hasAccount) {
      browser.welcome = await browser.untilTab('#/welcome');
    }
    return browser;
  }

  untilPresenting() {
    const name = this.family === 'firefox' ? /firefox/ : /chrom/;
    return until(async () => name.test((await this.rulie.json(['status']))[0].presenters));
  }

  async fullPage(route = '/') {
    return this.openTab(`${PAGE_URLS[this.family]}#${route}`);
  }

  /** The popup's page in a tab, which can be driven in both browsers. */
  async popup(route = '/') {
    const tab = await this.openTab(
      `${PAGE_URLS[this.family].replace('options', 'popup')}#${route}`,
    );
    await tab.page.setViewport({ width: 400, height: 580 });
    return tab;
  }

  async openTab(url) {
    const page = await this.running.newPage();
    await showPage(page, url);
    return new Tab(page);
  }

  async tabs() {
    const pages = await this.running.pages();
    const urls = await Promise.all(
      pages.map((page) => page.evaluate(() => location.href).catch(() => '')),
    );
    return pages.map((page, index) => Object.assign(new Tab(page), { url: urls[index] }));
  }

  untilTab(part) {
    return until(async () => (await this.tabs()).find(({ url }) => url.includes(part)));
  }

  untilNotified(text) {
    const { notifications } = this.desktop;
    return until(() => notifications.find(({ title, body }) => `${title} ${body}`.includes(text)));
  }

  /** As the browser itself does when it has need to. */
  async stopBackground() {
    if (this.family === 'chrome') {
      const target = await this.running.waitForTarget((each) => each.type() === 'service_worker');
      await (await target.worker()).close();
      return;
    }
    await this.inFirefoxItself(
      `WebExtensionPolicy.getByID('${FIREFOX_ID}').extension
        .terminateBackground({ disableResetIdleForTest: true })`,
    );
  }

  /** In Chrome. No word of the host reaches a page until `steps` are done. */
  async whileBackgroundIsHeld(steps) {
    const target = await this.running.waitForTarget((each) => each.type() === 'service_worker');
    const { client } = await target.worker();
    await client.send('Debugger.enable');
    const paused = new Promise((resolve) => client.once('Debugger.paused', resolve));
    const stopping = client.send('Runtime.evaluate', { expression: 'debugger' });
    await paused;
    await steps();
    await client.send('Debugger.disable');
    await stopping;
  }

  async inFirefoxItself(expression) {
    const { connection } = this.running;
    const { result: tree } = await connection.send('browsingContext.getTree', {
      'moz:scope': 'chrome',
    });
    const target = { context: tree.contexts[0].context };
    const { result } = await connection.send('script.evaluate', {
      expression,
      target,
      awaitPromise: true,
    });
    expect(result.exceptionDetails).toBeUndefined();
    return result.result.value;
  }

  async close() {
    if (this.running.connected) {
      await this.running.close();
    }
  }
}
