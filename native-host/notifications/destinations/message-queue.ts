import type { Rule } from '../../rules/model.ts';
import type { Message } from '../../store/message-store.ts';
import type { Send } from '../../store/send-store.ts';
import { GroupFormer } from '../group-former.ts';
import type { Group } from '../grouping.ts';
import type { NotificationParts } from '../parts.ts';
import { type DueEntries, Pause } from '../pause.ts';
import { postponeLate } from '../postpone-late.ts';

export interface ReadyMessage {
  message: Message;
  sends: Send[];
}

/** Forms one destination's due sends into stored messages, and says which of them goes out next. */
export class MessageQueue {
  private readonly pause: Pause;
  private former: GroupFormer;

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

  /** After a failure or a sleep, all that waits is checked and grouped anew. */
  reset(): void {
    this.parts.store.messages.dissolveUntried(this.destinationId);
    this.former = this.newFormer();
  }

  next(now: number): ReadyMessage | undefined {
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
    const [first] = [...unconfirmed.filter((each) => retried.includes(each)), ...opened];
    return first && { message: first, sends: first.entries as Send[] };
  }

  private findDue(now: number): DueEntries<Send> {
    const { sends, database } = this.parts.store;
    const { free, released } = this.pause.divide(sends.due(this.destinationId, now), now);
    // The desk shows only now what a pause has held, so the wait for its answer begins now.
    const beginsWait = ({ wait, messageId }: Send): boolean => wait > 0 && messageId === null;
    if (released.some(beginsWait)) {
      database.transaction(() => {
        for (const send of released.filter(beginsWait)) {
          sends.setDue(send, now);
        }
      });
    }
    return {
      free: postponeLate(free, sends, this.parts, now),
      released: released.filter((send) => !beginsWait(send)),
    };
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
