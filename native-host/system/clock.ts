/** The engine's only source of time, so that a test can pass in one that it moves. In milliseconds. */
export interface Clock {
  /** The time of day, since the epoch. It leaps after a sleep, and when the user sets it. */
  now(): number;
  /** For lengths of time within this process. It never leaps. */
  monotonic(): number;
  /** Gives a function that cancels the timer. A timer does not keep the process alive. */
  after(delay: number, callback: () => void): () => void;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  monotonic: () => performance.now(),
  after(delay, callback) {
    const timer = setTimeout(callback, delay).unref();
    return () => clearTimeout(timer);
  },
};
