import type { Topic } from '../api/events.ts';
import type { Method, Params, Result, Status } from '../api/methods.ts';
import { takePage } from '../api/paging.ts';
import { PROTOCOL_VERSION, VERSION } from '../api/protocol.ts';
import { HOUR } from '../base/durations.ts';
import { RulieError } from '../base/errors.ts';
import { servicesWithBuiltInClient } from '../mail/oauth/services.ts';
import type { Peer } from '../notifications/presenters/presenters.ts';
import type { Rule } from '../rules/model.ts';
import { act } from './acting.ts';
import { restoreBackup, writeBackup } from './backup.ts';
import type { CoreController } from './core-controller.ts';
import { importRules, reviewImport } from './importing.ts';
import { listActivity } from './insight/activity.ts';
import { listMisses } from './insight/misses.ts';
import { previewRule } from './insight/preview.ts';
import { replayRules } from './insight/replay-rules.ts';
import { findRuleWarnings } from './insight/rule-warnings.ts';
import { suggestSenders } from './insight/senders.ts';
import { openPage, rememberBrowser } from './last-browser.ts';
import { codeOfNotification, openMail, openNotification } from './opening.ts';
import { updateRule } from './rule-editing.ts';
import { findSuspension, storedStatus } from './stored-status.ts';

type Answer<M extends Method> = Result<M> extends Record<string, never> ? unknown : Result<M>;
export type Handlers = { [M in Method]: (params: Params<M>) => Answer<M> | Promise<Answer<M>> };

/** What each method changes, for the other clients to hear of. */
export const TOPICS_CHANGED: Partial<Record<Method, Topic[]>> = {
  'accounts.create': ['accounts'],
  'accounts.update': ['accounts', 'notifications'],
  'accounts.delete': ['accounts', 'notifications'],
  'accounts.restore': ['accounts', 'notifications'],
  'mail.open': ['notifications'],
  'mail.act': ['notifications'],
  'mail.clear': ['notifications'],
  'mutes.remove': ['notifications'],
  'senders.setKind': ['notifications'],
  'rules.create': ['rules', 'notifications'],
  'rules.update': ['rules', 'notifications'],
  'rules.delete': ['rules', 'notifications'],
  'rules.import': ['rules', 'notifications'],
  'notifications.clear': ['notifications'],
  'notifications.open': ['notifications'],
  'notifications.code': ['notifications'],
  'notifications.showNow': ['notifications'],
  'notifications.test': [],
  'pause.set': ['notifications'],
  'backup.restore': ['notifications'],
  'destinations.create': ['destinations', 'rules'],
  'destinations.update': ['destinations'],
  'destinations.test': ['destinations'],
  'destinations.delete': ['destinations', 'rules'],
  'notifications.act': ['notifications'],
};

export function createHandlers(core: CoreController, peer: Peer): Handlers {
  const { mail, rules, notifications, presenters, store } = core;

  function rescheduled(rule: Rule): Rule {
    notifications.reschedule([rule.id]);
    return rule;
  }

  return {
    hello: ({ protocol }) => greet(protocol),
    status: () => readStatus(core),
    retire: () => core.changes.tellAll({ event: 'retiring', data: {} }),
    reload: () => core.reload(),

    'accounts.list': (paging) => takePage(mail.listAccounts(), paging, (account) => account),
    'accounts.discover': ({ email }) => discoverServer(email),
    'accounts.create': (input) => mail.createAccount(input),
    async 'accounts.update'({ id, ...changes }) {
      const account = await mail.updateAccount(id, changes);
      core.reviewAccounts();
      return account;
    },
    async 'accounts.test'({ id, ...changes }) {
      const { folders, incoming, idle, isGmail } = await mail.testAccount(id, changes);
      return { folders, incoming, idle, isGmail };
    },
    'accounts.delete': ({ id }) => mail.deleteAccount(id),
    'accounts.restore'({ id }) {
      const account = mail.restoreAccount(id);
      notifications.mutes.applyToStored();
      return account;
    },

    'signIn.start': (request) => mail.signIns.start(request),
    'signIn.wait': ({ id }) => mail.signIns.outcomeOf(id),
    'signIn.cancel': ({ id }) => mail.signIns.cancel(id),

    'mail.check': async () => ({ unchecked: await mail.checkAllMail() }),
    'mail.read': ({ id }) => mail.reader.read(id),
    'mail.glance': ({ ids }) => mail.glances.of(ids),
    'mail.open': ({ id }) => openMail(core, id),
    'mail.notified': (paging) =>
      takePage(store.unreadList.list(), paging, (row) => notifications.viewNotified(row)),
    'mail.act': (what) => act(core, what),
    'mail.lastAction': () => ({ last: store.lastActions.latestSince(Date.now() - HOUR) ?? null }),
    'mail.senders': ({ typed }) => suggestSenders(core.recent.list(), typed),
    'mail.relations': (correspondents) => core.relating.describe(correspondents),
    'mail.clear'({ accountId }) {
      core.recent.forget();
      mail.clearStore(accountId);
    },
    'activity.list': (query) => listActivity(core, query),

    'activity.misses': (query) => listMisses(core, query),
    'senders.list': (paging) => takePage(store.senderKinds.list(), paging, (each) => each),
    'senders.setKind': ({ address, kind }) => store.senderKinds.set(address, kind),
    'mutes.list': (paging) => takePage(store.mutes.list(), paging, (mute) => mute),
    'mutes.remove': ({ id }) => notifications.mutes.remove(id),

    'rules.list': (paging) => takePage(rules.list(), paging, (rule) => rule),
    'rules.create': ({ rule }) => rescheduled(rules.create(rule)),
    'rules.update': (params) => updateRule(core, params),
    'rules.delete': ({ id }) => rules.delete(id),
    'rules.preview': ({ rule }) => previewRule(core, rule),
    'rules.replay': (params) => replayRules(core, params),
    'rules.warnings': () => findRuleWarnings(core),
    'rules.review': ({ text }) => reviewImport(core, text),
    'rules.import': (request) => importRules(core, request),

    'notifications.list': ({ offset, limit, ...scope }) =>
      takePage(notifications.list(scope), { offset, limit }, (entry) => notifications.view(entry)),
    'notifications.upcoming': (paging) =>
      takePage(notifications.upcoming(), paging, (each) => each),
    'notifications.showNow': (scope) => store.schedule.askFor(scope, Date.now()),
    'notifications.test': () => notifications.notices.sendTest(Date.now()),
    'notifications.clear': (scope) => ({ cleared: notifications.clear(scope) }),
    'notifications.mails': ({ id, ...paging }) =>
      takePage(store.deliveries.mailIdsOf(id), paging, (mailId) => ({
        ...mail.reader.summarise(mailId),
        state: store.unreadList.stateOf(mailId),
      })),
    'notifications.code': ({ id }) => codeOfNotification(core, id),
    'notifications.open': ({ id }) => openNotification(core, id),
    'notifications.act': ({ id, ...what }) =>
      act(core, { ...what, ids: store.deliveries.allMailIdsOf(id) }),
    'pause.set': ({ until }) => notifications.pause.setEnd(until, Date.now()),

    'destinations.list': (paging) => takePage(store.destinations.views(), paging, (each) => each),
    async 'destinations.create'(input) {
      const destination = await (await core.loadSending()).book.create(input);
      notifications.reschedule();
      return destination;
    },
    'destinations.update': async (changes) => (await core.loadSending()).book.update(changes),
    'destinations.test': async (asked) => (await core.loadSending()).book.test(asked),
    'destinations.delete': async ({ id }) => (await core.loadSending()).book.remove(id),

    'presenter.register'(info) {
      presenters.register(peer, info);
      notifications.onPresenter();
      core.changed();
      rememberBrowser(core);
    },
    'presenter.confirm'({ id, shown }) {
      if (presenters.confirm(peer, id, shown)) {
        notifications.confirm(id);
        core.changed();
      }
    },
    'page.open': ({ route }) => openPage(core, route),

    'backup.write': () => ({ text: writeBackup(core) }),
    'backup.restore': ({ text }) => restoreBackup(core, text),

    'settings.get': () => core.settings,
    'settings.set': (changes) => core.changeSettings(changes),
  };
}

function greet(protocol: number): Result<'hello'> {
  if (protocol > PROTOCOL_VERSION) {
    const message = `The host speaks protocol ${PROTOCOL_VERSION}, and was asked for ${protocol}.`;
    throw new RulieError('UNSUPPORTED_PROTOCOL', message);
  }
  return { protocol: PROTOCOL_VERSION, version: VERSION };
}

function readStatus(core: CoreController): Status {
  const { store, presenters, isRunning, mail, notifications } = core;
  return {
    ...storedStatus(store),
    enginePid: isRunning ? process.pid : null,
    presenters: presenters.names,
    accountsInTrouble: mail.listAccounts().filter((account) => account.problem).length,
    problem:
      core.problem ??
      (isRunning ? notifications.findProblem(Date.now()) : findSuspension(store.folder)),
  };
}

async function discoverServer(email: string): Promise<Result<'accounts.discover'>> {
  const { discover } = await import('../mail/discovery/discover.ts');
  return { ...(await discover(email)), builtInClients: servicesWithBuiltInClient() };
}
