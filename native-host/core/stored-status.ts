import type { AccountView } from '../api/account.ts';
import type { Status } from '../api/methods.ts';
import { VERSION } from '../api/protocol.ts';
import type { Problem } from '../base/errors.ts';
import { restingStatus } from '../mail/accounts/resting-status.ts';
import { QuietHours } from '../rules/time/quiet-hours.ts';
import { localZone } from '../rules/time/wall-clock.ts';
import { keyStorageOf } from '../store/secrets.ts';
import { openStore, type Store } from '../store/store.ts';
import { ownBuild } from '../system/own-build.ts';
import { findSuspended, unresponsiveEngine } from '../transport/stopped-process.ts';

/** The status as far as the database tells it: all of it, while no engine runs. */
export function storedStatus(store: Store): Status {
  const secrets = [...store.accounts.list(), ...store.destinations.list()].map(
    ({ sealedSecret }) => sealedSecret,
  );
  const destinations = store.destinations.views();
  const storages = secrets
    .concat(store.settings.get('proxy')?.sealedCredentials ?? [])
    .filter(Boolean)
    .map(keyStorageOf);
  const pending = store.schedule.byRule();
  return {
    version: VERSION,
    build: ownBuild(),
    enginePid: null,
    dataFolder: store.folder,
    keyStorage: storages.includes('file') ? 'file' : (storages[0] ?? null),
    presenters: [],
    pageUrl: store.settings.get('lastBrowser')?.pageUrl ?? null,
    rules: store.rules.count(),
    pending: pending.reduce((sum, { count }) => sum + count, 0),
    nextDue: pending.find(({ suspended }) => !suspended)?.due ?? null,
    pausedUntil: store.settings.pauseEndAfter(Date.now()),
    quietUntil: new QuietHours(store.settings.settings().quietHours, localZone).endAfter(
      Date.now(),
    ),
    undealt: store.unreadList.countUnopened(),
    accountsInTrouble: 0,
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
  const store = openStore(folder);
  try {
    const accounts = store.accounts.list().map(({ account }) => ({
      ...account,
      ...restingStatus(account, store.accounts),
      lacksSentFolder: store.sent.lacksFolder(account.id) || undefined,
    }));
    return [{ ...storedStatus(store), problem: findSuspension(folder) }, accounts];
  } finally {
    store.database.close();
  }
}
