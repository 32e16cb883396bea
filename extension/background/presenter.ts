import browser from 'webextension-polyfill';
import type { Notification } from '../../native-host/api/notification.ts';
import type { Call } from '../../native-host/api/paging.ts';
import { inLanguage } from '../../native-host/api/wording.ts';
import { SECOND } from '../../native-host/base/durations.ts';
import { locale } from '../words.ts';
import { createNotification } from './create-notification.ts';
import { sound } from './offscreen.ts';
import { noteShown, recallShown } from './shown.ts';

/** On Linux, Chrome leaves a notification standing that is cleared before it has reached the desktop. */
const SETTLES_WITHIN = SECOND;

/** Shows and withdraws notifications, one step at a time, and tells the host which were shown. */
export class Presenter {
  private turn: Promise<unknown> = Promise.resolve();

  /** Those that are still to be shown. A browser that thaws reads an offer and its withdrawal together. */
  private readonly wanted = new Set<string>();
  private lastMade = { id: '', at: 0 };

  constructor(private readonly call: Call) {}

  show(notification: Notification): void {
    this.wanted.add(notification.id);
    this.inTurn(async () => {
      const shown = await this.showOnce(notification).catch(() => false);
      await this.call('presenter.confirm', { id: notification.id, shown });
    });
  }

  withdraw(id: string): void {
    this.wanted.delete(id);
    this.inTurn(async () => {
      const wait = this.lastMade.at + SETTLES_WITHIN - performance.now();
      if (id === this.lastMade.id && wait > 0) {
        await new Promise((resolve) => setTimeout(resolve, wait));
      }
      await browser.notifications.clear(id);
    });
  }

  /** Resolves once all that is being shown has been noted. A click can come before that. */
  settled(): Promise<unknown> {
    return this.turn;
  }

  private async showOnce(notification: Notification): Promise<boolean> {
    // A notice keeps its id when the same trouble returns, and must then show again.
    if (notification.kind !== 'notice' && (await recallShown(notification.id))) {
      this.wanted.delete(notification.id);
      return true;
    }
    if (
      !this.wanted.delete(notification.id) ||
      !(await createNotification(translated(notification)))
    ) {
      return false;
    }
    this.lastMade = { id: notification.id, at: performance.now() };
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

/** Some systems would show the marks that isolate right-to-left text as boxes. */
function translated(notification: Notification): Notification {
  return inLanguage(notification, { ...locale.value, embed: undefined });
}
