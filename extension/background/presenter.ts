import browser from 'webextension-polyfill';
import type { Notification } from '../../native-host/api/notification.ts';
import type { Call } from '../../native-host/api/paging.ts';
import { rememberShown } from '../../native-host/api/shown-ids.ts';
import { createNotification } from './create-notification.ts';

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

  private async showOnce(notification: Notification): Promise<boolean> {
    const { shownIds = [] } = (await browser.storage.session.get('shownIds')) as {
      shownIds?: string[];
    };
    // A notice keeps its id when the same trouble returns, and must then show again.
    if (shownIds.includes(notification.id) && notification.kind !== 'notice') {
      return true;
    }
    if (!(await createNotification(notification))) {
      return false;
    }
    await browser.storage.session.set({ shownIds: rememberShown(shownIds, notification.id) });
    return true;
  }

  /** A step that fails leaves the notification unconfirmed, and so the host sends it again. */
  private inTurn(step: () => Promise<unknown>): void {
    this.turn = this.turn.then(step).catch(() => {});
  }
}
