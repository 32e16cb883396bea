import { HOUR } from '../base/durations.ts';
import { saysItAnswers, topicOf } from '../rules/parties/parties.ts';
import type { Place, StoredReminder } from '../store/reminder-store.ts';

const ACKNOWLEDGES_WITHIN = HOUR;

/** A mail in any folder that answers another. It is held in memory only. */
export interface Reply {
  /** A `machine` says that it sent the mail by itself, as a helpdesk does of its staff's answers too. */
  by: 'user' | 'other' | 'machine' | 'autoReply' | 'bounce';
  accountId: string;
  messageId: string;
  references: string[];
  /** Set where it says "Re:", since some programs name no references and some servers replace ids. */
  subject?: string;
  /** The sender of another's mail, and the recipients of the user's. In lower case. */
  others: string[];
  at: number;
  place: Place;
  gmailId?: string;
}

/** What the replies make of a reminder: nothing once it is answered, and a new wait after a follow-up. */
export function followReplies(first: StoredReminder, replies: Reply[]): StoredReminder | undefined {
  let reminder = first;
  /** The ids of the thread's mails that are no answer, and of those that the user has passed on to others. */
  const [automatic, passedOn] = [new Set<string>(), new Set<string>()];
  for (const reply of replies.toSorted((a, b) => a.at - b.at)) {
    if (!comesAfter(reminder, reply)) {
      continue;
    }
    const parent = reply.references.at(-1);
    if (isAutomatic(reminder, reply)) {
      automatic.add(reply.messageId);
    } else if (isAside(reminder, reply, passedOn)) {
      passedOn.add(reply.messageId);
    } else if ((reply.by === 'user') === (reminder.kind === 'toAnswer')) {
      return undefined;
    } else if (reply.by === 'user') {
      // With an unknown parent, the user is answering an answer, which they have since deleted for good.
      if (parent !== undefined && !reminder.ids.includes(parent) && !automatic.has(parent)) {
        return undefined;
      }
      reminder = restart(reminder, reply);
    }
  }
  return reminder;
}

function isAutomatic({ since }: StoredReminder, { by, at }: Reply): boolean {
  return by === 'autoReply' || (by === 'machine' && at - since < ACKNOWLEDGES_WITHIN);
}

/** A forward, and what comes of it. An answer of the user's may go to another address than the question came from. */
function isAside(reminder: StoredReminder, reply: Reply, passedOn: Set<string>): boolean {
  if (isWithSamePeople(reminder, reply.others)) {
    return false;
  }
  return reply.by === 'user'
    ? reminder.kind === 'awaitingReply' || reply.subject === undefined
    : passedOn.has(reply.references.at(-1) ?? '');
}

export function isSameThread(one: StoredReminder, other: StoredReminder): boolean {
  const isOnTopic = (): boolean =>
    (saysItAnswers(one.subject) || saysItAnswers(other.subject)) &&
    isSameTopic(one.subject, other.subject) &&
    isWithSamePeople(
      one,
      other.others.map(({ address }) => address),
    );
  return one.ids.some((id) => other.ids.includes(id)) || isOnTopic();
}

function comesAfter(reminder: StoredReminder, reply: Reply): boolean {
  const { ids, since, subject } = reminder;
  if (ids.includes(reply.messageId)) {
    return false;
  }
  // Clocks differ, so the answer to the very mail counts whatever its date.
  if (reply.references.includes(ids.at(-1) ?? '')) {
    return true;
  }
  const isOnTopic = (): boolean =>
    reply.subject !== undefined &&
    isWithSamePeople(reminder, reply.others) &&
    isSameTopic(reply.subject, subject);
  return reply.at >= since && (reply.references.some((id) => ids.includes(id)) || isOnTopic());
}

function isWithSamePeople({ others }: StoredReminder, addresses: string[]): boolean {
  return others.some(({ address }) => addresses.includes(address));
}

function isSameTopic(subject: string, other: string): boolean {
  return topicOf('-', subject) === topicOf('-', other);
}

/** A chosen time that is still to come stays. One that has passed gives the length of the next wait. */
function restart(reminder: StoredReminder, followUp: Reply): StoredReminder {
  const { accountId, messageId, at, place, gmailId } = followUp;
  const { until, since, isByHand } = reminder;
  const ifPassed = isByHand && until ? at + until - since : undefined;
  return {
    ...reminder,
    ...{ accountId, place, gmailId, since: Math.max(at, since) },
    ids: [...reminder.ids, messageId],
    until: until && until > at ? until : ifPassed,
    isTold: false,
    notificationId: undefined,
  };
}
