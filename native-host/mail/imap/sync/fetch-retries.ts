import { backOff } from '../../../base/back-off.ts';
import { MINUTE, SECOND } from '../../../base/durations.ts';
import { hasCode } from '../../../base/errors.ts';
import type { Clock } from '../../../system/clock.ts';

export const BATCH_SIZE = 100;

/** Short enough for a mail to notify within a minute of the server's recovery. */
export const LONGEST_RETRY_WAIT = 20 * SECOND;
const ABANDONED_RETRY_WAIT = 15 * MINUTE;

/** After this many failures in a row the server is left alone until the next retry. */
const FAILURES_IN_A_ROW = 3;

/** From this many failures on, a mail is also asked for alone, and then without BODYSTRUCTURE. */
const ALONE_FROM = 2;
const WITHOUT_STRUCTURE_FROM = 4;

/** Fetches and stores these mails, and gives the UIDs that are done with. */
export type FetchStep = (uids: number[], options: { withStructure: boolean }) => Promise<number[]>;

interface Failure {
  count: number;
  /** How many of them lost the connection. */
  disconnects: number;
  /** On the monotonic clock. */
  at: number;
}

/**
 * Fetches a folder's mails and keeps track of those that fail. A failure may be the server's, so
 * every retry first asks in the usual way. It may also be one mail's, which must hold up no other.
 */
export class FetchRetries {
  private readonly failures = new Map<number, Failure>();

  constructor(
    private readonly clock: Clock,
    private readonly isAbandoned: (uid: number) => boolean = () => false,
  ) {}

  /** The mails that have failed and are not given up on. */
  get failedUids(): number[] {
    return [...this.failures.keys()].filter((uid) => !this.isAbandoned(uid));
  }

  /** On the monotonic clock. Abandoned mail waits for a regular check. */
  get retryAt(): number {
    return this.failedUids.reduce(
      (first, uid) => Math.min(first, this.dueAt(uid)),
      Number.POSITIVE_INFINITY,
    );
  }

  clear(): void {
    this.failures.clear();
  }

  /** `uids` are all that is still wanted, in rising order. */
  async run(uids: number[], fetch: FetchStep): Promise<void> {
    this.keepOnly(uids);
    const untried = uids.filter((uid) => !this.failures.has(uid));
    const failed = uids
      .filter((uid) => this.isDue(uid))
      .sort((a, b) => this.countOf(a) - this.countOf(b));
    const risky = new Set(failed.filter((uid) => this.disconnectsOf(uid) >= ALONE_FROM));
    const refused = failed.filter((uid) => !risky.has(uid));
    const inBatch = (batch: number[]): Promise<boolean> => this.attempt(batch, fetch, true);
    const leftBatches = await untilRefused([...batchesOf(untried), ...batchesOf(refused)], inBatch);
    // What was not reached waits as if it had failed, or its retry would be due at once.
    this.recordFailure(leftBatches.flat(), 0);

    const suspects = refused.filter((uid) => this.countOf(uid) >= ALONE_FROM);
    await untilRefused(suspects, (uid) => this.attemptAlone(uid, fetch, refused.length > 1));
    const carefully = (uid: number): Promise<boolean> =>
      this.attempt([uid], fetch, this.disconnectsOf(uid) % 2 === 0);
    this.recordFailure(await untilRefused([...risky], carefully), 0);
  }

  private async attemptAlone(uid: number, fetch: FetchStep, wasInBatch: boolean): Promise<boolean> {
    const isDone = wasInBatch && (await this.attempt([uid], fetch, true));
    const mayAskForLess = !isDone && this.countOf(uid) >= WITHOUT_STRUCTURE_FROM;
    return mayAskForLess ? this.attempt([uid], fetch, false) : isDone;
  }

  /** Gives true when it got any of them. */
  private async attempt(
    uids: number[],
    fetch: FetchStep,
    withStructure: boolean,
  ): Promise<boolean> {
    try {
      const done = new Set(await fetch(uids, { withStructure }));
      for (const uid of done) {
        this.failures.delete(uid);
      }
      this.recordFailure(
        uids.filter((uid) => !done.has(uid)),
        0,
      );
      return done.size > 0;
    } catch (error) {
      this.recordFailure(uids, hasCode(error, 'CONNECTION_FAILED') ? 1 : 0);
      throw error;
    }
  }

  private recordFailure(uids: number[], disconnects: number): void {
    for (const uid of uids) {
      this.failures.set(uid, {
        count: this.countOf(uid) + 1,
        disconnects: this.disconnectsOf(uid) + disconnects,
        at: this.clock.monotonic(),
      });
    }
  }

  private keepOnly(uids: number[]): void {
    const kept = new Set(uids);
    for (const uid of [...this.failures.keys()].filter((each) => !kept.has(each))) {
      this.failures.delete(uid);
    }
  }

  /** A refused mail is retried at every check. One that is abandoned or ends connections waits until it is due. */
  private isDue(uid: number): boolean {
    const mustWait = this.disconnectsOf(uid) >= ALONE_FROM || this.isAbandoned(uid);
    return this.failures.has(uid) && (!mustWait || this.dueAt(uid) <= this.clock.monotonic());
  }

  private dueAt(uid: number): number {
    const wait = backOff(this.countOf(uid), { first: SECOND / 5, longest: LONGEST_RETRY_WAIT });
    return (
      (this.failures.get(uid)?.at ?? 0) + (this.isAbandoned(uid) ? ABANDONED_RETRY_WAIT : wait)
    );
  }

  private countOf(uid: number): number {
    return this.failures.get(uid)?.count ?? 0;
  }

  private disconnectsOf(uid: number): number {
    return this.failures.get(uid)?.disconnects ?? 0;
  }
}

function batchesOf(uids: number[]): number[][] {
  const length = Math.ceil(uids.length / BATCH_SIZE);
  return Array.from({ length }, (_, index) =>
    uids.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE),
  );
}

/** Gives the items that it did not get to. */
async function untilRefused<Item>(
  items: Item[],
  attempt: (item: Item) => Promise<boolean>,
): Promise<Item[]> {
  let failures = 0;
  for (const [index, item] of items.entries()) {
    if (failures === FAILURES_IN_A_ROW) {
      return items.slice(index);
    }
    failures = (await attempt(item)) ? 0 : failures + 1;
  }
  return [];
}
