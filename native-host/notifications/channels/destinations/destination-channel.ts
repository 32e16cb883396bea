import type { Address } from '../../../api/destination-address.ts';
import { DAY } from '../../../base/durations.ts';
import { problemOf } from '../../../base/errors.ts';
import type { StoredDestination } from '../../../store/destination-store.ts';
import type { Message } from '../../../store/message-store.ts';
import type { OutgoingRequest } from '../../../system/network/send-request.ts';
import type { Channel, Outgoing, Readiness, SendFailure } from '../../queue/channel.ts';
import { retryWait } from '../../queue/retry-wait.ts';
import { attempt, type Failure } from './attempt.ts';
import { type ContentParts, composeContent } from './content.ts';
import { type DestinationBook, sendingRequest } from './destination-book.ts';
import { DestinationHealth } from './destination-health.ts';
import { NEVER_WITHDRAWS, NtfyAllowance, ntfyWithdrawal } from './ntfy.ts';
import { Watchdog, type WatchdogParts } from './watchdog.ts';

/** These speak of one message, which must not hold up the others. */
const ABOUT_THE_MESSAGE = [400, 413, 422];

/** These speak of the server. Any other status may be either, which shows once another message gets through. */
const ABOUT_THE_SERVER = [408, 410, 429, 502, 503, 504];
const SUSPECT_AFTER_ATTEMPTS = 3;

/** About an hour's worth. Being offline does not count. */
const MOST_REFUSED_WITHDRAWALS = 30;

const NO_WITHDRAWAL_FAILED = { failures: 0, refusals: 0, since: 0, retryAt: 0 };

export interface DestinationParts extends ContentParts, WatchdogParts {
  book: DestinationBook;
  /** Ends a request that is under way. */
  stopping: AbortSignal;
}

/** A phone or a webhook, as a channel. */
export class DestinationChannel implements Channel {
  readonly watchdog: Watchdog;
  private readonly allowance = new NtfyAllowance();
  private readonly health: DestinationHealth;
  private succeededAt = 0;
  /** Withdrawals have a back-off of their own, so that new mail waits for none. */
  private withdrawing = NO_WITHDRAWAL_FAILED;

  constructor(
    readonly id: string,
    private readonly parts: DestinationParts,
  ) {
    this.health = new DestinationHealth(id, parts);
    const link = { allowance: this.allowance, request: this.request.bind(this) };
    this.watchdog = new Watchdog(id, link, parts);
  }

  get canWithdraw(): boolean {
    return this.destination?.type === 'ntfy';
  }

  /** The network may be another one now, so a back-off ends. */
  onWake(): void {
    this.health.endBackOff();
    this.watchdog.onWake();
    this.withdrawing = { ...this.withdrawing, retryAt: 0 };
  }

  readiness(now: number, lastDue: number): Readiness {
    const { destination, allowance } = this;
    const retryAt = destination?.sealedSecret
      ? this.health.retryTime(destination, now, lastDue)
      : Number.POSITIVE_INFINITY;
    allowance.follow(now);
    return {
      sendsAt: Math.max(retryAt, allowance.sendsFrom),
      withdrawsAt: Math.max(retryAt, allowance.withdrawsFrom, this.withdrawing.retryAt),
    };
  }

  async send({ message, deliveries, isStillDue }: Outgoing): Promise<SendFailure | undefined> {
    const destination = this.destination as StoredDestination;
    const content = await composeContent(message, deliveries, destination, this.parts);
    if (!isStillDue()) {
      return { error: 'no longer due', mayHaveArrived: false, blame: 'channel' };
    }
    const failure = await this.request(destination, (address) =>
      sendingRequest(destination.type, address, content, this.parts.clock.now()),
    );
    if (failure) {
      return this.recordFailure(message, failure);
    }
    this.succeededAt = this.parts.clock.now();
    return undefined;
  }

  /** A message that merely stays on the phone is no failure to tell of. */
  async withdraw(messageId: string): Promise<'withdrawn' | 'later' | 'never'> {
    const { clock, store } = this.parts;
    const messages = store.messages.countSince(this.id, clock.now() - DAY);
    const isRetry = this.withdrawing.failures > 0;
    if (!isRetry && !this.allowance.takeWithdrawal(clock.now(), messages)) {
      return 'never';
    }
    const failure = await this.request(this.destination as StoredDestination, (address) =>
      ntfyWithdrawal(address, messageId),
    );
    if (failure?.problem.retryAt) {
      this.health.noteFailure(failure, { mayReport: false });
    }
    const now = clock.now();
    const failures = this.withdrawing.failures + 1;
    const refusals = this.withdrawing.refusals + (failure?.status ? 1 : 0);
    if (
      !failure ||
      NEVER_WITHDRAWS.includes(failure.status ?? 0) ||
      refusals >= MOST_REFUSED_WITHDRAWALS
    ) {
      this.withdrawing = NO_WITHDRAWAL_FAILED;
      return failure ? 'never' : 'withdrawn';
    }
    const since = this.withdrawing.since || now;
    this.withdrawing = {
      failures,
      refusals,
      since,
      retryAt: now + retryWait(failures, now - since),
    };
    return 'later';
  }

  private get destination(): StoredDestination | undefined {
    return this.parts.store.destinations.find(this.id);
  }

  private recordFailure({ attempts, createdAt, notice }: Message, failure: Failure): SendFailure {
    const { status = 0, problem, isUncertain } = failure;
    const haveOthersPassed = this.succeededAt > createdAt;
    const isSuspect =
      status > 0 && !ABOUT_THE_SERVER.includes(status) && attempts >= SUSPECT_AFTER_ATTEMPTS;
    const isAtFault = ABOUT_THE_MESSAGE.includes(status) || (isSuspect && haveOthersPassed);
    if (!isAtFault) {
      this.health.beginBackOff();
    }
    // A computer that is offline has told the user so already, with this very notice.
    const isOffline = notice && status === 0 && !this.parts.isWatching();
    this.health.noteFailure(failure, { mayReport: !isOffline && !(isAtFault && haveOthersPassed) });
    const otherwise = isSuspect ? 'suspect' : 'channel';
    return {
      error: problem.message,
      mayHaveArrived: isUncertain,
      blame: isAtFault ? 'message' : otherwise,
    };
  }

  private async request(
    destination: StoredDestination,
    prepare: (address: Address) => OutgoingRequest,
  ): Promise<Failure | undefined> {
    const { book, clock, stopping } = this.parts;
    let address: Address;
    try {
      address = await book.addressOf(destination);
    } catch (error) {
      return { problem: problemOf(error), isUncertain: false };
    }
    if (destination.type === 'ntfy') {
      this.allowance.spend(clock.now());
    }
    const failure = await attempt(destination.name, prepare(address), clock, stopping);
    if (!failure && this.destination?.trouble) {
      book.markSound(this.id);
    }
    return failure;
  }
}
