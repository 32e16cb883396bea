import type { Address } from '../../api/destination-address.ts';
import type { SendRecord } from '../../api/insight.ts';
import { HOUR, MINUTE } from '../../base/durations.ts';
import { problemOf } from '../../base/errors.ts';
import type { StoredDestination } from '../../store/destination-store.ts';
import type { Message } from '../../store/message-store.ts';
import type { Store } from '../../store/store.ts';
import type { Log } from '../../system/log.ts';
import type { OutgoingRequest } from '../../system/network/send-request.ts';
import { REST } from '../group-former.ts';
import { lapseTimes } from '../lapse-times.ts';
import type { Notices } from '../notices.ts';
import { attempt, type Failure } from './attempt.ts';
import { type ContentParts, composeContent } from './content.ts';
import type { DestinationBook } from './destination-book.ts';
import { MessageQueue, type ReadyMessage } from './message-queue.ts';
import { backOff, NtfyAllowance } from './pacing.ts';
import { sendingRequest, withdrawingRequest } from './requests.ts';

/** The user is told at this many failures in a row, which take about a minute, or of a wait this long. */
const REPORT = { atFailures: 5, ofWait: 10 * MINUTE };

/** These speak of one message, which must not hold up the others. */
const ABOUT_THE_MESSAGE = [400, 413, 422];
const REFUSED_FOR_GOOD_AFTER = HOUR;

/** An older ntfy, or a token without the right, will never take a withdrawal. */
const NEVER_WITHDRAWS = [400, 401, 403, 404, 405, 501];

const GONE = 410;

export interface OutboxParts extends ContentParts {
  book: DestinationBook;
  notices: Notices;
  log: Log;
  /** Ends a request that is under way. */
  stopping: AbortSignal;
}

/** Sees one destination's messages to its server, one request at a time and each under one id. */
export class Outbox {
  private readonly store: Store;
  private readonly queue: MessageQueue;
  private readonly allowance = new NtfyAllowance();
  /** Kept in memory, so that a start tries at once. */
  private failedAt = 0;
  private restsUntil = 0;

  constructor(
    private readonly id: string,
    private readonly parts: OutboxParts,
  ) {
    this.store = parts.store;
    this.queue = new MessageQueue(id, parts);
  }

  /** The network may be another one now, and mail may have been read. */
  onWake(): void {
    this.failedAt = 0;
    this.queue.onWake();
  }

  nextUpdateAfter(now: number): number {
    const destination = this.store.destinations.find(this.id);
    const times = [
      destination ? this.retryTime(destination, now) : 0,
      this.restsUntil,
      this.allowance.sendsFrom,
      this.allowance.withdrawsFrom,
      ...this.queue.wakeTimes(now),
    ];
    return Math.min(...times.filter((time) => time > now));
  }

  /** Makes at most one request, so that the next one knows of what was read or paused meanwhile. */
  async update(now: number): Promise<void> {
    const destination = this.store.destinations.find(this.id);
    if (!destination || (now < this.restsUntil && this.restsUntil - now <= REST.longest)) {
      return;
    }
    this.dropDealtWith(destination, now);
    this.allowance.follow(now);
    if (
      !destination.sealedSecret ||
      now < Math.max(this.retryTime(destination, now), this.allowance.sendsFrom)
    ) {
      return;
    }
    const ready = this.queue.next(now);
    this.restsUntil = ready ? 0 : now + this.queue.rest;
    const dealtWith =
      !ready && now >= this.allowance.withdrawsFrom && this.store.messages.firstDealtWith(this.id);
    if (ready) {
      await this.send(ready, destination);
    } else if (dealtWith) {
      await this.withdraw(dealtWith, destination);
    } else {
      return;
    }
    this.parts.onChange();
    this.parts.requestUpdate();
  }

  /** Mail that falls due late in a long outage gets the quick early tries too. */
  private retryTime({ trouble }: StoredDestination, now: number): number {
    if (!trouble || trouble.isStopped) {
      return trouble ? Number.POSITIVE_INFINITY : 0;
    }
    const since = Math.max(trouble.since, this.store.sends.dueTimesAround(this.id, now).last);
    const wasClockSetBack = now < this.failedAt;
    const own = wasClockSetBack
      ? 0
      : this.failedAt + backOff(trouble.failures, this.failedAt - since);
    return Math.max(own, trouble.problem.retryAt ?? 0);
  }

  private dropDealtWith(destination: StoredDestination, now: number): void {
    const { sends, messages } = this.store;
    sends.dropLapsed(this.id, lapseTimes(now, this.parts.mailCheckPeriod()));
    for (const message of messages.unconfirmed(this.id)) {
      if (!sends.isAnyWaitingFor(message.id)) {
        this.close(message, destination);
      }
    }
  }

  private async send(
    { message, sends }: ReadyMessage,
    destination: StoredDestination,
  ): Promise<void> {
    const { messages } = this.store;
    const tried = { ...message, attempts: message.attempts + 1 };
    messages.update(tried);
    const content = await composeContent(message, sends, destination, this.parts);
    const failure = await this.request(destination, (address) => {
      // Should the process die now, nobody knows whether it has arrived.
      messages.update({ ...tried, state: 'unknown' });
      return sendingRequest(destination.type, address, content);
    });
    if (!failure) {
      this.settle({ message: { ...tried, state: 'sent' }, sends }, 'sent', destination);
      return;
    }
    const failed = { ...tried, state: failure.isUncertain ? 'unknown' : message.state } as const;
    const age = Date.now() - message.createdAt;
    if (!ABOUT_THE_MESSAGE.includes(failure.status ?? 0)) {
      messages.update(failed);
      this.backOff();
    } else if (age < REFUSED_FOR_GOOD_AFTER || tried.attempts < REPORT.atFailures) {
      messages.update({ ...failed, retryAt: Date.now() + backOff(tried.attempts, age) });
    } else {
      this.settle({ message: failed, sends }, 'refused', destination);
    }
    this.noteFailure(failure, { mayReport: true });
  }

  /** A message that merely stays on the phone is not worth a notice. */
  private async withdraw(messageId: string, destination: StoredDestination): Promise<void> {
    const { messages } = this.store;
    const failure = await this.request(destination, (address) =>
      withdrawingRequest(address, messageId),
    );
    if (failure && !NEVER_WITHDRAWS.includes(failure.status ?? 0)) {
      this.backOff();
      this.noteFailure(failure, { mayReport: false });
      return;
    }
    if (!failure) {
      messages.markWithdrawn(messageId);
    }
    messages.delete(messageId);
  }

  private async request(
    destination: StoredDestination,
    prepare: (address: Address) => OutgoingRequest,
  ): Promise<Failure | undefined> {
    const { book, stopping } = this.parts;
    let address: Address;
    try {
      address = await book.addressOf(destination);
    } catch (error) {
      return { problem: problemOf(error), isUncertain: false };
    }
    if (destination.type === 'ntfy') {
      this.allowance.spend(Date.now());
    }
    const failure = await attempt(destination.name, prepare(address), stopping);
    if (!failure && this.store.destinations.find(this.id)?.trouble) {
      book.markSound(this.id);
    }
    return failure;
  }

  private settle(
    { message, sends }: ReadyMessage,
    fate: SendRecord['fate'],
    destination: StoredDestination,
  ): void {
    this.store.database.transaction(() => {
      this.store.sends.settleMessage(message.id, sends, { fate, at: Date.now() });
      this.close(message, destination);
    });
  }

  /** It is kept only where it may have to be withdrawn. */
  private close({ id, state }: Message, { type }: StoredDestination): void {
    if (type === 'ntfy' && state !== 'unsent') {
      this.store.messages.close(id);
    } else {
      this.store.messages.delete(id);
    }
  }

  private backOff(): void {
    this.failedAt = Date.now();
    this.queue.reset();
  }

  private noteFailure({ problem, status }: Failure, { mayReport }: { mayReport: boolean }): void {
    const now = Date.now();
    const destination = this.store.destinations.find(this.id);
    if (!destination) {
      return;
    }
    const { since = now, failures: before = 0, isReported } = destination.trouble ?? {};
    const trouble = { problem, since, failures: before + 1, isStopped: status === GONE };
    const isLasting =
      trouble.isStopped ||
      trouble.failures >= REPORT.atFailures ||
      (problem.retryAt ?? 0) > now + REPORT.ofWait;
    const reports = mayReport && isLasting && !isReported;
    if (reports) {
      this.parts.notices.reportDestination(destination, problem, now);
    }
    if (before === 0) {
      this.parts.log(`destination ${this.id} failed: ${status ?? 'no reply'}`);
    }
    this.store.destinations.setTrouble(this.id, { ...trouble, isReported: isReported || reports });
  }
}
