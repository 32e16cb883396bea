import { type Delivery, dueOf, replacedBy } from '../../attention/fate.ts';
import { HOUR, SECOND } from '../../base/durations.ts';
import { isUnfinished, type Message, newMessage } from '../../store/message-store.ts';
import type { Store } from '../../store/store.ts';
import { stableId } from '../../system/stable-id.ts';
import { countCollected, NO_BURSTS } from '../plan/bursts.ts';
import type { Group } from '../plan/grouping.ts';
import { findDue, type Plan, plan } from '../plan/plan.ts';
import { lapseTimeOf, timingOf } from '../plan/timing.ts';
import type { Channel, SendFailure } from './channel.ts';
import type { DeliveryQueue } from './delivery-queue.ts';
import type { DispatchParts } from './parts.ts';
import { PreDeliveryCheck } from './pre-delivery-check.ts';
import { retryWait } from './retry-wait.ts';
import { Withdrawals } from './withdrawals.ts';

/**
 * A pass reads all that is due. While thousands of mails are pouring in and collected for a summary,
 * one after every batch would make the work grow with the square of their number.
 */
const REST = { fromMails: 200, msPerMail: 0.3, longest: 4 * SECOND };

/** A message that has been tried keeps its id, and so can no longer fold into a backlog's summary. */
const MOST_TRIED_AT_ONCE = 3;

const REFUSED_FOR_GOOD_AFTER = HOUR;

/** Sees one channel's messages to it: one at a time, each once, and each under one id. */
export class Dispatcher {
  private readonly store: Store;
  private readonly checks: PreDeliveryCheck;
  private readonly withdrawals: Withdrawals;
  private bursts = NO_BURSTS;
  private lastFailure: SendFailure | undefined;
  /** On the monotonic clock. */
  private restsUntil = 0;
  /** When `update` next has something to do. */
  wakeAt = Number.POSITIVE_INFINITY;

  constructor(
    private readonly channel: Channel,
    private readonly queue: DeliveryQueue,
    private readonly parts: DispatchParts,
  ) {
    this.store = parts.store;
    this.checks = new PreDeliveryCheck(parts);
    this.withdrawals = new Withdrawals(channel, parts);
  }

  /** After a sleep, or once the channel is back, all that waits is checked and grouped anew. */
  startAfresh(): void {
    this.checks.forget();
    this.bursts = NO_BURSTS;
    this.restsUntil = 0;
  }

  /** For when mail has been deleted from the store, which leaves no event. */
  reviewSent(): void {
    this.withdrawals.reviewAll();
  }

  /** A sign-in code is shown at once, even while a burst is being collected. So is another rule's urgent mail. */
  hurry(urgentRuleId?: string): void {
    if (!urgentRuleId || countCollected(this.bursts, urgentRuleId) === 0) {
      this.restsUntil = 0;
    }
  }

  /** Sends what is due, and withdraws what is dealt with. Gives false when the channel has failed. */
  async update(): Promise<boolean> {
    const { channel, parts } = this;
    const restLeft = this.restsUntil - parts.clock.monotonic();
    if (restLeft > 0) {
      this.wakeAt = parts.clock.now() + restLeft;
      return true;
    }
    const { due, lastDue } = this.dropUnwanted();
    const now = parts.clock.now();
    const planned = channel.readiness(now, lastDue).sendsAt <= now ? this.plan(due) : undefined;
    const isDone = !planned || (await this.sendAll(this.lineUp(planned), lastDue));
    await this.withdrawals.run(lastDue);
    const times = [
      planned?.wakeAt ?? 0,
      this.store.deliveries.nextDueAfter(channel.id, now),
      ...Object.values(channel.readiness(now, lastDue)),
      ...this.store.messages.unfinished(channel.id).map(({ nextAttemptAt }) => nextAttemptAt),
    ];
    this.wakeAt = Math.min(...times.filter((time) => time > now));
    return isDone;
  }

  /** Ends a message's deliveries. A presenter may also say so after `update` has stopped waiting for it. */
  confirm(id: string): void {
    const { database, deliveries, messages } = this.store;
    const message = messages.find(this.channel.id, id);
    if (!message || !isUnfinished(message)) {
      return;
    }
    const now = this.parts.clock.now();
    database.transaction(() => {
      const bound = this.queue.ofMessage(message);
      // Mail that was snoozed while the message was under way is still to come after its snooze.
      const snoozed = bound.filter((each) => dueOf(each) > now);
      deliveries.bind(snoozed, null);
      const told = bound.filter((each) => dueOf(each) <= now);
      this.queue.markTold(told, id);
      const state = told.length > 0 || message.notice ? 'sent' : 'stale';
      // A notice stands until it is settled, which keeps it from being sent again.
      const isOver = !this.channel.canWithdraw && !message.notice;
      messages.setState(message.channel, id, isOver ? 'closed' : state);
    });
    this.parts.onChange();
  }

  /** Ends the deliveries that can no longer come back, and the messages that have none left to tell of. */
  private dropUnwanted(): { due: Delivery[]; lastDue: number } {
    const { messages } = this.store;
    const moment = this.queue.moment();
    const isOwed = (each: Delivery): boolean =>
      each.fate === 'waiting' && dueOf(each) <= moment.now;
    const unfinished = messages.unfinished(this.channel.id);
    for (const message of unfinished) {
      if (!message.notice && !this.queue.ofMessage(message).some(isOwed)) {
        messages.abandon(message);
      }
    }
    const due = this.queue.due(this.channel.id);
    this.queue.drop(due.filter((each) => lapseTimeOf(each, moment) <= moment.now));
    const lastDue = due
      .filter(isOwed)
      .map((each) => (each.wait > 0 ? timingOf(each, moment).due : dueOf(each)))
      .concat(unfinished.filter(({ notice }) => notice).map(({ nextAttemptAt }) => nextAttemptAt))
      .reduce((last, time) => (time <= moment.now ? Math.max(last, time) : last), 0);
    return { due, lastDue };
  }

  private plan(deliveries: Delivery[]): Plan {
    const isRetry = this.lastFailure !== undefined;
    const isChecked = (waiting: Delivery[]): boolean => this.checks.covers(waiting, { isRetry });
    const planned = plan({ ...this.queue.moment(), deliveries, bursts: this.bursts, isChecked });
    for (const waiting of planned.unchecked) {
      this.checks.start(waiting, { isRetry });
    }
    this.bursts = planned.bursts;
    const collected = countCollected(this.bursts);
    const rest =
      collected > REST.fromMails ? Math.min(collected * REST.msPerMail, REST.longest) : 0;
    this.restsUntil = this.parts.clock.monotonic() + rest;
    return planned;
  }

  /** Notices go first, then the messages that were tried before, and then the new ones. */
  private lineUp({ groups, retries, unchecked }: Plan): { message: Message; group?: Group }[] {
    const now = this.parts.clock.now();
    const earlier = this.store.messages
      .unfinished(this.channel.id)
      .filter(
        ({ id, notice, nextAttemptAt }) => (notice || retries.has(id)) && nextAttemptAt <= now,
      )
      .sort((a, b) => Number(!a.notice) - Number(!b.notice))
      .map((message) => ({ message }));
    const fresh = groups.map((group) => ({ message: this.messageOf(group), group }));
    if (earlier.length + fresh.length + unchecked.length === 0) {
      this.lastFailure = undefined;
    }
    if (this.lastFailure?.blame !== 'suspect') {
      return [...earlier, ...fresh];
    }
    // The oldest message may itself be why the channel fails, so the least tried goes first.
    const hasRoom = earlier.length < MOST_TRIED_AT_ONCE;
    if (hasRoom && fresh.length === 0 && countCollected(this.bursts) > 0) {
      return [];
    }
    return [
      ...(hasRoom ? fresh : []),
      ...earlier.sort((a, b) => a.message.attempts - b.message.attempts),
    ];
  }

  /** The same deliveries always get the same id, by which a receiver knows a message again. */
  private messageOf({ kind, hold = null, deliveries }: Group): Message {
    const keys = deliveries.map((each) => [each.mailId, each.ruleId, each.scheduledAt, each.cause]);
    const [channel, createdAt] = [this.channel.id, this.parts.clock.now()];
    return newMessage({ channel, id: stableId(channel, keys.join()), kind, hold, createdAt });
  }

  /** What it does not get to stays in no message, and so folds with what comes meanwhile. */
  private async sendAll(
    line: { message: Message; group?: Group }[],
    lastDue: number,
  ): Promise<boolean> {
    for (const { message, group } of line) {
      const now = this.parts.clock.now();
      if (this.channel.readiness(now, lastDue).sendsAt > now) {
        return true;
      }
      const failure = await this.send(message, group);
      if (failure && failure.blame !== 'message') {
        this.bursts = NO_BURSTS;
        return false;
      }
    }
    return true;
  }

  private async send(before: Message, group: Group | undefined): Promise<SendFailure | undefined> {
    const { messages } = this.store;
    const message = { ...before, attempts: before.attempts + 1 };
    const deliveries = this.bind(message, group);
    if (!deliveries) {
      return undefined;
    }
    for (const id of new Set(deliveries.flatMap((each) => replacedBy(each)?.messageId ?? []))) {
      await this.withdrawals.withdraw(id);
    }
    const isStillDue = (): boolean => Boolean(message.notice) || this.dueIn(message).length > 0;
    const failure = await this.channel.send({ message, deliveries, isStillDue });
    this.lastFailure = failure;
    const stored = messages.find(message.channel, message.id);
    if (!failure) {
      this.confirm(message.id);
    } else if (stored && isUnfinished(stored)) {
      this.recordFailure(
        { ...message, state: failure.mayHaveArrived ? 'unknown' : before.state },
        failure,
      );
    }
    return failure;
  }

  /**
   * Stores the attempt before it is made, so that a crash cannot regroup its mails. Gives those that
   * are still due, since some may have been read or paused while earlier messages were being sent.
   */
  private bind(message: Message, group: Group | undefined): Delivery[] | undefined {
    const { database, deliveries, messages } = this.store;
    return database.transaction(() => {
      const stored = messages.find(message.channel, message.id);
      deliveries.bind(group?.deliveries ?? [], message.id);
      const due = this.dueIn(message);
      const isWanted = message.notice ? stored && isUnfinished(stored) : due.length > 0;
      if (isWanted || group) {
        const dueIds = new Set(due.map(({ id }) => id));
        const bound = deliveries.ofMessage(message.channel, message.id);
        const notDue = bound.filter(({ id }) => !dueIds.has(id));
        deliveries.bind(notDue, null);
      }
      if (isWanted) {
        messages.save({ ...message, state: 'unknown' });
      }
      return isWanted ? due : undefined;
    });
  }

  private dueIn(message: Message): Delivery[] {
    return findDue(this.queue.ofMessage(message), this.queue.moment()).deliveries;
  }

  private recordFailure(message: Message, { error: lastError, blame }: SendFailure): void {
    const { database, messages } = this.store;
    const now = this.parts.clock.now();
    const refusedAt = message.refusedAt ?? now;
    if (blame !== 'message') {
      messages.save({ ...message, lastError });
    } else if (now - refusedAt < REFUSED_FOR_GOOD_AFTER) {
      const nextAttemptAt = now + retryWait(message.attempts, now - refusedAt);
      messages.save({ ...message, lastError, refusedAt, nextAttemptAt });
    } else {
      database.transaction(() => {
        this.queue.drop(this.queue.ofMessage(message), 'refused');
        messages.abandon(message);
      });
    }
    this.parts.onChange();
  }
}
