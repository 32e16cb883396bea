import type { AccountView } from '../../api/account.ts';
import type { Status } from '../../api/methods.ts';
import { VERSION } from '../../api/protocol.ts';
import { countRung } from '../../attention/unread-list.ts';
import type { Problem } from '../../base/errors.ts';
import { restingStatus } from '../../mail/accounts/resting-status.ts';
import { DeliveryQueue } from '../../notifications/queue/delivery-queue.ts';
import { QueueViews } from '../../notifications/queue-views.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import { keyStorageOf } from '../../store/secrets.ts';
import { Store } from '../../store/store.ts';
import { systemClock } from '../../system/clock.ts';
import { ownBuild } from '../../system/own-build.ts';
import { findSuspended, unresponsiveEngine } from '../../transport/stopped-process.ts';

/** The status as far as the database tells it: all of it, while no engine runs. */
export function storedStatus(store: Store, queue: DeliveryQueue): Status {
  const secrets = [...store.accounts.list(), ...store.destinations.list()].map(
    ({ sealedSecret }) => sealedSecret,
  );
  const views = new QueueViews(queue, store);
  const destinations = views.destinations();
  const storages = secrets
    .concat(store.settings.get('proxy')?.sealedCredentials ?? [])
    .filter(Boolean)
    .map(keyStorageOf);
  const pending = views.upcoming();
  return {
    version: VERSION,
    build: ownBuild(),
    enginePid: null,
    dataFolder: store.folder,
    language: store.settings.language(),
    keyStorage: storages.includes('file') ? 'file' : (storages[0] ?? null),
    presenters: [],
    isInBackground: false,
    pageUrl: store.settings.get('lastBrowser')?.pageUrl ?? null,
    rules: store.rules.count(),
    pending: pending.reduce((sum, { count }) => sum + count, 0),
    nextDue: pending.find(({ suspended }) => !suspended)?.due ?? null,
    ...queue.holds.ends(),
    undealt: countRung(store),
    accountsInTrouble: 0,
    gap: null,
    destinations: destinations.length > 0 ? destinations : undefined,
    problem: null,
  };
}

/** While no engine runs: the problem of a suspended process that would otherwise run it. */
export function findSuspension(folder: string): Problem | null {
  const pid = findSuspended(folder);
  return pid ? unresponsiveEngine(pid) : null;
}

/** For `rulie status`, which scripts may run every few seconds: it loads no engine. */
export function readStatusAtRest(folder: string): [Status, AccountView[]] {
  const store = new Store(folder, systemClock);
  try {
    const accounts = store.accounts.list().map(({ account }) => ({
      ...account,
      ...restingStatus(account, store.accounts),
      lacksSentFolder: store.sent.lacksFolder(account.id) || undefined,
    }));
    const rules = new Map(store.rules.list().map((rule) => [rule.id, rule]));
    const queue = new DeliveryQueue({
      store,
      clock: systemClock,
      zone: localZone,
      settings: () => store.settings.settings(),
      accounts: () => accounts,
      findRule: (id) => rules.get(id),
      isAccountOn: (id) => accounts.some((account) => account.id === id && account.enabled),
    });
    return [{ ...storedStatus(store, queue), problem: findSuspension(folder) }, accounts];
  } finally {
    store.close();
  }
}
