import type { Address } from '../../../api/destination-address.ts';
import { displayLine } from '../../../base/display-text.ts';
import { HOUR, wordDuration } from '../../../base/durations.ts';
import { type Problem, RulieError } from '../../../base/errors.ts';
import type { StoredDestination } from '../../../store/destination-store.ts';
import type { OutgoingRequest } from '../../../system/network/send-request.ts';
import type { Language } from '../../../words/languages.ts';
import { loadLocale } from '../../../words/load-locale.ts';
import type { Locale } from '../../../words/render.ts';
import { phrase } from '../../../words/words.ts';
import { noticeOf, watchdogNoticeId } from '../../queue/notices.ts';
import { retryWait } from '../../queue/retry-wait.ts';
import type { Failure } from './attempt.ts';
import { type Content, contentOfNotice } from './content.ts';
import type { HealthParts } from './destination-health.ts';
import {
  NEVER_WITHDRAWS,
  type NtfyAllowance,
  ntfyRequest,
  ntfyWithdrawal,
  renewalPeriodOf,
} from './ntfy.ts';

/** They take about a minute. */
const REPORT_AT_FAILURES = 5;

export interface WatchdogParts extends HealthParts {
  /** Whether new mail of some account would be found and told now. */
  isWatching(): boolean;
  language(): Language;
}

interface Link {
  allowance: NtfyAllowance;
  request(
    destination: StoredDestination,
    prepare: (address: Address) => OutgoingRequest,
  ): Promise<Failure | undefined>;
}

/** Keeps one delayed message on an ntfy server, and puts it off for as long as Rulie is watching. */
export class Watchdog {
  /** When `update` next has something to do. */
  wakeAt = Number.POSITIVE_INFINITY;
  private renewed: { at: number; length: number } | undefined;
  private failing: { count: number; since: number; retryAt: number } | undefined;

  constructor(
    private readonly id: string,
    private readonly link: Link,
    private readonly parts: WatchdogParts,
  ) {}

  /** The clock has leapt, or the network is another one. */
  onWake(): void {
    this.renewed = undefined;
    this.failing = undefined;
  }

  async update(): Promise<void> {
    const { store, clock } = this.parts;
    const destination = store.destinations.find(this.id);
    if (destination && this.dueAt(destination) <= clock.now()) {
      const failure = await (destination.watchdog
        ? this.renew(destination, destination.watchdog)
        : this.cancel(destination));
      this.noteOutcome(destination, failure);
    }
    const current = store.destinations.find(this.id);
    this.wakeAt = current ? this.dueAt(current) : Number.POSITIVE_INFINITY;
  }

  private dueAt({ watchdog, alarmAt, sealedSecret, trouble }: StoredDestination): number {
    const { allowance } = this.link;
    if (!watchdog) {
      allowance.renewalPeriod = Number.POSITIVE_INFINITY;
    }
    const hasWork = watchdog ? this.parts.isWatching() : alarmAt !== null;
    if (!hasWork || !sealedSecret || trouble?.isStopped) {
      return Number.POSITIVE_INFINITY;
    }
    const { renewed, failing } = this;
    const isKept = renewed && renewed.length === watchdog && alarmAt !== null;
    return Math.max(
      isKept ? renewed.at + allowance.renewalPeriod : 0,
      failing?.retryAt ?? 0,
      trouble?.problem.retryAt ?? 0,
      allowance.sendsFrom,
    );
  }

  private async renew(
    destination: StoredDestination,
    length: number,
  ): Promise<Failure | undefined> {
    const { store, clock } = this.parts;
    const { allowance } = this.link;
    const locale = await loadLocale(this.parts.language());
    const at = clock.now();
    // This takes back an alarm that has gone off. It also finds out a server that cannot replace a
    // message, where every renewal would ring.
    const refusal = (destination.alarmAt ?? 0) <= at ? await this.cancel(destination) : undefined;
    if (refusal) {
      return refusal;
    }
    // Rulie may stop just before a renewal, and the message must be true then too.
    const delay = (): number => length + allowance.renewalPeriod;
    const failure = await this.link.request(destination, (address) => {
      allowance.renewalPeriod = renewalPeriodOf(length, address);
      return ntfyRequest(address, alarmOf(this.id, length, locale), delay());
    });
    this.renewed = failure ? undefined : { at, length };
    if (!failure || failure.isUncertain) {
      store.destinations.setAlarm(this.id, at + delay());
    }
    return failure;
  }

  private async cancel(destination: StoredDestination): Promise<Failure | undefined> {
    const failure = await this.link.request(destination, (address) =>
      alarmWithdrawal(address, this.id),
    );
    if (!failure || isForGood(failure)) {
      this.parts.store.destinations.setAlarm(this.id, null);
    }
    return failure;
  }

  private noteOutcome({ name, watchdog, alarmAt }: StoredDestination, failure?: Failure): void {
    const { clock, notices, onChange } = this.parts;
    const now = clock.now();
    if (!failure) {
      this.failing = undefined;
      notices.settle(watchdogNoticeId(this.id));
      return;
    }
    const { count = 0, since = now } = this.failing ?? {};
    const wait = isForGood(failure) ? HOUR : retryWait(count + 1, now - since);
    const retryAt = Math.max(now + wait, failure.problem.retryAt ?? 0);
    this.failing = { count: count + 1, since, retryAt };
    const isUnarmed = count + 1 >= REPORT_AT_FAILURES && (alarmAt ?? 0) <= now;
    if (watchdog && (isForGood(failure) || isUnarmed)) {
      const problem = isForGood(failure) ? cannotReplace(name, failure) : failure.problem;
      notices.raise(watchdogNoticeId(this.id), noticeOf(phrase('notice_watchdogOff'), problem), {
        except: isForGood(failure) ? undefined : this.id,
      });
      onChange();
    }
  }
}

function cannotReplace(name: string, { status }: Failure): Problem {
  const message = phrase('error_cannotReplace', displayLine(name), String(status));
  const remedy = phrase('remedy_cannotReplace');
  return new RulieError('DESTINATION_FAILED', message, { remedy }).problem;
}

export function alarmWithdrawal(address: Address, destinationId: string): OutgoingRequest {
  return ntfyWithdrawal(address, alarmIdOf(destinationId));
}

function alarmOf(destinationId: string, length: number, locale: Locale): Content {
  const title = phrase('notice_notWatching');
  const message = phrase('notice_notWatchingFor', wordDuration(length));
  return contentOfNotice(
    { id: alarmIdOf(destinationId), createdAt: 0 },
    { title, message, count: 0 },
    locale,
  );
}

function alarmIdOf(destinationId: string): string {
  return `watchdog-${destinationId}`;
}

function isForGood({ status = 0 }: Failure): boolean {
  return NEVER_WITHDRAWS.includes(status);
}
