import type { Settings } from '../../api/settings.ts';
import { keyOfId } from '../../attention/threads.ts';
import { DAY, MINUTE, SECOND } from '../../base/durations.ts';
import type { NotificationEngine } from '../../notifications/notification-engine.ts';
import { releaseAfter } from '../../notifications/plan/holds.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import { addWorkingDays } from '../../rules/time/working-days.ts';
import type { StoredReminder } from '../../store/reminder-store.ts';
import { stableId } from '../../system/stable-id.ts';
import type { ReminderSync, SyncParts } from './reminder-sync.ts';

const LOOKS_EVERY = 5 * MINUTE;
const RETRY_AFTER = 30 * SECOND;

/** One that is due this soon after another shares its notification. */
const TOGETHER = MINUTE;

/** How long a reminder waits for another account, in which the answer might lie. */
const OTHER_ACCOUNT_WAIT = 15 * MINUTE;

const FORGOTTEN_AFTER = 30 * DAY;

export interface ReminderParts extends Omit<SyncParts, 'isOn'> {
  notifications: NotificationEngine;
  settings(): Settings;
  onFault(error: unknown): void;
}

/** When reminders fall due, and their one notification. Unless one is open or the setting is on, it does nothing. */
export class Reminders {
  /** When `update` next has something to do. */
  wakeAt = Number.POSITIVE_INFINITY;
  private sync: Promise<ReminderSync> | undefined;
  private isLooking = false;
  private lookedAt = 0;
  /** When the last look began that was to ring for something, and could not. */
  private failedAt = 0;
  /** Since when something has been due that has not rung. */
  private dueSince: number | undefined;

  constructor(private readonly parts: ReminderParts) {}

  get isInUse(): boolean {
    return this.days > 0 || this.parts.store.reminders.list().length > 0;
  }

  dueOf({ until, since }: StoredReminder): number {
    return until ?? addWorkingDays(since, this.days, localZone);
  }

  /** The code that reads the servers is loaded only once it is needed. */
  load(): Promise<ReminderSync> {
    const parts = { ...this.parts, isOn: () => this.days > 0 };
    this.sync ??= import('./reminder-sync.ts').then(({ ReminderSync }) => new ReminderSync(parts));
    return this.sync;
  }

  lookSoon(): void {
    this.lookedAt = 0;
    this.failedAt = 0;
    this.dueSince = undefined;
  }

  /** For the engine's timer. */
  update(): void {
    const { store, clock, mail, notifications } = this.parts;
    const now = clock.now();
    notifications.followReminders();
    this.wakeAt = Number.POSITIVE_INFINITY;
    const states = this.isInUse ? mail.listAccounts().map(({ state }) => state) : [];
    if (this.isLooking || !states.includes('watching') || states.includes('connecting')) {
      return;
    }
    const hasDue = notifications.desk.presenters.isReady && this.findDue(now).length > 0;
    this.dueSince = hasDue ? (this.dueSince ?? now) : undefined;
    const lookAt = hasDue ? this.failedAt + RETRY_AFTER : this.lookedAt + LOOKS_EVERY;
    if (lookAt <= now || this.lookedAt > now) {
      void this.lookAndRing(hasDue);
      return;
    }
    const dues = store.reminders.list().map((each) => this.dueOf(each));
    this.wakeAt = Math.min(lookAt, ...dues.filter((due) => due > now));
  }

  private get days(): number {
    return this.parts.settings().remindAfterDays;
  }

  private async lookAndRing(hasDue: boolean): Promise<void> {
    const { store, clock, onChange, onFault } = this.parts;
    const startedAt = clock.now();
    this.isLooking = true;
    this.lookedAt = startedAt;
    this.failedAt = hasDue ? startedAt : 0;
    try {
      const readIds = await (await this.load()).look();
      store.transaction(() => {
        this.forgetOld();
        if (hasDue) {
          this.ring(startedAt, readIds);
        }
      });
      onChange();
    } catch (error) {
      onFault(error);
    }
    this.isLooking = false;
  }

  private ring(lookedAt: number, readIds: string[]): void {
    const { store, clock, mail, notifications } = this.parts;
    const now = clock.now();
    const isEveryRead = mail.enabledAccountIds().every((id) => readIds.includes(id));
    const mayRing = isEveryRead || now - (this.dueSince ?? now) >= OTHER_ACCOUNT_WAIT;
    const due = this.findDue(lookedAt + TOGETHER).filter(
      ({ accountId }) => mayRing && readIds.includes(accountId),
    );
    const notificationId = stableId('reminder', ...due.map(({ id }) => id), now);
    for (const each of due) {
      store.reminders.mark('told', each.id, each.accountId, now);
      const isMuted = this.isMuted(each);
      store.reminders.save({ ...each, isTold: true, ...(!isMuted && { notificationId }) });
    }
    if (due.some((each) => !this.isMuted(each))) {
      notifications.remind(notificationId);
    }
    if (this.findDue(lookedAt).length === 0) {
      this.failedAt = 0;
    }
  }

  /** Those that are due by then, and that no hold keeps back now. */
  private findDue(time: number): StoredReminder[] {
    const { store, mail, notifications } = this.parts;
    const { holds, now } = notifications.queue.moment();
    const remindsSince = store.settings.get('remindsSince') ?? 0;
    return store.reminders.list().filter((reminder) => {
      const { accountId, isTold, until } = reminder;
      const due = this.dueOf(reminder);
      const own = holds.filter((hold) => !hold.accountId || hold.accountId === accountId);
      return (
        !isTold &&
        due <= time &&
        (until !== undefined || due >= remindsSince) &&
        mail.viewAccount(accountId).state === 'watching' &&
        !releaseAfter(own, now)
      );
    });
  }

  private isMuted({ ids, others }: StoredReminder): boolean {
    const { threads, mutes } = this.parts.store;
    return (
      ids.some((id) => threads.isMuted(keyOfId(id))) ||
      (others.length > 0 &&
        others.every(({ address }) => mutes.idsOn('sender', address).length > 0))
    );
  }

  private forgetOld(): void {
    const { store, clock } = this.parts;
    const remindsSince = store.settings.get('remindsSince') ?? 0;
    for (const each of store.reminders.list()) {
      const due = this.dueOf(each);
      if (due < clock.now() - FORGOTTEN_AFTER && (each.isTold || due < remindsSince)) {
        store.reminders.delete(each.id);
      }
    }
  }
}
