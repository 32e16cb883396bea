import { ACTIONS, type Action } from '../api/actions.ts';
import type { Notification } from '../api/notification.ts';
import { SECOND } from '../rules/wall-clock.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { Store } from '../store/store.ts';
import { BurstGate, LONGEST_HOLD, SINGLES_ALLOWED } from './burst-gate.ts';
import { type DueMail, type Group, groupByMail, perRule, singly } from './grouping.ts';
import { LastLook } from './last-look.ts';
import type { NotificationParts } from './parts.ts';
import { MAILS_NAMED, nameOfRule, wordMail, wordSeveral } from './wording.ts';

/** How long what the server said of a new mail is taken to hold. It outlasts a burst's hold. */
const FRESH_FOR = LONGEST_HOLD + 5 * SECOND;

/** Forms due entries into notifications and sees each to a presenter, once and under one id. */
export class Delivery {
  private readonly store: Store;
  private readonly gate = new BurstGate();
  private readonly lastLook: LastLook;
  private readonly startedAt = Date.now();

  constructor(private readonly parts: NotificationParts) {
    this.store = parts.store;
    this.lastLook = new LastLook(parts.checkMail, parts.requestUpdate);
  }

  get nextSummaryAt(): number {
    return this.gate.opensAt;
  }

  /** Takes the notification off the schedule. Only a presenter's word that it was shown does. */
  confirm(id: string): void {
    this.store.notifications.confirm(id, Date.now());
    this.parts.onChange();
  }

  /** Gives false when something could not be shown. */
  async deliver(due: Entry[], now: number): Promise<boolean> {
    const unconfirmed = this.findUnconfirmed();
    const all = [...unconfirmed.flatMap(({ entries }) => entries), ...due];
    const fresh = new Set(all.filter((entry) => this.isFresh(entry, now)));
    const waiting = all.filter((entry) => !fresh.has(entry));
    const cleared = new Set(this.lastLook.clear(waiting, now));

    const repeats = unconfirmed.filter(({ entries }) =>
      entries.every((entry) => fresh.has(entry) || cleared.has(entry)),
    );
    const formed = [
      ...this.gate.admit(groupByMail(due.filter((entry) => fresh.has(entry))), now),
      ...this.groupWaiting(groupByMail(due.filter((entry) => cleared.has(entry)))),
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
    const showing =
      entries.length > 0 ? await this.parts.presenter.show(this.compose(group, entries)) : 'empty';
    if (showing === 'shown') {
      this.confirm(group.id);
    } else if (showing !== 'unknown' && !isRepeat) {
      this.dissolve([group]);
    }
    return showing === 'shown' || showing === 'empty';
  }

  private compose({ id, kind }: Group, entries: Entry[]): Notification {
    const dueMails = groupByMail(entries);
    const ruleIds = new Set([...dueMails, ...entries].map(({ ruleId }) => ruleId));
    const rules = [...ruleIds].slice(0, 20).map((ruleId) => nameOfRule(this.parts, ruleId));
    const mails = dueMails.slice(0, MAILS_NAMED).map(({ mailId }) => this.parts.summarise(mailId));
    const count = dueMails.length;
    const words =
      kind === 'mail' && mails[0]
        ? wordMail(mails[0], rules)
        : wordSeveral(rules[0] ?? '', mails, count);
    const preferred = this.parts.settings().buttons.split(',') as Action[];
    const actions = [...new Set([...preferred, ...ACTIONS])];
    return { id, kind, ...words, rules, count, mails, actions };
  }

  private findUnconfirmed(): Group[] {
    const groups = this.store.notifications
      .unconfirmed()
      .map((stored) => ({ ...stored, entries: this.store.schedule.entriesOf(stored.id) }));
    const emptied = groups.filter(({ entries }) => entries.length === 0);
    this.dissolve(emptied);
    for (const { id } of emptied) {
      this.parts.presenter.withdraw(id);
    }
    return groups.filter(({ entries }) => entries.length > 0);
  }

  private groupWaiting(mails: DueMail[]): Group[] {
    const backlog = mails.filter(({ ruleId }) => this.isImmediate(ruleId));
    const digested = mails.filter(({ ruleId }) => !this.isImmediate(ruleId));
    const ofBacklog =
      backlog.length > SINGLES_ALLOWED ? perRule('summary', backlog) : singly(backlog);
    return [...ofBacklog, ...perRule('digest', digested)];
  }

  private open(groups: Group[]): void {
    if (groups.length > 0) {
      this.store.database.transaction(() => {
        for (const group of groups) {
          this.store.notifications.open(group, group.entries);
        }
      });
    }
  }

  private dissolve(groups: Group[]): void {
    for (const { id } of groups) {
      this.store.notifications.dissolve(id);
    }
  }

  private isFresh({ ruleId, scheduledAt }: Entry, now: number): boolean {
    return this.isImmediate(ruleId) && scheduledAt >= Math.max(this.startedAt, now - FRESH_FOR);
  }

  private isImmediate(ruleId: string): boolean {
    return this.parts.findRule(ruleId)?.notificationSchedule.type === 'immediately';
  }
}
