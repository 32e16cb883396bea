import browser, { type Tabs } from 'webextension-polyfill';
import { SECOND } from '../../native-host/base/durations.ts';

/** Webmail redirects a few times as it loads. What it loads later, the user has asked for. */
const SETTLES_WITHIN = 5 * SECOND;
const REMEMBERED = 20;

/** Rulie's pages that only show mail. They hold no form, so leaving them loses nothing. */
const READING_ROUTE = /#\/(mail|notification)\//;

interface OpenedTab {
  id: number;
  url: string;
  openedAt: number;
}

export interface ReusableTab {
  id: number;
  /** The tab already shows the wanted address. */
  isThere: boolean;
}

/**
 * Without permission to read pages, Rulie sees neither a tab's address nor a draft in it. So it reuses
 * only tabs that it opened and that were not navigated since, and loads something else into one
 * only when nothing in it can be lost: it is Rulie's reader, or the browser has unloaded it.
 */
export async function findReusableTab(url: string): Promise<ReusableTab | undefined> {
  for (const opened of (await readOpened()).filter((each) => isSamePlace(each.url, url))) {
    const tab = await browser.tabs.get(opened.id).catch(() => undefined);
    const isThere = opened.url === url;
    const isOwn = url.startsWith(browser.runtime.getURL(''));
    if (tab && (isOwn ? await isReading(opened.id, url) : isThere || tab.discarded)) {
      return { id: opened.id, isThere: isThere && !isOwn };
    }
  }
  return undefined;
}

export async function rememberTab(id: number | undefined, url: string): Promise<void> {
  if (id !== undefined) {
    const others = (await readOpened()).filter((each) => each.id !== id);
    const openedTabs = [{ id, url, openedAt: Date.now() }, ...others].slice(0, REMEMBERED);
    await browser.storage.session.set({ openedTabs });
  }
}

export async function onTabUpdated(
  id: number,
  change: Tabs.OnUpdatedChangeInfoType,
): Promise<void> {
  const opened = change.status === 'loading' ? await readOpened() : [];
  const isLeft = (tab: OpenedTab): boolean =>
    tab.id === id && Date.now() - tab.openedAt > SETTLES_WITHIN;
  if (opened.some(isLeft)) {
    await browser.storage.session.set({ openedTabs: opened.filter((tab) => !isLeft(tab)) });
  }
}

async function readOpened(): Promise<OpenedTab[]> {
  const { openedTabs = [] } = await browser.storage.session.get('openedTabs');
  return openedTabs as OpenedTab[];
}

/** True if both links lead to the same webmail and, where they name one, to the same account. */
function isSamePlace(one: string, other: string): boolean {
  const placeOf = (url: string): string => {
    const { host, searchParams } = new URL(url);
    return [host, searchParams.get('authuser'), searchParams.get('login_hint')].join();
  };
  return placeOf(one) === placeOf(other);
}

async function isReading(tabId: number, wanted: string): Promise<boolean> {
  const [page] = await browser.runtime.getContexts({ tabIds: [tabId] });
  return READING_ROUTE.test(wanted) && READING_ROUTE.test(page?.documentUrl ?? '');
}
