import browser from 'webextension-polyfill';
import type { Status } from '../../native-host/api/methods.ts';
import { say } from '../words.ts';
import type { HostPort } from './host-port.ts';

const COLOURS = { count: '#0b6e66', paused: '#546363', trouble: '#b3261e' };
const LARGEST_COUNT = 99;
const REST_MS = 200;

interface Look {
  text: string;
  colour: string;
  title: string;
}

let turn: Promise<unknown> = Promise.resolve();
let isQueued = false;

/** However many changes come, one update is under way and at most one more waits. */
export function updateBadge(host: HostPort): void {
  if (!isQueued) {
    isQueued = true;
    turn = turn.then(async () => {
      isQueued = false;
      await draw(host).catch(() => {});
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    });
  }
}

async function draw(host: HostPort): Promise<void> {
  if (host.link.state === 'connecting') {
    return;
  }
  const status =
    host.link.state === 'ready' ? await host.call('status', {}).catch(() => undefined) : undefined;
  const { text, colour, title } = lookOf(status);
  await Promise.all([
    browser.action.setBadgeText({ text }),
    browser.action.setBadgeBackgroundColor({ color: colour }),
    browser.action.setBadgeTextColor({ color: '#ffffff' }),
    browser.action.setTitle({ title }),
  ]);
}

/** The badge shows trouble if there is any, otherwise a pause, otherwise the count of mails. */
function lookOf(status: Status | undefined): Look {
  if (!status || status.problem || status.accountsInTrouble > 0) {
    return { text: '!', colour: COLOURS.trouble, title: say('badgeTrouble') };
  }
  if (status.pausedUntil !== null) {
    return { text: 'II', colour: COLOURS.paused, title: say('badgePaused') };
  }
  const { undealt, quietUntil } = status;
  const text = undealt > LARGEST_COUNT ? `${LARGEST_COUNT}+` : String(undealt || '');
  return {
    text,
    colour: quietUntil ? COLOURS.paused : COLOURS.count,
    title: undealt > 0 ? say('badgeCount', undealt) : 'Rulie',
  };
}
