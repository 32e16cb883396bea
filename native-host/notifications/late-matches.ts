import type { Rule } from '../rules/model.ts';
import type { StoredMail } from '../store/mail-store.ts';
import { dueOf } from './due-of.ts';
import type { NotificationParts } from './parts.ts';
import { planSends } from './send-plan.ts';

/** `since` is when the rule would have decided, had the server handed the mail over. */
export interface Lateness {
  since: number;
  now: number;
}

/** Schedules mail for rules that could decide only after other rules had gone ahead. */
export class LateMatches {
  constructor(private readonly parts: NotificationParts) {}

  /** In time, it would have shared the others' notification, and so it adds none. Urgency is added. */
  scheduleMatch(mail: StoredMail, rule: Rule, { since, now }: Lateness): void {
    const { deliveries, schedule, decisions } = this.parts.store;
    const due = dueOf(rule, mail.arrivedAt, since, this.parts.zone);
    const key = { mailId: mail.id, ruleId: rule.id };
    const entry = { ...key, due: Math.max(due, schedule.snoozeEndOf(mail.id)), scheduledAt: now };
    planSends(this.parts.store, rule, [entry]);
    const last = deliveries.lastOf(mail.id);
    if (!last || due > (last.shownAt ?? now)) {
      schedule.add(entry);
    } else if (last.shownAt === null) {
      schedule.add(entry);
      deliveries.open(last, [key]);
    } else if (rule.urgent && !last.isOpened && schedule.repeatsOf(mail.id).length === 0) {
      schedule.add(entry, last.id);
    } else {
      decisions.markShown(key, last.shownAt);
    }
  }

  /**
   * Any of these rules might match, so the mail is shown once, as early as any of them would show it.
   * Gives the rules under which it will be: none, if another rule tells of it by then.
   */
  scheduleUnreadable(mail: StoredMail, rules: Rule[], lateness: Lateness): Rule[] {
    const { deliveries, schedule } = this.parts.store;
    const dueUnder = (rule: Rule): number =>
      Math.max(dueOf(rule, mail.arrivedAt, lateness.since, this.parts.zone), lateness.now);
    const earliest = Math.min(...rules.map(dueUnder));
    if (deliveries.lastOf(mail.id) || schedule.firstDueOf(mail.id) <= earliest) {
      return [];
    }
    const chosen = rules.filter((rule) => dueUnder(rule) === earliest);
    for (const rule of chosen) {
      this.scheduleMatch(mail, rule, lateness);
    }
    return chosen;
  }
}
