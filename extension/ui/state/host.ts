import { signal } from '@preact/signals';
import browser, { type Runtime } from 'webextension-polyfill';
import { ApiClient } from '../../../native-host/api/client.ts';
import type { Topic } from '../../../native-host/api/events.ts';
import type { Call } from '../../../native-host/api/paging.ts';
import { RulieError } from '../../../native-host/base/errors.ts';
import type { BackgroundToPage, HostLink, PageToBackground } from '../../messages.ts';
import { say } from '../../words.ts';

const RECONNECT_MS = 200;

/** Called with the topics that have changed, or with none when anything may have. */
type ChangeListener = (topics?: Topic[]) => void;

export const hostLink = signal<HostLink>({ state: 'connecting' });
export const changeListeners = new Set<ChangeListener>();

const client = new ApiClient(tellBackground, (message) => {
  if (message.event === 'changed') {
    announce(message.data.topics);
  }
});
let hasHeard = false;
let port: Runtime.Port | undefined;

export const call: Call = client.call;

export function tellBackground(message: PageToBackground): void {
  connect().postMessage(message);
}

export function connect(): Runtime.Port {
  if (!port) {
    port = browser.runtime.connect();
    port.onMessage.addListener((message) => receive(message as BackgroundToPage));
    port.onDisconnect.addListener(onDisconnect);
  }
  return port;
}

function receive(message: BackgroundToPage): void {
  if (!('link' in message)) {
    client.receive(message);
    return;
  }
  hostLink.value = message.link;
  // The first message causes no reload, because a new page's own requests are already under way.
  const isNews = hasHeard;
  hasHeard = true;
  if (isNews && message.link.state === 'ready') {
    announce();
  }
}

/** The background was stopped. Connecting starts it again. */
function onDisconnect(): void {
  port = undefined;
  client.failOpenRequests(new RulieError('ENGINE_RESTARTED', say('backgroundStopped')).problem);
  setTimeout(connect, RECONNECT_MS);
}

function announce(topics?: Topic[]): void {
  for (const listener of changeListeners) {
    listener(topics);
  }
}
