import browser from 'webextension-polyfill';
import type { HostEvent } from '../../native-host/api/events.ts';
import { ROUTES } from '../../native-host/api/routes.ts';
import { HostPort } from './host-port.ts';
import { PagePorts } from './page-ports.ts';
import { Presence } from './presence.ts';
import { Presenter } from './presenter.ts';
import { openTarget } from './tabs.ts';

const host: HostPort = new HostPort({
  onEvent,
  onLink(link) {
    pages.broadcast({ link });
    if (link.state === 'ready') {
      void presence.register();
    }
  },
});
const pages = new PagePorts(host);
const presence = new Presence(host.call);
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
  }
}

/** With no host to ask, the notification's own page says what is wrong and how to mend it. */
async function onClick(id: string): Promise<void> {
  const fallback = { route: ROUTES.notification(id) };
  await openTarget(await host.call('notifications.open', { id }).catch(() => fallback));
  await browser.notifications.clear(id);
}

// A browser wakes a stopped background only for the listeners that are added as it loads.
browser.notifications.onClicked.addListener(onClick);
browser.runtime.onConnect.addListener((port) => pages.accept(port));
browser.runtime.onStartup.addListener(() => host.connect());
browser.runtime.onInstalled.addListener(() => host.connect());
browser.alarms.onAlarm.addListener(() => host.connect());
browser.windows.onFocusChanged.addListener((windowId) => presence.onFocus(windowId));

host.connect();
