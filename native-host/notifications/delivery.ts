import { SECOND, WEEK } from '../base/durations.ts';
import { repeatTime } from '../rules/due-time.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { Store } from '../store/store.ts';
import { BurstGate, LONGEST_HOLD } from './burst-gate.ts';
import { compose, rulesOf } from './compose.ts';
import { type Group, groupByMail, groupResumed, groupWaiting } from './grouping.ts';
import type { NotificationParts } from './parts.ts';
import { PreDeliveryCheck } from './pre-delivery-check.ts';
import type { Showing } from './presenters/presenter.ts';
import { SoundGate } from './sound-gate.ts';

/** How long what the server said of a new mail is taken to hold. It outlasts a burst's hold. */
const FRESH_FOR = LONGEST_HOLD + 5 * SECOND;

/** Forms due entries into notifications and sees each to a presenter, once and under one id. */
export class Delivery {
  private readonly store: Store;
  private readonly gate = new BurstGate();
  private readonly sounds = new SoundGate();
  private readonly preDeliveryCheck: PreDeliveryCheck;
  private readonly startedAt = Date.now();

  constructor(private readonly parts: NotificationParts) {
    this.store = parts.store;
    this.preDeliveryCheck = new PreDeliveryCheck(parts.checkMail, parts.requestUpdate);
  }

  get nextSummaryAt(): number {
    return this.gate.opensAt;
  }

  get heldCount(): number {
    return this.gate.heldCount;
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

  /** `released` are the due entries that a pause has held. Gives false when something could not be shown. */
  async deliver(free: Entry[], released: Entry[], now: number): Promise<boolean> {
    const unconfirmed = this.findUnconfirmed();
    const due = [...released, ...free];
    const all = [...unconfirmed.flatMap(({ entries }) => entries), ...due];
    // A mail goes one way with all its entries, or rules falling due together would each show it.
    const resumedMails = new Set(released.map(({ mailId }) => mailId));
    const isResumed = ({ mailId }: Entry): boolean => resumedMails.has(mailId);
    const freshMails = new Set(
      all.filter((entry) => this.isFresh(entry, now)).map(({ mailId }) => mailId),
    );
    const fresh = new Set(all.filter((entry) => freshMails.has(entry.mailId) && !isResumed(entry)));
    const waiting = all.filter((entry) => !fresh.has(entry));
    const cleared = new Set(this.preDeliveryCheck.clear(waiting, now));
    const ready = due.filter((entry) => cleared.has(entry));

    const repeats = unconfirmed.filter(({ entries }) =>
      entries.every((entry) => fresh.has(entry) || cleared.has(entry)),
    );
    const formed = [
      ...this.gate.admit(groupByMail(due.filter((entry) => fresh.has(entry))), now),
      ...groupResumed(groupByMail(ready.filter(isResumed))),
      ...groupWaiting(groupByMail(ready.filter((entry) => !isResumed(entry))), (id) =>
        this.isImmediate(id),
      ),
    ];
    this.open(formed);
    for (const [index, group] of [...repeats, ...formed].entries()) {
      if (!(await this.show(group, { isRepeat: index < repeats.length }))) {
        this.dissolve(formed.slice(Math.max(0, index + 1 - repeats.length)));
        return false;
      }
    }
    return true;
  }

  /** One that may have been shown before keeps its id, whatever comes of this attempt. */
  private async show(group: Group, { isRepeat }: { isRepeat: boolean }): Promise<boolean> {
    // Mail may have been read while earlier notifications were being shown.
    const entries = this.store.schedule.entriesOf(group.id);
    const showing = entries.length > 0 ? await this.present({ ...group, entries }) : 'empty';
    if (showing === 'shown') {
      this.confirm(group.id);
    } else if (showing !== 'unknown' && !isRepeat) {
      this.dissolve([group]);
    }
    return showing === 'shown' || showing === 'empty';
  }

  private async present(group: Group): Promise<Showing> {
    const { presenter } = this.parts;
    for (const repeated of new Set(group.entries.flatMap(({ repeats }) => repeats ?? []))) {
      presenter.withdraw(repeated);
    }
    const rules = rulesOf(group.entries, this.parts);
    const sound = this.sounds.soundFor(rules, group.kind, Date.now());
    const showing = await presenter.show({ ...compose(group, this.parts), sound });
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

  private isFresh({ ruleId, scheduledAt }: Entry, now: number): boolean {
    return this.isImmediate(ruleId) && scheduledAt >= Math.max(this.startedAt, now - FRESH_FOR);
  }

  private isImmediate(ruleId: string): boolean {
    return this.parts.findRule(ruleId)?.notificationSchedule.type === 'immediately';
  }
}
