import { SECOND, WEEK } from '../base/durations.ts';
import { CODE_LIFETIME } from '../base/limits.ts';
import { repeatTime } from '../rules/due-time.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { Store } from '../store/store.ts';
import { LONGEST_HOLD } from './burst-gate.ts';
import { BurstGates } from './burst-gates.ts';
import { compose, rulesOf } from './compose.ts';
import {
  type DueMail,
  type Group,
  groupByMail,
  groupResumed,
  groupWaiting,
  type Route,
  singly,
} from './grouping.ts';
import type { TextInNotifications } from './mail-text.ts';
import type { NotificationParts } from './parts.ts';
import type { DueEntries } from './pause.ts';
import { PreDeliveryCheck } from './pre-delivery-check.ts';
import type { Showing } from './presenters/presenter.ts';
import { SoundGate } from './sound-gate.ts';

/** How long what the server said of a new mail is taken to hold. It outlasts a burst's hold. */
const FRESH_FOR = LONGEST_HOLD + 5 * SECOND;

interface Routes {
  entries: Entry[];
  of(entry: Entry): Route;
}

/** Forms due entries into notifications and sees each to a presenter, once and under one id. */
export class Delivery {
  private readonly store: Store;
  private readonly isUrgent = (ruleId: string): boolean =>
    Boolean(this.parts.findRule(ruleId)?.urgent);
  private readonly gates = new BurstGates(this.isUrgent);
  private readonly sounds = new SoundGate();
  private readonly preDeliveryCheck: PreDeliveryCheck;
  private readonly startedAt = Date.now();
  /** The last notification was not shown, and no presenter has come since. */
  private isRetrying = false;

  constructor(
    private readonly parts: NotificationParts,
    private readonly texts: TextInNotifications,
  ) {
    this.store = parts.store;
    this.preDeliveryCheck = new PreDeliveryCheck(parts);
  }

  get nextSummaryAt(): number {
    return this.gates.opensAt;
  }

  get heldCount(): number {
    return this.gates.heldCount;
  }

  isFolding(urgentRuleId: string): boolean {
    return this.gates.isFolding(urgentRuleId);
  }

  forgetChecks(): void {
    this.preDeliveryCheck.forget();
    this.isRetrying = false;
  }

  onPresenter(): void {
    if (this.isRetrying) {
      this.forgetChecks();
    }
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
    const unconfirmed = this.findUnconfirmed();
    const routes = this.routeMails(due, unconfirmed, now);
    const isReady = this.checkWaiting(routes, now);
    const retried = unconfirmed.filter(({ entries }) => entries.every(isReady));
    const formed = this.formGroups([...due.released, ...due.free].filter(isReady), routes, now);
    this.open(formed);
    return (await this.showRetried(retried, formed)) && this.showFormed(formed);
  }

  /** A mail takes one route with all its entries, or rules that fall due together would each show it. */
  private routeMails({ free, released }: DueEntries, unconfirmed: Group[], now: number): Routes {
    const entries = [...unconfirmed.flatMap((group) => group.entries), ...released, ...free];
    const byMail = new Map<string, Route>();
    for (const { mailId } of entries.filter((entry) => this.isFresh(entry, now))) {
      byMail.set(mailId, 'fresh');
    }
    for (const { mailId } of released) {
      byMail.set(mailId, 'resumed');
    }
    return { entries, of: ({ mailId }) => byMail.get(mailId) ?? 'waiting' };
  }

  /**
   * Fresh mail is ready at once, and the rest once its servers have been checked again. Urgent mail
   * does not wait for the servers of the others, which go together so that no summary is split.
   */
  private checkWaiting(routes: Routes, now: number): (entry: Entry) => boolean {
    const waiting = routes.entries.filter((entry) => routes.of(entry) !== 'fresh');
    const mails = groupByMail(waiting, this.isUrgent);
    this.isRetrying &&= routes.entries.length > 0;
    const cleared = [true, false]
      .map((isUrgent) => mails.filter(({ ruleId }) => this.isUrgent(ruleId) === isUrgent))
      .map((part) => part.flatMap(({ entries }) => entries))
      .filter((entries) =>
        this.preDeliveryCheck.clears(entries, now, { isRetry: this.isRetrying }),
      );
    const ready = new Set(cleared.flat());
    return (entry) => routes.of(entry) === 'fresh' || ready.has(entry);
  }

  /** Urgent mail that has waited, as a repeat does, is paced by its gate like fresh mail. */
  private formGroups(ready: Entry[], routes: Routes, now: number): Group[] {
    const all = groupByMail(ready, this.isUrgent);
    // A code that is still good never goes into a summary, where it could be neither read nor copied.
    const hasGoodCode = ({ entries }: DueMail): boolean =>
      entries.some(
        ({ hasCode, arrivedAt, ruleId }) =>
          hasCode && arrivedAt + CODE_LIFETIME > now && this.isImmediate(ruleId),
      );
    const mails = all.filter((mail) => !hasGoodCode(mail));
    const routeOf = ({ ruleId, entries: [entry] }: DueMail): Route =>
      this.isUrgent(ruleId) && this.isImmediate(ruleId) ? 'fresh' : routes.of(entry as Entry);
    const mailsOn = (route: Route): DueMail[] => mails.filter((mail) => routeOf(mail) === route);
    return [
      ...singly(all.filter(hasGoodCode)),
      ...this.gates.admit(mailsOn('fresh'), now),
      ...groupResumed(mailsOn('resumed')),
      ...groupWaiting(mailsOn('waiting'), (ruleId) => this.isImmediate(ruleId)),
    ];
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
    this.isRetrying = showing === 'refused' || showing === 'unknown';
    return !this.isRetrying;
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

  /** Mail that a gate is holding has only just arrived, or has just been checked. */
  private isFresh({ mailId, ruleId, scheduledAt }: Entry, now: number): boolean {
    const isNew = scheduledAt >= Math.max(this.startedAt, now - FRESH_FOR);
    return (
      this.isImmediate(ruleId) && (isNew || (this.isUrgent(ruleId) && this.gates.isHolding(mailId)))
    );
  }

  private isImmediate(ruleId: string): boolean {
    return this.parts.findRule(ruleId)?.notificationSchedule.type === 'immediately';
  }
}
