import { saysItAnswers, topicOf } from '../rules/parties/parties.ts';
import type { Place, StoredReminder } from '../store/reminder-store.ts';

/** A mail in any folder that answers another. It is held in memory only. */
export interface Reply {
  /** An automatic answer is none, and is left out. */
  by: 'user' | 'other' | 'bounce';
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
  for (const reply of replies.toSorted((a, b) => a.at - b.at)) {
    if (!comesAfter(reminder, reply)) {
      continue;
    }
    if ((reply.by === 'user') === (reminder.kind === 'toAnswer')) {
      return undefined;
    }
    if (reply.by === 'user' && isWithSamePeople(reminder, reply.others)) {
      const parent = reply.references.at(-1);
      // The user is answering an answer, which they have since deleted for good.
      if (parent !== undefined && !reminder.ids.includes(parent)) {
        return undefined;
      }
      reminder = restart(reminder, reply);
    }
  }
  return reminder;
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
