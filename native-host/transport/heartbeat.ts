import { SECOND } from '../base/durations.ts';

const BEAT = 5 * SECOND;

/** Counted in beats, which a sleep of the whole machine does not add to. */
const PING_AFTER = 2;
const SILENT_AFTER = 4;

/** Finds out that an engine in another process has stopped answering, as a suspended one does. */
export class Heartbeat {
  private quietBeats = 0;
  private readonly timer: NodeJS.Timeout;

  constructor({ ping, onSilent }: { ping(): void; onSilent(): void }) {
    this.timer = setInterval(() => {
      this.quietBeats += 1;
      if (this.quietBeats === PING_AFTER) {
        ping();
      } else if (this.quietBeats === SILENT_AFTER) {
        onSilent();
      }
    }, BEAT).unref();
  }

  noteMessage(): void {
    this.quietBeats = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
