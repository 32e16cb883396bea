import type { Params, Result } from '../../api/methods.ts';
import { takePage } from '../../api/paging.ts';
import { type Listed, listUnread, shownStateOf } from '../../attention/unread-list.ts';
import { groupBy } from '../../base/group-by.ts';
import { chooseNamed } from '../../notifications/wording/named-mails.ts';
import { nameOfRule } from '../../notifications/wording/wording.ts';
import { idsOf } from '../../rules/order.ts';
import { DESK } from '../../store/event-store.ts';
import type { InsightSources } from './sources.ts';

type Scope = Pick<Params<'mail.notified'>, 'accountId' | 'digestOf'>;

/** The unread mail that has notified. `digestOf` picks one rule's digest, or with null the mail that has rung. */
export function listNotified(
  sources: InsightSources,
  { byThread, accountId, digestOf, ...paging }: Params<'mail.notified'>,
): Result<'mail.notified'> {
  const { mail, rules, notifications } = sources;
  const rows = groupBy(listInScope(sources, { accountId, digestOf }), (each) =>
    byThread ? `${each.accountId} ${each.thread}` : each.mailId,
  );
  return takePage([...rows.values()], paging, (own) => {
    const ids = newestFirst(sources, own);
    const { mailId, ruleIds, notifiedAt } = own.find((each) => each.mailId === ids[0]) as Listed;
    return {
      mail: mail.reader.summarise(mailId),
      ids,
      rules: ruleIds.map((id) => nameOfRule(id, rules.find(id))).filter(Boolean),
      notifiedAt,
      isOpened: own.every(({ isOpened }) => isOpened),
      isAtOnce: notifications.views.isAtOnce(mailId),
    };
  });
}

/** What the popup shows below the mail that has rung. */
export function describeKeptBack(
  sources: InsightSources,
  { accountId }: Params<'mail.keptBack'>,
): Result<'mail.keptBack'> {
  const { store, rules, clock, mail } = sources;
  const inDigests = listInScope(sources, { accountId }).filter(
    ({ digestOf }) => digestOf !== undefined,
  );
  const ringing = rules
    .list()
    .filter(({ notificationSchedule }) => notificationSchedule.type === 'immediately');
  const midnight = new Date(clock.now()).setHours(0, 0, 0, 0);
  return {
    today: store.events.countKeptBack(midnight, idsOf(ringing), accountId),
    digests: [...groupBy(inDigests, ({ digestOf = '' }) => digestOf)].map(([ruleId, own]) => {
      const ids = own.map(({ mailId }) => mailId);
      const named = chooseNamed(ids.toReversed(), (id) =>
        sources.correspondents.importanceOf(id),
      ).map((id) => mail.reader.summarise(id).from);
      const senders = [...new Set(named.map(({ name, address }) => name || address))];
      return { ruleId, rule: nameOfRule(ruleId, rules.find(ruleId)), ids, senders };
    }),
  };
}

/** A notification's mails in the order of arrival. A mail that has been dealt with is not folded into its thread. */
export function listMailsOf(
  sources: InsightSources,
  { id, byThread, ...paging }: Params<'notifications.mails'>,
): Result<'notifications.mails'> {
  const { store, mail, notifications } = sources;
  const kept = store.messages.mailsOf(DESK, id).filter(({ isKept }) => isKept);
  const rows = groupBy(kept, ({ mailId, accountId, thread }) =>
    byThread && shownStateOf(store, mailId) === 'unread' ? `${accountId} ${thread}` : mailId,
  );
  return takePage([...rows.values()], paging, (own) => {
    const ids = own.map(({ mailId }) => mailId).reverse();
    const [newest = ''] = ids;
    const isAtOnce = notifications.views.isAtOnce(newest);
    return { ...mail.reader.summarise(newest), ids, state: shownStateOf(store, newest), isAtOnce };
  });
}

export function describeNotification(
  { store }: InsightSources,
  id: string,
): Result<'notifications.get'> {
  const ids = store.messages
    .mailsOf(DESK, id)
    .flatMap(({ mailId, isKept }) => (isKept ? mailId : []));
  const unread = ids.filter((mailId) => !['read', 'gone'].includes(shownStateOf(store, mailId)));
  return { count: ids.length, unread };
}

function listInScope({ store, clock }: InsightSources, { accountId, digestOf }: Scope): Listed[] {
  return listUnread(store.events.toldAndUnread(clock.now())).filter(
    (each) =>
      each.accountId === (accountId ?? each.accountId) &&
      (digestOf === undefined || digestOf === (each.digestOf ?? null)),
  );
}

function newestFirst({ store }: InsightSources, mails: Listed[]): string[] {
  const ids = mails.map(({ mailId }) => mailId);
  return ids.length > 1 ? store.mails.newestFirst(ids) : ids;
}
