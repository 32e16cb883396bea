import type { Address } from '../../api/destination-address.ts';
import type { SendRecord } from '../../api/insight.ts';
import type { MailSummary } from '../../api/notification.ts';
import { HOUR } from '../../base/durations.ts';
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
import { DestinationHealth } from './destination-health.ts';
import { MessageQueue, type ReadyMessage } from './message-queue.ts';
import { NtfyAllowance, retryWait } from './pacing.ts';
import { sendingRequest, withdrawingRequest } from './requests.ts';
import { Withdrawals } from './withdrawals.ts';

/** These speak of one message, which must not hold up the others. */
const ABOUT_THE_MESSAGE = [400, 413, 422];
const REFUSED_FOR_GOOD_AFTER = HOUR;

/** These speak of the server. Any other status may be either, which shows once another message gets through. */
const ABOUT_THE_SERVER = [408, 410, 429, 502, 503, 504];
const SUSPECT_AFTER_ATTEMPTS = 3;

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
  private readonly health: DestinationHealth;
  private readonly withdrawals: Withdrawals;
  /** The message that failed last may be at fault itself. */
  private isSuspect = false;
  private succeededAt = 0;
  /** What is known of the codes in the messages under way, so that a retry does not ask the mail server again. */
  private readonly codes = new Map<string, string | null>();
  private restsUntil = 0;

  constructor(
    private readonly id: string,
    private readonly parts: OutboxParts,
  ) {
    this.store = parts.store;
    this.queue = new MessageQueue(id, parts);
    this.health = new DestinationHealth(id, parts);
    this.withdrawals = new Withdrawals(id, parts.store.messages);
  }

  /** The network may be another one now, and mail may have been read. */
  onWake(): void {
    this.health.endBackOff();
    this.withdrawals.retryAt = 0;
    this.queue.onWake();
  }

  nextUpdateAfter(now: number): number {
    const destination = this.store.destinations.find(this.id);
    const times = [
      destination ? this.health.retryTime(destination, now) : 0,
      this.restsUntil,
      this.withdrawals.retryAt,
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
      now < Math.max(this.health.retryTime(destination, now), this.allowance.sendsFrom)
    ) {
      return;
    }
    const ready = this.queue.next(now, { isSuspect: this.isSuspect });
    this.restsUntil = ready ? 0 : now + this.queue.rest;
    const dealtWith = !ready && now >= this.allowance.withdrawsFrom && this.withdrawals.next(now);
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

  private dropDealtWith(destination: StoredDestination, now: number): void {
    const { sends, messages } = this.store;
    sends.dropLapsed(this.id, lapseTimes(now, this.parts.mailCheckPeriod()));
    for (const message of messages.unconfirmed(this.id)) {
      if (!sends.isAnyWaitingFor(message.id)) {
        this.close(message, destination);
      }
    }
    if (this.health.forgetSlip(destination, now)) {
      this.parts.onChange();
    }
  }

  private async send(
    { message, sends }: ReadyMessage,
    destination: StoredDestination,
  ): Promise<void> {
    const { messages } = this.store;
    const tried = { ...message, attempts: message.attempts + 1 };
    messages.update(tried);
    const content = await composeContent(message, sends, destination, {
      ...this.parts,
      findCodes: (mails) => this.findCodes(mails),
    });
    const failure = await this.request(destination, (address) => {
      // Should the process die now, nobody knows whether it has arrived.
      messages.update({ ...tried, state: 'unknown' });
      return sendingRequest(destination.type, address, content);
    });
    if (!failure) {
      this.succeededAt = Date.now();
      this.isSuspect = false;
      this.settle({ message: { ...tried, state: 'sent' }, sends }, 'sent', destination);
      return;
    }
    const state = failure.isUncertain ? 'unknown' : message.state;
    this.onFailure({ message: { ...tried, state }, sends }, failure, destination);
  }

  private onFailure(
    { message, sends }: ReadyMessage,
    failure: Failure,
    destination: StoredDestination,
  ): void {
    const now = Date.now();
    const { status = 0 } = failure;
    const haveOthersPassed = this.succeededAt > message.createdAt;
    const mayBeAtFault =
      status > 0 &&
      !ABOUT_THE_SERVER.includes(status) &&
      message.attempts >= SUSPECT_AFTER_ATTEMPTS;
    const isAtFault = ABOUT_THE_MESSAGE.includes(status) || (mayBeAtFault && haveOthersPassed);
    const refusedAt = message.refusedAt ?? now;
    this.isSuspect = mayBeAtFault && !isAtFault;
    if (!isAtFault) {
      this.store.messages.update(message);
      this.health.beginBackOff();
      this.queue.reset();
    } else if (now - refusedAt < REFUSED_FOR_GOOD_AFTER) {
      const retryAt = now + retryWait(message.attempts, now - refusedAt);
      this.store.messages.update({ ...message, refusedAt, retryAt });
    } else {
      this.settle({ message, sends }, 'refused', destination);
    }
    this.health.noteFailure(failure, { mayReport: !(isAtFault && haveOthersPassed) });
  }

  /** A message that merely stays on the phone is no failure to tell of. */
  private async withdraw(messageId: string, destination: StoredDestination): Promise<void> {
    const failure = await this.request(destination, (address) =>
      withdrawingRequest(address, messageId),
    );
    this.withdrawals.record(messageId, failure, Date.now());
    if (failure?.problem.retryAt) {
      this.health.noteFailure(failure, { mayReport: false });
    }
  }

  private async findCodes(mails: MailSummary[]): Promise<Map<string, string | null>> {
    for (const [id, code] of await this.parts.findCodes(
      mails.filter(({ id }) => !this.codes.has(id)),
    )) {
      this.codes.set(id, code);
    }
    return this.codes;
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
    this.codes.clear();
    if (type === 'ntfy' && state !== 'unsent') {
      this.store.messages.close(id);
    } else {
      this.store.messages.delete(id);
    }
  }
}
