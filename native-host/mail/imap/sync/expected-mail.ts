import { SECOND } from '../../../base/durations.ts';

const LOOKS_AFTER = [0, 1, 3, 8].map((seconds) => seconds * SECOND);

/** Mail that Gmail shows in All Mail, and may show in its label's folder only a moment later. */
export class ExpectedMail {
  private awaitedUid = 0;
  /** On the monotonic clock. */
  private looks: number[] = [];

  expect(count: number, lastUid: number, now: number): void {
    this.awaitedUid =
      count + (this.looks.length > 0 ? Math.max(this.awaitedUid, lastUid) : lastUid);
    this.looks = LOOKS_AFTER.map((wait) => now + wait);
  }

  get nextLookAt(): number {
    return this.looks[0] ?? Number.POSITIVE_INFINITY;
  }

  noteLook(startedAt: number): void {
    this.looks = this.looks.filter((at) => at > startedAt);
  }

  noteRead(lastUid: number): void {
    if (lastUid >= this.awaitedUid) {
      this.looks = [];
    }
  }
}
