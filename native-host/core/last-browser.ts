import type { Result } from '../api/methods.ts';
import type { CoreController } from './core-controller.ts';

export function rememberBrowser({ store, presenters }: CoreController): void {
  const browser = presenters.lastUsedBrowser();
  const known = store.settings.get('lastBrowser');
  if (browser && (browser.pageUrl !== known?.pageUrl || browser.isKept !== known.isKept)) {
    store.settings.set('lastBrowser', browser);
  }
}

export function openPage(
  { store, presenters }: CoreController,
  route: string,
): Result<'page.open'> {
  const browser = store.settings.get('lastBrowser');
  // An extension of the first release does not say. Firefox keeps only one that is signed.
  const isFirefox = ['firefox', 'librewolf'].includes(browser?.name ?? '');
  return {
    opened: presenters.openPage(route),
    lastBrowser: browser?.name ?? null,
    isKept: browser && (browser.isKept ?? !isFirefox),
  };
}
