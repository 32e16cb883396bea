import { MINUTE } from '../../../base/durations.ts';
import type { ImapConnection } from '../connection.ts';

/** One lost connection may be the network's fault. */
const FAILURES_TOLERATED = 1;
const SUSPENSION = 15 * MINUTE;

/** Sends an optional command, and stops sending it for a while if the server hangs up or stalls on it. */
export class CommandGuard {
  private failuresInRow = 0;
  /** The connections on which the command has worked. Losing one, as over a sleep, is not its fault. */
  private readonly answeredOn = new WeakSet<ImapConnection>();
  /** On the monotonic clock. */
  private suspendedUntil = 0;

  /** Gives nothing while the command is suspended. */
  async send<Result>(
    connection: ImapConnection,
    command: () => Promise<Result>,
  ): Promise<Result | undefined> {
    if (connection.clock.monotonic() < this.suspendedUntil) {
      return undefined;
    }
    connection.throwIfClosed();
    try {
      const result = await command();
      this.failuresInRow = 0;
      this.answeredOn.add(connection);
      return result;
    } catch (error) {
      this.failuresInRow += this.answeredOn.has(connection) ? 0 : 1;
      if (this.failuresInRow > FAILURES_TOLERATED) {
        this.suspendedUntil = connection.clock.monotonic() + SUSPENSION;
      }
      throw error;
    }
  }
}
