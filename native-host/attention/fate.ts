import { SNOOZE } from '../api/actions.ts';
import type { Fate } from '../api/insight.ts';
import { needsOf } from '../rules/matching/needs.ts';
import type { Rule } from '../rules/model.ts';
import type { StoredDelivery } from '../store/delivery-store.ts';
import { DESK, type MailEvent } from '../store/event-store.ts';
import { isOpenedSince, type Standing, standingOf, toldSinceSnooze } from './standing.ts';

/** A delivery, with all that decides whether and when it is told. */
export interface Delivery extends StoredDelivery {
  /** Absent for the end of a snooze at the desk, and once the rule is deleted. */
  rule: Rule | undefined;
  standing: Standing;
  /** Only one that is `waiting` is told. Any other fate can still change back, as by an undo. */
  fate: Exclude<Fate['kind'], 'shown'> | 'opened';
}

export interface Circumstances {
  findRule(id: string): Rule | undefined;
  isAccountOn(id: string): boolean;
}

/** The one place that says whether a delivery is still wanted. It adds to `stored`, since there may be very many. */
export function review(stored: StoredDelivery, circumstances: Circumstances): Delivery {
  const delivery = stored as Delivery;
  delivery.rule = circumstances.findRule(stored.ruleId);
  delivery.standing = standingOf(stored);
  delivery.fate = fateOf(delivery, circumstances);
  return delivery;
}

/** When it is due by its rule and by the mail's snooze. "Show now" passes an earlier snooze. */
export function dueOf(delivery: Delivery): number {
  const { due, reason, cause, standing } = delivery;
  const { id = 0, until = 0 } = standing.snooze ?? {};
  const isBackAlready = reason === 'repeat' && (cause ?? 0) > id;
  return isBackAlready || isAskedFor(delivery) ? due : Math.max(due, until);
}

export function isAskedFor({ isAsked, due, standing }: Delivery): boolean {
  return Boolean(isAsked) && due >= (standing.snooze?.at ?? 0);
}

/** The notification at the desk in whose place an urgent rule, or a late code, shows the mail again. */
export function replacedBy(delivery: Delivery): MailEvent | undefined {
  const { reason, cause, channel, standing } = delivery;
  if (reason === 'repeat') {
    return standing.told.find(({ id }) => id === cause);
  }
  return reason === 'rule' && channel === DESK ? toldInItsPlace(delivery) : undefined;
}

function fateOf(delivery: Delivery, { findRule, isAccountOn }: Circumstances): Delivery['fate'] {
  const { rule, ruleId, reason, cause, channel, standing } = delivery;
  const isSnoozeTakenBack = reason === 'snooze' && cause !== standing.snooze?.id;
  if (isSnoozeTakenBack || (reason === 'repeat' && rule && !rule.urgent)) {
    return 'cleared';
  }
  if (standing.muted) {
    return 'muted';
  }
  // At the desk, opening a mail ends only its repeats. A digest may still list it.
  if (
    channel === DESK ? reason === 'repeat' && isOpenedSince(standing, cause ?? 0) : standing.opened
  ) {
    return 'opened';
  }
  if (rule ? reason !== 'repeat' && !isNews(delivery, rule, findRule) : isBackAsTwin(delivery)) {
    return 'skipped';
  }
  if (standing.closed) {
    return standing.closed.kind === 'read' ? 'read' : 'gone';
  }
  if (!rule && ruleId !== SNOOZE.id) {
    return 'ruleDeleted';
  }
  return rule?.enabled !== false && isAccountOn(delivery.accountId) ? 'waiting' : 'suspended';
}

/** For the end of a snooze: the mail's copy in another account has been told since. */
function isBackAsTwin({ mailId, standing }: Delivery): boolean {
  return toldSinceSnooze(standing, DESK).some((event) => event.mailId !== mailId);
}

/** Whether the rule has something to add to what its channel has told of the mail. Urgency always has. */
function isNews(delivery: Delivery, rule: Rule, findRule: Circumstances['findRule']): boolean {
  const { channel, standing } = delivery;
  const earlier = toldEarlier(delivery);
  const addsUrgency =
    Boolean(rule.urgent) && !earlier.some(({ ruleId }) => findRule(ruleId ?? '')?.urgent);
  if (toldInItsPlace(delivery)) {
    return (addsUrgency || addsCode(delivery, earlier)) && !standing.opened;
  }
  if (channel === DESK) {
    return rule.urgent || !rule.skipNotified || (earlier.length === 0 && !standing.opened);
  }
  const isRepeatingDigest = rule.notificationSchedule.type !== 'immediately' && !rule.skipNotified;
  return earlier.length === 0 || addsUrgency || isRepeatingDigest;
}

/** The mail was shown before its text came, and so without the code that this rule has taken it for. */
function addsCode(
  { mailId, channel, hasCode, rule, scheduledAt }: Delivery,
  earlier: MailEvent[],
): boolean {
  const includes = rule?.filters.filter(({ type }) => type === 'include') ?? [];
  const isLate = earlier.every((event) => event.mailId === mailId && event.at < scheduledAt);
  return channel === DESK && Boolean(hasCode) && isLate && needsOf([{ filters: includes }]).code;
}

/**
 * A telling that this delivery would have been part of: one of the mail's copy in another account, or
 * one from after it fell due, as when its rule could decide only later than the others.
 */
function toldInItsPlace(delivery: Delivery): MailEvent | undefined {
  const { mailId, wait } = delivery;
  const due = isAskedFor(delivery) ? Number.POSITIVE_INFINITY : dueOf(delivery) + wait;
  return toldEarlier(delivery).findLast((event) => event.mailId !== mailId || event.at >= due);
}

/** On its channel. A telling of another copy does not count if that copy was gone before this one came. */
function toldEarlier({ mailId, channel, scheduledAt, standing }: Delivery): MailEvent[] {
  const told = channel === DESK ? standing.told : toldSinceSnooze(standing, channel);
  const gone = standing.history.filter(({ kind, at }) => kind === 'gone' && at <= scheduledAt);
  const counts = (telling: MailEvent): boolean =>
    telling.mailId === mailId ||
    !gone.some((each) => each.mailId === telling.mailId && each.id > telling.id);
  return told.filter((event) => event.channel === channel && counts(event));
}
