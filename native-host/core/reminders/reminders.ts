import type { Settings } from '../../api/settings.ts';
import { snoozeEndOf } from '../../attention/standing.ts';
import { keyOfId } from '../../attention/threads.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../base/durations.ts';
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

const TIME_TO_ANSWER = 4 * HOUR;

const FORGOTTEN_AFTER = 30 * DAY;

export interface ReminderParts extends Omit<SyncParts, 'isOn' | 'withGrace'> {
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

  dueOf({ until, since, notBefore = 0 }: StoredReminder): number {
    return until ?? Math.max(addWorkingDays(since, this.days, localZone), notBefore);
  }

  /** The code that reads the servers is loaded only once it is needed. */
  load(): Promise<ReminderSync> {
    const parts = {
      ...this.parts,
      isOn: () => this.days > 0,
      withGrace: this.withGrace.bind(this),
    };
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
    const retryAfter =
      now - (this.dueSince ?? now) > OTHER_ACCOUNT_WAIT + MINUTE ? LOOKS_EVERY : RETRY_AFTER;
    const lookAt = hasDue ? this.failedAt + retryAfter : this.lookedAt + LOOKS_EVERY;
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

  private withGrace(reminder: StoredReminder): StoredReminder {
    const notBefore = this.parts.clock.now() + TIME_TO_ANSWER;
    const needsIt = reminder.kind === 'toAnswer' && !this.wasOverdueAtFirst(reminder);
    return needsIt ? { ...reminder, notBefore } : reminder;
  }

  /** When reminders were switched on, or its account was added. */
  private wasOverdueAtFirst(reminder: StoredReminder): boolean {
    const { store, mail } = this.parts;
    const { addedAt } = mail.viewAccount(reminder.accountId);
    const start = Math.max(store.settings.get('remindsSince') ?? 0, addedAt);
    return reminder.until === undefined && this.dueOf(reminder) < start;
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
      const isMuted = this.isSilenced(each);
      store.reminders.save({ ...each, isTold: true, ...(!isMuted && { notificationId }) });
    }
    if (due.some((each) => !this.isSilenced(each))) {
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
    return store.reminders.list().filter((reminder) => {
      const { accountId, isTold } = reminder;
      const due = this.dueOf(reminder);
      const own = holds.filter((hold) => !hold.accountId || hold.accountId === accountId);
      return (
        !isTold &&
        due <= time &&
        !this.wasOverdueAtFirst(reminder) &&
        mail.viewAccount(accountId).state === 'watching' &&
        !releaseAfter(own, now)
      );
    });
  }

  /** A snoozed mail comes back by itself. */
  private isSilenced({ accountId, place, ids, others }: StoredReminder): boolean {
    const { threads, mutes, mails } = this.parts.store;
    const mailId = mails.idAt({ accountId, ...place });
    return (
      Boolean(mailId && snoozeEndOf(this.parts.notifications.queue.standingOf(mailId))) ||
      ids.some((id) => threads.isMuted(keyOfId(id))) ||
      (others.length > 0 &&
        others.every(({ address }) => mutes.idsOn('sender', address).length > 0))
    );
  }

  private forgetOld(): void {
    const { store, clock } = this.parts;
    for (const each of store.reminders.list()) {
      const due = this.dueOf(each);
      if (due < clock.now() - FORGOTTEN_AFTER && (each.isTold || this.wasOverdueAtFirst(each))) {
        store.reminders.delete(each.id);
      }
    }
  }
}
