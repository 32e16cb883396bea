/** All that the API tells of a data folder, without what depends on the servers or the process. */
export async function readStoredState(host) {
  const accounts = await host.list('accounts.list');
  const { pausedUntil, keyStorage, pageUrl } = await host.call('status');
  return {
    status: { pausedUntil, keyStorage, pageUrl },
    settings: await host.call('settings.get'),
    accounts: accounts.map(({ port, state, problem, lastCheckedAt, ...stored }) => stored),
    rules: await host.list('rules.list'),
    pending: withoutUnhandled(await host.list('notifications.list')),
    notified: await host.list('mail.notified'),
    activity: withoutUnhandled(await host.list('activity.list')),
  };
}

/** The unhandled mail is handled as soon as an engine starts. */
const withoutUnhandled = (items) => items.filter(({ mail }) => mail.subject !== 'Unhandled');

/** The same, with what the user has muted, corrected and can still undo. */
export async function readBusyState(host) {
  return {
    ...(await readStoredState(host)),
    mutes: await host.list('mutes.list'),
    senders: await host.list('senders.list'),
    lastAction: await host.call('mail.lastAction'),
    undealt: (await host.call('status')).undealt,
    destinations: (await host.list('destinations.list')).map(({ state, problem, ...rest }) => rest),
  };
}
