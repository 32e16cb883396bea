import browser from 'webextension-polyfill';
import type { Notification } from '../../native-host/api/notification.ts';
import type { Call } from '../../native-host/api/paging.ts';
import { createNotification } from './create-notification.ts';
import { sound } from './offscreen.ts';
import { noteShown, recallShown } from './shown.ts';

/** Shows and withdraws notifications, one step at a time, and tells the host which were shown. */
export class Presenter {
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly call: Call) {}

  show(notification: Notification): void {
    this.inTurn(async () => {
      const shown = await this.showOnce(notification).catch(() => false);
      await this.call('presenter.confirm', { id: notification.id, shown });
    });
  }

  withdraw(id: string): void {
    this.inTurn(() => browser.notifications.clear(id));
  }

  /** Resolves once all that is being shown has been noted. A click can come before that. */
  settled(): Promise<unknown> {
    return this.turn;
  }

  private async showOnce(notification: Notification): Promise<boolean> {
    // A notice keeps its id when the same trouble returns, and must then show again.
    if (notification.kind !== 'notice' && (await recallShown(notification.id))) {
      return true;
    }
    if (!(await createNotification(notification))) {
      return false;
    }
    await noteShown(notification);
    if (notification.sound) {
      // A sound that fails must not get the notification shown again.
      sound(notification.sound).catch(() => {});
    }
    return true;
  }

  /** A step that fails leaves the notification unconfirmed, and so the host sends it again. */
  private inTurn(step: () => Promise<unknown>): void {
    this.turn = this.turn.then(step).catch(() => {});
  }
}
