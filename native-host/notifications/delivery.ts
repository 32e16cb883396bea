import { WEEK } from '../base/durations.ts';
import { repeatTime } from '../rules/time/due-time.ts';
import type { Store } from '../store/store.ts';
import { compose, rulesOf } from './compose.ts';
import type { GroupFormer } from './group-former.ts';
import type { Group } from './grouping.ts';
import type { TextInNotifications } from './mail-text.ts';
import type { NotificationParts } from './parts.ts';
import type { DueEntries } from './pause.ts';
import type { Showing } from './presenters/presenter.ts';
import { SoundGate } from './sound-gate.ts';

/** Sees each notification to a presenter, once and under one id. */
export class Delivery {
  private readonly store: Store;
  private readonly sounds = new SoundGate();

  constructor(
    private readonly parts: NotificationParts,
    private readonly former: GroupFormer,
    private readonly texts: TextInNotifications,
  ) {
    this.store = parts.store;
  }

  /** Takes the notification off the schedule. Only a presenter's word that it was shown does. */
  confirm(id: string): void {
    const { database, deliveries, schedule } = this.store;
    const now = Date.now();
    database.transaction(() => {
      const entries = schedule.entriesOf(id);
      deliveries.confirm(id, now);
      for (const entry of entries) {
        const rule = this.parts.findRule(entry.ruleId);
        if (rule?.urgent && entry.arrivedAt > now - WEEK) {
          schedule.add(
            { ...entry, due: repeatTime(rule, now, this.parts.zone), scheduledAt: now },
            id,
          );
        }
      }
    });
    this.parts.onChange();
  }

  /** Shows what is due. Gives false when something could not be shown. */
  async deliver(due: DueEntries, now: number): Promise<boolean> {
    const { retried, formed } = this.former.form(due, this.findUnconfirmed(), now);
    this.open(formed);
    return (await this.showRetried(retried, formed)) && this.showFormed(formed);
  }

  /** If one cannot be shown, the `formed` groups that wait behind it are dissolved. */
  private async showRetried(retried: Group[], formed: Group[]): Promise<boolean> {
    for (const group of retried) {
      if (!(await this.show(group, { isRetry: true }))) {
        this.dissolve(formed);
        return false;
      }
    }
    return true;
  }

  private async showFormed(formed: Group[]): Promise<boolean> {
    for (const [index, group] of formed.entries()) {
      if (!(await this.show(group, { isRetry: false }))) {
        this.dissolve(formed.slice(index + 1));
        return false;
      }
    }
    return true;
  }

  /** One that may have been shown before keeps its id, whatever comes of this attempt. */
  private async show(group: Group, { isRetry }: { isRetry: boolean }): Promise<boolean> {
    // Mail may have been read while earlier notifications were being shown.
    const entries = this.store.schedule.entriesOf(group.id);
    const showing = entries.length > 0 ? await this.present({ ...group, entries }) : 'empty';
    if (showing === 'shown') {
      this.confirm(group.id);
    } else if (showing !== 'unknown' && !isRetry) {
      this.dissolve([group]);
    }
    this.former.isRetrying = showing === 'refused' || showing === 'unknown';
    return !this.former.isRetrying;
  }

  private async present(group: Group): Promise<Showing> {
    const { presenter } = this.parts;
    for (const repeated of new Set(group.entries.flatMap(({ repeats }) => repeats ?? []))) {
      presenter.withdraw(repeated);
    }
    const rules = rulesOf(group.entries, this.parts);
    const sound = this.sounds.soundFor(rules, group.kind, Date.now());
    const worded = await this.texts.addTo(compose(group, this.parts), group);
    const showing = await presenter.show({ ...worded, sound });
    if (showing !== 'refused') {
      this.sounds.noteShown(rules, Date.now());
    }
    return showing;
  }

  private findUnconfirmed(): Group[] {
    const groups = this.store.deliveries
      .unconfirmed()
      .map((stored) => ({ ...stored, entries: this.store.schedule.entriesOf(stored.id) }));
    const emptied = groups.filter(({ entries }) => entries.length === 0);
    this.dissolve(emptied);
    for (const { id } of emptied) {
      this.parts.presenter.withdraw(id);
    }
    return groups.filter(({ entries }) => entries.length > 0);
  }

  private open(groups: Group[]): void {
    if (groups.length > 0) {
      this.store.database.transaction(() => {
        for (const group of groups) {
          this.store.deliveries.open(group, group.entries);
        }
      });
    }
  }

  private dissolve(groups: Group[]): void {
    for (const { id } of groups) {
      this.store.deliveries.dissolve(id);
    }
  }
}
