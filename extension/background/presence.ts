import browser from 'webextension-polyfill';
import type { Call } from '../../native-host/api/paging.ts';
import { PAGE_PATH } from '../../native-host/api/routes.ts';
import { browserLanguage } from '../language.ts';

/** What Chromium's relatives call themselves, and their names in the table of browsers. */
const BRANDS: Record<string, string> = {
  'Microsoft Edge': 'edge',
  Brave: 'brave',
  Vivaldi: 'vivaldi',
  'Google Chrome': 'chrome',
};

/** Offers this browser for notifications, and says when it was last used: the latest one wins. */
export class Presence {
  constructor(private readonly call: Call) {}

  async onFocus(windowId: number): Promise<void> {
    if (windowId !== browser.windows.WINDOW_ID_NONE) {
      await browser.storage.session.set({ usedAt: Date.now() });
      await this.register();
    }
  }

  async register(): Promise<void> {
    const info = {
      kind: 'browser',
      name: await findBrowserName(),
      pageUrl: browser.runtime.getURL(PAGE_PATH),
      language: browserLanguage(),
      usedAt: await findLastUse(),
      isKept: await isKeptAfterRestart(),
    } as const;
    // A failure is ignored: the browser registers again when the host is back.
    await this.call('presenter.register', info).catch(() => {});
  }
}

/** A browser that has just started counts as used. A restart of only the background does not. */
async function findLastUse(): Promise<number> {
  const { usedAt } = await browser.storage.session.get('usedAt');
  if (typeof usedAt === 'number') {
    return usedAt;
  }
  const now = Date.now();
  await browser.storage.session.set({ usedAt: now });
  return now;
}

/** Chrome keeps an unpacked extension. Firefox forgets a temporary one. */
async function isKeptAfterRestart(): Promise<boolean> {
  return (
    import.meta.env.MODE !== 'firefox' ||
    (await browser.management.getSelf()).installType !== 'development'
  );
}

async function findBrowserName(): Promise<string> {
  if (import.meta.env.MODE === 'firefox') {
    return (await browser.runtime.getBrowserInfo()).name.toLowerCase();
  }
  const { userAgentData } = navigator as { userAgentData?: { brands: { brand: string }[] } };
  return userAgentData?.brands.map(({ brand }) => BRANDS[brand]).find(Boolean) ?? 'chromium';
}
