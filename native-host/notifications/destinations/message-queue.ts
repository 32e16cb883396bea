import type { Rule } from '../../rules/model.ts';
import type { Message } from '../../store/message-store.ts';
import type { Send } from '../../store/send-store.ts';
import { GroupFormer } from '../group-former.ts';
import type { Group } from '../grouping.ts';
import type { NotificationParts } from '../parts.ts';
import { type DueEntries, Pause } from '../pause.ts';
import { postponeLate } from '../postpone-late.ts';

/** A message that has been tried keeps its id, and so can no longer fold into a backlog's summary. */
const MOST_TRIED_AT_ONCE = 3;

export interface ReadyMessage {
  message: Message;
  sends: Send[];
}

/** Forms one destination's due sends into stored messages, and says which of them goes out next. */
export class MessageQueue {
  private readonly pause: Pause;
  private former: GroupFormer;
  private awakeSince = Date.now();

  constructor(
    private readonly destinationId: string,
    private readonly parts: NotificationParts,
  ) {
    this.pause = new Pause(parts);
    this.former = this.newFormer();
  }

  get rest(): number {
    return this.former.rest;
  }

  /** The times at which `next` may have something new to give. */
  wakeTimes(now: number): number[] {
    const { sends, messages } = this.parts.store;
    return [
      sends.dueTimesAround(this.destinationId, now).next,
      this.former.gates.opensAt,
      this.pause.endAfter(now) ?? 0,
      ...messages.unconfirmed(this.destinationId).map(({ retryAt }) => retryAt),
    ];
  }

  onWake(): void {
    this.awakeSince = Date.now();
    this.reset();
  }

  /** After a failure or a sleep, all that waits is checked and grouped anew. */
  reset(): void {
    this.parts.store.messages.dissolveUntried(this.destinationId);
    this.former = this.newFormer();
  }

  /** With `isSuspect`, the oldest message may itself be why the server fails, and others go before it. */
  next(now: number, { isSuspect }: { isSuspect: boolean }): ReadyMessage | undefined {
    const { free, released } = this.findDue(now);
    const due = [...released, ...free];
    const unconfirmed = this.parts.store.messages
      .unconfirmed(this.destinationId)
      .map((message) => ({
        ...message,
        entries: due.filter(({ messageId }) => messageId === message.id),
      }))
      .filter(({ entries, retryAt }) => entries.length > 0 && retryAt <= now);
    const unbound = {
      free: this.takeUnbound(free, now),
      released: this.takeUnbound(released, now),
    };
    const { retried, formed } = this.former.form(unbound, unconfirmed, now);
    const opened = formed.map((group) => this.open(group, now));
    const ready = [...unconfirmed.filter((each) => retried.includes(each)), ...opened];
    const [first] = isSuspect ? this.leastTriedFirst(ready) : ready;
    return first && { message: first, sends: first.entries as Send[] };
  }

  private leastTriedFirst<Each extends Message>(ready: Each[]): Each[] {
    const tried = ready.filter(({ attempts }) => attempts > 0);
    const hasRoom = tried.length < MOST_TRIED_AT_ONCE;
    if (hasRoom && tried.length === ready.length && this.former.gates.heldCount > 0) {
      return [];
    }
    return (hasRoom ? ready : tried).toSorted((a, b) => a.attempts - b.attempts);
  }

  private findDue(now: number): DueEntries<Send> {
    const { sends } = this.parts.store;
    const { free, released } = this.pause.divide(sends.due(this.destinationId, now), now);
    return {
      free: postponeLate(this.completeWaits(free, now), sends, this.parts, now),
      released: this.completeWaits(released, now),
    };
  }

  /** Puts off the sends whose wait the desk has not had in full. Gives the others. */
  private completeWaits(due: Send[], now: number): Send[] {
    const { sends, database } = this.parts.store;
    const early = due
      .filter(({ wait, messageId }) => wait > 0 && messageId === null)
      .map((send) => ({ send, start: this.deskTurnOf(send) }))
      .filter(({ send, start }) => start <= now && start + send.wait > now);
    if (early.length > 0) {
      database.transaction(() => {
        for (const { send, start } of early) {
          sends.setDue(send, start);
        }
      });
    }
    const putOff = new Set(early.map(({ send }) => send));
    return due.filter((send) => !putOff.has(send));
  }

  /** When the desk showed it or, where it has not, when it first could: a hold or a sleep may lie between. */
  private deskTurnOf({ ruleId, due, wait, shownAt, isOwedToDesk, isSnoozed }: Send): number {
    const release = this.parts.findRule(ruleId)?.urgent ? 0 : this.pause.releaseOf(due - wait);
    return (isSnoozed ? null : shownAt) ?? Math.max(release, isOwedToDesk ? this.awakeSince : 0);
  }

  /** Gives the sends that are in no message, and settles those that would only repeat another rule's. */
  private takeUnbound(due: Send[], now: number): Send[] {
    const { sends, database } = this.parts.store;
    const unbound = due.filter(({ messageId }) => messageId === null);
    const repeats = new Set(unbound.filter((send) => this.isRepeat(send)));
    if (repeats.size > 0) {
      database.transaction(() => {
        for (const send of repeats) {
          sends.settle(send, { fate: 'skipped', at: now });
        }
      });
    }
    return unbound.filter((send) => !repeats.has(send));
  }

  /** Urgency is news, and a digest that repeats mail at the desk does so here too. */
  private isRepeat(send: Send): boolean {
    const { findRule, store } = this.parts;
    const earlier = store.sends.sentRuleIds(send).map(findRule);
    const { urgent, skipNotified, notificationSchedule } = findRule(send.ruleId) as Rule;
    const addsUrgency = urgent && !earlier.some((rule) => rule?.urgent);
    const isRepeatingDigest = notificationSchedule.type !== 'immediately' && !skipNotified;
    return earlier.length > 0 && !addsUrgency && !isRepeatingDigest;
  }

  private open({ kind, entries }: Group, now: number): Message & Group {
    const { database, messages } = this.parts.store;
    const message: Message = {
      id: crypto.randomUUID(),
      kind,
      destinationId: this.destinationId,
      createdAt: now,
      attempts: 0,
      refusedAt: null,
      retryAt: 0,
      state: 'unsent',
    };
    database.transaction(() => messages.open(message, entries));
    return { ...message, entries };
  }

  /** Mail that trickles in also trickles out after a wait, and must fold then as it did at the desk. */
  private newFormer(): GroupFormer {
    return new GroupFormer(this.parts, { pacesAll: true });
  }
}
