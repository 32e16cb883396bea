import { backOff } from '../base/back-off.ts';
import { MINUTE, SECOND } from '../base/durations.ts';
import { type Problem, problemOf } from '../base/errors.ts';
import { RefusedError } from './imap/refusal.ts';
import type { SyncContext } from './imap/sync/sync-context.ts';
import type { Watchers } from './imap/sync/watchers.ts';

/** Sent is also read whenever a new mail needs it. This period only catches sent mail before it is deleted. */
const FOLLOW_EVERY = 5 * MINUTE;
const RETRY = { first: SECOND, longest: 20 * SECOND };
const SKIP_AFTER_FAILURES = 5;

/** About two minutes of refusals that give no reason. */
const DENIED_AFTER_FAILURES = 10;

/** Times are on the monotonic clock. */
interface Reading {
  /** When the last reading began that reached the end. */
  knownAsOf: number;
  dueAt: number;
  failures: number;
  /** How many readings have begun. */
  round: number;
  problem?: Problem;
  isDenied?: boolean;
  running?: Promise<void>;
}

/** Reads the accounts' Sent folders on their own connections, only when asked to. */
export class SentFolders {
  private readonly readings = new Map<string, Reading>();

  constructor(
    private readonly parts: Omit<SyncContext, 'ingest'>,
    private readonly watchers: Watchers,
  ) {}

  knownAsOf(accountId: string): number {
    return this.of(accountId).knownAsOf;
  }

  /** Why the last reading failed. */
  problemOf(accountId: string): Problem | undefined {
    return this.of(accountId).problem;
  }

  /** True when the server will not open the Sent folder, so that waiting for it is of no use. */
  isDenied(accountId: string): boolean {
    return this.of(accountId).isDenied ?? false;
  }

  isComplete(accountId: string): boolean {
    return this.parts.store.sent.cursor(accountId)?.isComplete ?? false;
  }

  /** How long until `readIfDue` has something to do. */
  timeUntilDue(accountId: string): number {
    const { running, dueAt } = this.of(accountId);
    return running ? Number.POSITIVE_INFINITY : dueAt - this.parts.clock.monotonic();
  }

  /** Makes a reading due unless one has begun since `asOf`. After a failure, the wait for its retry holds. */
  ask(accountId: string, asOf: number): void {
    const reading = this.of(accountId);
    if (reading.knownAsOf < asOf && reading.failures === 0) {
      reading.dueAt = 0;
    }
  }

  /** Resolves when no reading is under way. It never fails. */
  readIfDue(accountId: string): Promise<void> {
    const reading = this.of(accountId);
    if (this.timeUntilDue(accountId) <= 0) {
      reading.running = this.read(accountId, reading).finally(() => {
        reading.running = undefined;
        this.parts.listener.onSentRead();
      });
    }
    return reading.running ?? Promise.resolve();
  }

  /** With no account id, this covers every account. They are read again when next needed. */
  forget(accountId: string | undefined): void {
    this.parts.store.sent.forget(accountId);
    for (const id of accountId ? [accountId] : this.readings.keys()) {
      this.readings.delete(id);
    }
  }

  private async read(accountId: string, reading: Reading): Promise<void> {
    const startedAt = this.parts.clock.monotonic();
    reading.dueAt = startedAt + FOLLOW_EVERY;
    try {
      const maySkip = reading.failures >= SKIP_AFTER_FAILURES;
      await this.readToEnd(accountId, { maySkip, round: reading.round++ });
      Object.assign(reading, {
        knownAsOf: startedAt,
        failures: 0,
        problem: undefined,
        isDenied: false,
      });
    } catch (error) {
      this.parts.log(`account ${accountId}: the Sent folder was not read`, error);
      reading.problem = problemOf(error);
      reading.failures += 1;
      reading.dueAt = this.parts.clock.monotonic() + backOff(reading.failures, RETRY);
      reading.isDenied =
        error instanceof RefusedError &&
        (error.kind === 'permanent' ||
          (error.kind === 'unknown' && reading.failures >= DENIED_AFTER_FAILURES));
    }
  }

  private async readToEnd(
    accountId: string,
    options: { maySkip: boolean; round: number },
  ): Promise<void> {
    const { SentReader } = await import('./imap/sent-reader.ts');
    const { sent, accounts } = this.parts.store;
    const email = accounts.find(accountId)?.account.email ?? '';
    const reader = new SentReader(sent, { id: accountId, email }, options);
    await this.watchers.runInBatches(accountId, (connection) => reader.readBatch(connection));
  }

  private of(accountId: string): Reading {
    const reading = this.readings.get(accountId) ?? {
      knownAsOf: Number.NEGATIVE_INFINITY,
      dueAt: 0,
      failures: 0,
      round: 0,
    };
    this.readings.set(accountId, reading);
    return reading;
  }
}
