import { HOUR } from '../../../base/durations.ts';
import type { ImapConnection } from '../connection.ts';

const DISTRUST = HOUR;

/** NOTIFY only makes things quicker, so a server that ends the connection over it must not get it every time. */
export class NotifyGuard {
  /** On the monotonic clock. */
  private distrustedUntil = 0;

  async ask(connection: ImapConnection, paths: string[]): Promise<void> {
    if (!connection.has('NOTIFY') || performance.now() < this.distrustedUntil) {
      return;
    }
    connection.throwIfClosed();
    try {
      await connection.askToNotify(paths);
    } catch (error) {
      this.distrustedUntil = performance.now() + DISTRUST;
      throw error;
    }
  }
}
