import browser from 'webextension-polyfill';
import type { HostEvent } from '../../native-host/api/events.ts';
import { ROUTES } from '../../native-host/api/routes.ts';
import { updateBadge } from './badge.ts';
import { onButton, onClick } from './clicks.ts';
import { HostPort } from './host-port.ts';
import { LanguageFollower } from './language-follower.ts';
import { onTabUpdated } from './opened-tabs.ts';
import { PagePorts } from './page-ports.ts';
import { Presence } from './presence.ts';
import { Presenter } from './presenter.ts';
import { openTarget } from './tabs.ts';

const host: HostPort = new HostPort({
  onEvent,
  onLink(link) {
    pages.broadcast({ link });
    updateBadge(host);
    if (link.state === 'ready') {
      void followLanguage().then(() => presence.register());
    }
  },
});
const pages = new PagePorts(host);
const presence = new Presence(host.call);
const language = new LanguageFollower(host.call);
const presenter = new Presenter(host.call);

function onEvent(message: HostEvent): void {
  switch (message.event) {
    case 'notification.show':
      presenter.show(message.data);
      break;
    case 'notification.withdraw':
      presenter.withdraw(message.data.id);
      break;
    case 'page.open':
      void openTarget(message.data);
      break;
    default:
      pages.broadcast(message);
      updateBadge(host);
      if (message.event === 'changed' && message.data.topics.includes('settings')) {
        void followLanguage();
      }
  }
}

async function followLanguage(): Promise<void> {
  await language.refresh();
  updateBadge(host);
}

/**
 * Opens the welcome page, unless Rulie is already set up from another browser or the command line.
 */
async function welcome(): Promise<void> {
  const accounts = await host.call('accounts.list', { limit: 1 }).catch(() => undefined);
  if (!accounts?.total) {
    await openTarget({ route: ROUTES.welcome });
  }
}

// A browser wakes a stopped background only for the listeners that are added as it loads.
browser.notifications.onClicked.addListener((id) => onClick(host.call, id));
browser.notifications.onButtonClicked?.addListener(async (id, index) => {
  await presenter.settled();
  await onButton(host.call, id, index);
});
browser.tabs.onUpdated.addListener(onTabUpdated);
browser.runtime.onConnect.addListener((port) => pages.accept(port));
browser.runtime.onStartup.addListener(() => host.connect());
browser.runtime.onInstalled.addListener(({ reason }) =>
  reason === 'install' ? welcome() : undefined,
);
browser.alarms.onAlarm.addListener(() => host.connect());
browser.windows.onFocusChanged.addListener((windowId) => presence.onFocus(windowId));

host.connect();
