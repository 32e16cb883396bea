import type { Target } from './notification.ts';

/** The path of the full page inside the extension. */
export const PAGE_PATH = 'extension/options/index.html';

/** The routes of the full page that the host sends people to. */
export const ROUTES = {
  welcome: '/welcome',
  accounts: '/accounts',
  settings: '/settings',
  waiting: '/waiting',
  mail: (id: string): string => `/mail/${id}`,
  notification: (id: string): string => `/notification/${id}`,
};

export function urlOf(target: Target, pageUrl: string): string {
  return 'url' in target ? target.url : `${pageUrl}#${target.route}`;
}
