import { setImmediate as nextTurn } from 'node:timers/promises';

/** A clock that moves only when the test says so. */
export class FakeClock {
  elapsed = 0;
  timers = new Set();

  constructor(start) {
    this.offset = start;
  }

  now = () => this.offset + this.elapsed;
  monotonic = () => this.elapsed;

  after = (delay, callback) => {
    const timer = { at: this.elapsed + delay, callback };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  };

  /** Lets the time pass, firing each timer at its moment and waiting for the work that it starts. */
  async advance(time) {
    const end = this.elapsed + time;
    for (;;) {
      await nextTurn();
      const [next] = [...this.timers].sort((a, b) => a.at - b.at);
      if (!next || next.at > end) {
        break;
      }
      this.timers.delete(next);
      this.elapsed = Math.max(this.elapsed, next.at);
      next.callback();
    }
    this.elapsed = end;
  }

  /** Changes the time of day alone, as a sleep does, or a user who sets the clock. */
  leap(time) {
    this.offset += time;
  }
}
