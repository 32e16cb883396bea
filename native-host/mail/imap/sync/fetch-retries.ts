import { HOUR } from '../../../base/durations.ts';

const BATCH_SIZE = 100;

/** The number of failures from which a mail is asked for in each more careful way. */
const ALONE_FROM = 2;
const WITHOUT_STRUCTURE_FROM = 4;
const WITHOUT_TEXT_FROM = 6;
const PARKED_FROM = 8;

export interface FetchBatch {
  uids: number[];
  withStructure: boolean;
  withText: boolean;
}

/**
 * The mails of a folder whose FETCH failed. Each goes to the back of the queue, so that it holds up
 * no other. After more failures it is fetched alone, then without BODYSTRUCTURE, then without text.
 */
export class FetchRetries {
  private readonly failures = new Map<number, { count: number; at: number }>();

  get count(): number {
    return this.failures.size;
  }

  get parkedCount(): number {
    return [...this.failures.values()].filter(({ count }) => count >= PARKED_FROM).length;
  }

  /** The wait before the next retry. */
  get retryIn(): number | undefined {
    const counts = [...this.failures.values()].map(({ count }) => count);
    const least = counts.reduce((a, b) => Math.min(a, b), PARKED_FROM);
    return least < PARKED_FROM ? 100 * 2 ** least : undefined;
  }

  record(uids: number[]): void {
    for (const uid of uids) {
      this.failures.set(uid, { count: this.countOf(uid) + 1, at: Date.now() });
    }
  }

  keepOnly(uids: number[]): void {
    const kept = new Set(uids);
    for (const uid of this.failures.keys()) {
      if (!kept.has(uid)) {
        this.failures.delete(uid);
      }
    }
  }

  plan(uids: number[]): FetchBatch[] {
    const queue = uids
      .filter((uid) => !this.isParked(uid))
      .sort((a, b) => this.countOf(a) - this.countOf(b) || a - b);
    const batches: FetchBatch[] = [];
    for (const uid of queue) {
      const count = this.countOf(uid);
      const last = batches.at(-1);
      if (last && count < ALONE_FROM && last.uids.length < BATCH_SIZE) {
        last.uids.push(uid);
      } else {
        const withStructure = count < WITHOUT_STRUCTURE_FROM;
        batches.push({ uids: [uid], withStructure, withText: count < WITHOUT_TEXT_FROM });
      }
    }
    return batches;
  }

  private countOf(uid: number): number {
    return this.failures.get(uid)?.count ?? 0;
  }

  private isParked(uid: number): boolean {
    const failure = this.failures.get(uid);
    return failure !== undefined && failure.count >= PARKED_FROM && Date.now() - failure.at < HOUR;
  }
}
