import type { Topic } from '../../api/events.ts';
import type { Method, Params, Result } from '../../api/methods.ts';
import { takePage } from '../../api/paging.ts';
import { PROTOCOL_VERSION, VERSION } from '../../api/protocol.ts';
import { RulieError } from '../../base/errors.ts';
import { servicesWithBuiltInClient } from '../../mail/oauth/services.ts';
import type { Peer } from '../../notifications/channels/desk/presenters.ts';
import { withActivationToken } from '../../system/activation-token.ts';
import { chooseLanguage } from '../../words/languages.ts';
import { listActivity } from '../insight/activity.ts';
import {
  describeKeptBack,
  describeNotification,
  listMailsOf,
  listNotified,
} from '../insight/mail-lists.ts';
import { listMisses } from '../insight/misses.ts';
import { previewRule } from '../insight/preview.ts';
import { replayRules } from '../insight/replay-rules.ts';
import { writeReport } from '../insight/report.ts';
import { findRuleWarnings } from '../insight/rule-warnings.ts';
import { suggestSenders } from '../insight/senders.ts';
import { suggestVips } from '../insight/vips.ts';
import {
  act,
  codeOfNotification,
  describeRelations,
  openMail,
  openNotification,
  replyToMail,
} from './mail-requests.ts';
import { createRule, deleteRule, updateRule } from './rule-editing.ts';
import type { Services } from './services.ts';

type Answer<M extends Method> = Result<M> extends Record<string, never> ? unknown : Result<M>;
export type Handlers = { [M in Method]: (params: Params<M>) => Answer<M> | Promise<Answer<M>> };

/** The methods that change what is stored, each with the topics that the other clients are to hear of. */
export const TOPICS_CHANGED: Partial<Record<Method, Topic[]>> = {
  'accounts.create': ['accounts'],
  'accounts.update': ['accounts', 'notifications'],
  'accounts.delete': ['accounts', 'notifications'],
  'accounts.restore': ['accounts', 'notifications'],
  'signIn.wait': [],
  'settings.set': [],
  'autostart.set': ['settings'],
  'mail.open': ['notifications'],
  'mail.reply': ['notifications'],
  'mail.act': ['notifications'],
  'mail.clear': ['notifications'],
  'mutes.remove': ['notifications'],
  'senders.setKind': ['notifications'],
  'preferences.remove': ['notifications'],
  'vips.add': ['notifications'],
  'reminders.add': ['reminders'],
  'reminders.postpone': ['reminders'],
  'reminders.remove': ['reminders'],
  'rules.create': ['rules', 'notifications'],
  'rules.update': ['rules', 'notifications'],
  'rules.delete': ['rules', 'notifications'],
  'rules.order': ['rules'],
  'rules.import': ['rules', 'notifications'],
  'notifications.clear': ['notifications'],
  'notifications.open': ['notifications'],
  'notifications.code': ['notifications'],
  'notifications.showNow': ['notifications'],
  'notifications.test': [],
  'pause.set': ['notifications'],
  'backup.restore': ['notifications'],
  'revisions.revert': ['notifications'],
  'destinations.create': ['destinations', 'rules'],
  'destinations.update': ['destinations'],
  'destinations.test': ['destinations'],
  'destinations.delete': ['destinations', 'rules'],
  'notifications.act': ['notifications'],
};

const reminderRequests = () => import('../reminders/requests.ts');

export function createHandlers(core: Services, peer: Peer): Handlers {
  const { mail, rules, notifications, mutes, preferences, correspondents } = core;
  const { queue, views } = notifications;

  return {
    hello: ({ protocol }) => greet(protocol),
    status: () => core.status(),
    retire: () => core.changes.tellAll({ event: 'retiring', data: {} }),
    reload: () => core.reload(),
    'autostart.get': async () => (await import('./autostart.ts')).describeAutostart(),
    'autostart.set': async ({ isOn }) =>
      (await import('./autostart.ts')).setAutostart(
        isOn,
        notifications.desk.presenters,
        core.clock,
      ),
    'watch.stop': () => ({ wasRunning: notifications.desk.presenters.stopBackground() }),

    'accounts.list': (paging) => takePage(mail.listAccounts(), paging, (each) => each),
    'accounts.discover': ({ email }) => discoverServer(email),
    'accounts.create': (input) => mail.createAccount(input),
    async 'accounts.update'({ id, ...changes }) {
      if (changes.hours !== undefined) {
        queue.holds.cutShort(id);
      }
      const account = await mail.updateAccount(id, changes);
      core.reviewAccounts();
      return account;
    },
    async 'accounts.test'({ id, ...changes }) {
      const { folders, incoming, idle, isGmail } = await mail.testAccount(id, changes);
      return { folders, incoming, idle, isGmail };
    },
    'accounts.delete'({ id }) {
      notifications.notices.settleAccount(id);
      mail.deleteAccount(id);
    },
    'accounts.restore'({ id }) {
      const account = mail.restoreAccount(id);
      mutes.applyToStored();
      return account;
    },

    'signIn.start': (request) => mail.signIns.start(request),
    'signIn.wait': ({ id }) => mail.signIns.outcomeOf(id),
    'signIn.cancel': ({ id }) => mail.signIns.cancel(id),

    'mail.check': async () => ({ unchecked: await mail.checkAllMail() }),
    'mail.read': async ({ id }) => ({
      ...(await mail.reader.read(id)),
      isAtOnce: views.isAtOnce(id),
    }),
    'mail.glance': ({ ids }) => mail.glances.of(ids),
    'mail.open': ({ id }) => openMail(core, id),
    'mail.notified': (paging) => listNotified(core, paging),
    'mail.keptBack': (scope) => describeKeptBack(core, scope),
    'mail.reply': ({ id }) => replyToMail(core, id),
    'mail.unsubscribe': ({ id }) => mail.reader.unsubscribe(id),
    'mail.act': (what) => act(core, what),
    'mail.lastAction': () => ({ last: core.actions.last() ?? null }),
    'mail.senders': ({ typed }) => suggestSenders(core.recent.list(), typed),
    'mail.relations': (parties) => describeRelations(core, parties),
    'mail.clear'({ accountId }) {
      core.recent.forget();
      queue.dropUnwanted({ accountId });
      mail.clearStore(accountId);
    },
    'activity.list': (query) => listActivity(core, query),

    'activity.misses': (query) => listMisses(core, query),
    'senders.list': (paging) => takePage(correspondents.corrections(), paging, (each) => each),
    'senders.setKind': ({ address, kind }) => correspondents.correct(address, kind),
    'preferences.list': (paging) => takePage(preferences.list(), paging, (each) => each),
    'preferences.remove': ({ id }) => core.corrections.applyToWaiting([preferences.remove(id)]),
    'vips.suggest': () => suggestVips(core),
    'vips.add'({ addresses }) {
      preferences.addVips(addresses);
      core.corrections.applyToWaiting(addresses);
    },
    'report.get': () => writeReport(core),
    'mutes.list': (paging) => takePage(mutes.list(), paging, (each) => each),
    'mutes.remove': ({ id }) => mutes.remove(id),

    'reminders.list': async (params) => (await reminderRequests()).listReminders(core, params),
    'reminders.sent': async () => (await reminderRequests()).listSentMail(core),
    'reminders.add': async (params) => (await reminderRequests()).addReminder(core, params),
    'reminders.postpone': async (params) =>
      (await reminderRequests()).postponeReminder(core, params),
    'reminders.remove': async ({ id }) => (await reminderRequests()).removeReminder(core, id),
    'reminders.open': async ({ id }) => (await reminderRequests()).openReminder(core, id),

    'rules.list': (paging) => takePage(rules.list(), paging, (each) => each),
    'rules.create': (params) => createRule(core, params),
    'rules.update': (params) => updateRule(core, params),
    'rules.delete': (params) => ({ revisionId: deleteRule(core, params) }),
    'rules.order': ({ ids }) => rules.order(ids),
    'rules.preview': (params) => previewRule(core, params),
    'rules.replay': (params) => replayRules(core, params),
    'rules.warnings': () => findRuleWarnings(core),
    'rules.review': async (request) => (await importing()).reviewImport(core, request),
    'rules.import': async (request) => (await importing()).importRules(core, request),

    'notifications.list': ({ offset, limit, ...scope }) =>
      notifications.list(scope, { offset, limit }),
    'notifications.upcoming': ({ accountId, ...paging }) =>
      takePage(views.upcoming({ accountId }), paging, (each) => each),
    'notifications.showNow': (scope) => queue.askFor(scope),
    'notifications.test': () => notifications.notices.sendTest(),
    'notifications.clear': (scope) => ({ cleared: queue.clear(scope) }),
    'notifications.mails': (params) => listMailsOf(core, params),
    'notifications.get': ({ id }) => describeNotification(core, id),
    'notifications.code': ({ id }) => codeOfNotification(core, id),
    'notifications.open': ({ id, activationToken }) =>
      withActivationToken(activationToken, () => openNotification(core, id)),
    'notifications.act': ({ id, ...what }) =>
      act(core, { ...what, ids: notifications.mailIdsOf(id) }),
    'pause.set': ({ until, accountId }) =>
      queue.holds.pauseUntil(until, accountId && mail.viewAccount(accountId).id),

    'destinations.list': (paging) => takePage(views.destinations(), paging, (each) => each),
    async 'destinations.create'(input) {
      const id = await (await notifications.destinationBook()).create(input);
      queue.reschedule();
      core.reviewAccounts();
      return notifications.viewDestination(id);
    },
    'destinations.update': async (changes) =>
      notifications.viewDestination(await (await notifications.destinationBook()).update(changes)),
    'destinations.test': async (asked) => (await notifications.destinationBook()).test(asked),
    'destinations.delete': async ({ id }) => (await notifications.destinationBook()).remove(id),

    'presenter.register'(info) {
      // Asked for first, since a full disk may keep the browser from being remembered.
      core.changed(...(info.kind === 'desktop' ? ['settings' as const] : []));
      notifications.addPresenter(peer, info);
      const { language } = notifications.desk.presenters.lastUsedBrowser() ?? {};
      if (language) {
        core.settings.followBrowser(chooseLanguage([language]));
      }
    },
    'presenter.confirm'({ id, shown }) {
      notifications.confirm(peer, id, shown);
      if (shown) {
        core.changed();
      }
    },
    'page.open': ({ route }) => notifications.openPage(route),

    'backup.write': async () => ({ text: (await backups()).writeBackup(core) }),
    'backup.review': async ({ text }) => (await backups()).reviewBackup(core, text),
    'backup.restore': async (request) => (await backups()).restoreBackup(core, request),
    'revisions.list': (paging) => takePage(core.revisions.list(), paging, (each) => each),
    'revisions.revert': ({ id }) => ({ kept: core.revisions.revert(id) }),

    'settings.get': () => core.settings.current,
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

async function discoverServer(email: string): Promise<Result<'accounts.discover'>> {
  const { discover } = await import('../../mail/discovery/discover.ts');
  return { ...(await discover(email)), builtInClients: servicesWithBuiltInClient() };
}

function importing(): Promise<typeof import('./importing.ts')> {
  return import('./importing.ts');
}

function backups(): Promise<typeof import('./backup.ts')> {
  return import('./backup.ts');
}
