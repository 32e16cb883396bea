import { SNOOZE } from '../api/actions.ts';
import type { Notified, Pending, Upcoming } from '../api/notification.ts';
import { type Problem, RulieError } from '../base/errors.ts';
import type { Rule } from '../rules/model.ts';
import type { StoredMail } from '../store/mail-store.ts';
import type { Entry, Scope } from '../store/schedule-store.ts';
import type { Store } from '../store/store.ts';
import type { UnreadListRow } from '../store/unread-list-store.ts';
import { Delivery } from './delivery.ts';
import { dueOf } from './due-of.ts';
import { GroupFormer, REST } from './group-former.ts';
import { entryIdOf } from './grouping.ts';
import { lapseTimes } from './lapse-times.ts';
import { LateMatches } from './late-matches.ts';
import { TextInNotifications } from './mail-text.ts';
import { Mutes } from './mutes.ts';
import { Notices } from './notices.ts';
import type { NotificationParts } from './parts.ts';
import { Pause } from './pause.ts';
import { postponeLate } from './postpone-late.ts';
import { planSends, replanSends } from './send-plan.ts';
import { nameOfRule } from './wording.ts';

/** The schedule: which mail is to be shown when, and taking it off once it is. */
export class NotificationEngine {
  readonly notices: Notices;
  readonly pause: Pause;
  readonly late: LateMatches;
  readonly mutes: Mutes;
  private readonly store: Store;
  private readonly former: GroupFormer;
  private readonly delivery: Delivery;
  private readonly texts: TextInNotifications;
  private wasPaused = false;
  private restsUntil = 0;
  /** Since the last update began. */
  private hasUrgentArrived = false;

  constructor(readonly parts: NotificationParts) {
    this.store = parts.store;
    this.notices = new Notices(parts.store.notices, parts.presenter);
    this.pause = new Pause(parts);
    this.late = new LateMatches(parts);
    this.mutes = new Mutes(parts.store);
    this.texts = new TextInNotifications(parts);
    this.former = new GroupFormer(parts);
    this.delivery = new Delivery(parts, this.former, this.texts);
  }

  scheduleNotification(mail: StoredMail, rule: Rule, now: number): string {
    const due = dueOf(rule, mail.arrivedAt, now, this.parts.zone);
    const entry = { mailId: mail.id, ruleId: rule.id, due, scheduledAt: now };
    this.store.schedule.add(entry);
    planSends(this.store, rule, [entry]);
    // A code ends a rest. So does an urgent mail, unless its own rule's mail is what is pouring in.
    if (mail.headers.traits?.hasCode || (rule.urgent && !this.former.gates.isFolding(rule.id))) {
      this.restsUntil = 0;
      this.hasUrgentArrived = true;
    }
    return entryIdOf(entry);
  }

  /** Takes the mails out of sight, and notifies of them again at `until` if they are still unread. */
  snooze(mailIds: string[], until: number, now: number): void {
    const { database, schedule, sends, unreadList } = this.store;
    database.transaction(() => {
      for (const mailId of mailIds) {
        const times = { mailId, due: until, scheduledAt: now };
        const repeating = schedule.repeatsOf(mailId);
        unreadList.unlist(mailId);
        schedule.add({ ...times, ruleId: SNOOZE.id });
        // An urgent mail comes back as urgent, and no other rule speaks of it meanwhile.
        for (const { ruleId, repeats } of repeating) {
          schedule.add({ ...times, ruleId }, repeats);
        }
        schedule.holdBack(mailId, until);
        sends.snooze(mailId, until);
      }
    });
  }

  /** Works the due times out anew, after a change to these rules, the destinations or the time zone. */
  reschedule(ruleIds = this.store.schedule.scheduledRuleIds()): void {
    const rules = ruleIds.flatMap((id) => this.parts.findRule(id) ?? []);
    this.store.database.transaction(() => {
      for (const rule of rules) {
        if (!rule.urgent) {
          this.store.schedule.endRepeatsOf(rule.id);
        }
        const entries = this.store.schedule.allOf(rule.id);
        replanSends(this.store, rule, entries);
        for (const { mailId, arrivedAt, scheduledAt, due, snoozedUntil } of entries) {
          const newDue = Math.max(
            dueOf(rule, arrivedAt, scheduledAt, this.parts.zone),
            snoozedUntil,
          );
          if (newDue !== due) {
            this.store.schedule.setDue({ mailId, ruleId: rule.id }, newDue);
          }
        }
      }
    });
  }

  list(scope: Scope): Entry[] {
    return this.store.schedule.pending(scope);
  }

  view(entry: Entry): Pending {
    return {
      id: entryIdOf(entry),
      ruleId: entry.ruleId,
      rule: nameOfRule(this.parts, entry.ruleId),
      due: entry.due,
      suspended: !entry.isActive,
      mail: this.parts.summarise(entry.mailId),
    };
  }

  upcoming(): Upcoming[] {
    return this.store.schedule
      .byRule()
      .map((each) => ({ ...each, rule: nameOfRule(this.parts, each.ruleId) }));
  }

  viewNotified({ mailId, ruleIds, ...state }: UnreadListRow): Notified {
    const rules = ruleIds.map((id) => nameOfRule(this.parts, id)).filter(Boolean);
    return { mail: this.parts.summarise(mailId), rules, ...state };
  }

  clear(scope: Scope): number {
    this.store.sends.clear(scope);
    return this.store.schedule.clear(scope);
  }

  /** Set while something is due that no presenter takes. */
  findProblem(now: number): Problem | null {
    const { presenter, findRule } = this.parts;
    if (presenter.isReady && !presenter.isFailing) {
      return null;
    }
    const isPaused = this.pause.endAfter(now) !== null;
    const isWanted = (ruleId: string): boolean => !isPaused || Boolean(findRule(ruleId)?.urgent);
    const isWaiting =
      this.notices.nextDue <= now || this.store.schedule.dueRuleIds(now).some(isWanted);
    const message = 'Notifications are waiting, since no browser or desktop takes them.';
    return isWaiting ? new RulieError('NOWHERE_TO_SHOW', message).problem : null;
  }

  /** When `update` next has something to do. */
  nextUpdateAfter(now: number): number {
    if (now < this.restsUntil) {
      return this.restsUntil;
    }
    const nextDue = this.store.schedule.nextDueAfter(now) ?? Number.POSITIVE_INFINITY;
    const times = [
      nextDue,
      this.former.gates.opensAt,
      this.texts.nextCodeEnd,
      this.notices.nextDue,
      this.pause.endAfter(now) ?? 0,
    ];
    return Math.min(...times.filter((time) => time > now));
  }

  /** Shows what is due. Gives false when something could not be shown and must be tried again. */
  async update(now: number): Promise<boolean> {
    if (now < this.restsUntil && this.restsUntil - now <= REST.longest) {
      return true;
    }
    this.hasUrgentArrived = false;
    this.noticePauseChange(now);
    const wasFailing = this.parts.presenter.isFailing;
    const isDone = !this.parts.presenter.isReady || (await this.showDue(now));
    this.dropDealtWith(now);
    if (!isDone && !wasFailing) {
      this.parts.onChange();
    }
    const rest = this.parts.presenter.isReady && !this.hasUrgentArrived ? this.former.rest : 0;
    this.restsUntil = rest > 0 ? now + rest : 0;
    return isDone;
  }

  /** After a sleep, waiting mail is shown only once its servers have been checked again. */
  forgetChecks(): void {
    this.former.forgetChecks();
  }

  onPresenter(): void {
    if (this.former.isRetrying) {
      this.former.forgetChecks();
    }
  }

  /** For a presenter's word that comes after `update` has stopped waiting for it. */
  confirm(id: string): void {
    this.store.notices.confirm(id, Date.now());
    this.delivery.confirm(id);
  }

  private async showDue(now: number): Promise<boolean> {
    if (!(await this.notices.showDue(now))) {
      return false;
    }
    const { free, released } = this.pause.divide(this.store.schedule.due(now), now);
    const timely = postponeLate(free, this.store.schedule, this.parts, now);
    return this.delivery.deliver({ free: timely, released }, now);
  }

  private noticePauseChange(now: number): void {
    const isPaused = this.pause.endAfter(now) !== null;
    if (this.wasPaused !== isPaused) {
      this.parts.onChange();
    }
    this.wasPaused = isPaused;
  }

  private dropDealtWith(now: number): void {
    this.store.schedule.deleteLapsed(lapseTimes(now, this.parts.mailCheckPeriod()));
    if (this.parts.presenter.isReady) {
      this.texts.withdrawExpired(now);
      for (const id of this.store.deliveries.takeDealtWith()) {
        this.parts.presenter.withdraw(id);
      }
    }
  }
}
