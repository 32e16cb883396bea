import { SECOND } from '../base/durations.ts';
import { TEXT_WAIT, UNREADABLE_AFTER } from '../base/limits.ts';
import { withSettledAuthorship } from '../mail/decode/traits.ts';
import type { NotificationEngine } from '../notifications/notification-engine.ts';
import type { Rule } from '../rules/model.ts';
import type { RuleEngine } from '../rules/rule-engine.ts';
import type { NewMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';
import type { UndecidedMail } from '../store/undecided-store.ts';
import { assumedDecisionOf, decisionsOf } from './insight/activity.ts';

/** After a start or a sleep, the server gets this long to hand over what has been waiting. */
const GRACE = 30 * SECOND;

/** Puts new mail before the rules, and schedules what matches. Rules that cannot decide yet wait. */
export class Judging {
  private awakeSince = Date.now();

  constructor(
    private readonly store: Store,
    private readonly rules: RuleEngine,
    private readonly notifications: NotificationEngine,
  ) {}

  /** When a wait next runs out. */
  get nextDeadline(): number {
    const doubtfulSince = this.store.undecided.doubtful()[0]?.since ?? Number.POSITIVE_INFINITY;
    return Math.min(this.nextGiveUpAt, doubtfulSince + TEXT_WAIT);
  }

  private get nextGiveUpAt(): number {
    const oldest = this.store.undecided.oldestSince() ?? Number.POSITIVE_INFINITY;
    return Math.max(oldest + UNREADABLE_AFTER, this.awakeSince + GRACE);
  }

  onWake(now: number): void {
    this.awakeSince = now;
  }

  /** A mail that is offered again goes only before the rules that have been waiting for it. */
  judge(mail: NewMail, now: number): void {
    const earlier = this.store.undecided.find(mail.id);
    this.notifications.mutes.applyTo(mail);
    const waiting = earlier && this.rulesOf(earlier);
    const asked = mail.isInNewFolder
      ? [...new Set([...(waiting ?? []), ...this.openFolderRules(mail)])]
      : waiting;
    const { verdicts, undecided } = this.rules.assess(mail, asked);
    this.store.decisions.add(mail.id, decisionsOf(verdicts, mail.arrivedAt));
    for (const { rule } of verdicts.filter(({ outcome }) => outcome === 'matched')) {
      if (asked) {
        const since = earlier?.since ?? mail.arrivedAt;
        this.notifications.late.scheduleMatch(mail, rule, { since, now });
      } else {
        this.notifications.scheduleNotification(mail, rule, now);
      }
    }
    if (undecided.length > 0) {
      const since = earlier?.since ?? mail.waitingSince ?? now;
      this.store.undecided.save({ mailId: mail.id, ruleIds: undecided.map(({ id }) => id), since });
    } else if (earlier) {
      this.store.undecided.delete(mail.id);
    }
  }

  /** Goes on without what has not come in time. Gives true when any mail was waiting for that. */
  endOverdueWaits(now: number): boolean {
    if (now < this.nextDeadline) {
      return false;
    }
    const { database, undecided } = this.store;
    database.transaction(() => {
      for (const { mailId } of undecided
        .doubtful()
        .filter(({ since }) => since + TEXT_WAIT <= now)) {
        this.judgeWithoutText(mailId, now);
      }
      for (const each of now < this.nextGiveUpAt
        ? []
        : undecided.waitingSince(now - UNREADABLE_AFTER)) {
        this.giveUp(each, now);
      }
    });
    return true;
  }

  private judgeWithoutText(mailId: string, now: number): void {
    const mail = this.store.mails.find(mailId);
    if (mail) {
      const headers = withSettledAuthorship(mail.headers, undefined);
      this.store.mails.replaceHeaders(mailId, headers);
      this.judge({ ...mail, headers }, now);
    }
  }

  /** Mail that is still undecided notifies, marked as unreadable. */
  private giveUp(undecided: UndecidedMail, now: number): void {
    const { mails, decisions } = this.store;
    const { mailId, since } = undecided;
    const mail = mails.find(mailId);
    const waiting = this.rulesOf(undecided).filter(({ enabled }) => enabled);
    this.store.undecided.delete(mailId);
    if (mail && waiting.length > 0) {
      mails.markUnreadable(mailId);
      const chosen = this.notifications.late.scheduleUnreadable(mail, waiting, { since, now });
      decisions.add(mailId, chosen.map(assumedDecisionOf));
    }
  }

  /** The rules that ask for a folder, and have not taken this mail yet. */
  private openFolderRules(mail: NewMail): Rule[] {
    const matched = this.store.decisions.matchedRuleIds(mail.id);
    return this.rules
      .list()
      .filter(({ filters }) =>
        filters.some(({ field, type }) => field === 'folder' && type === 'include'),
      )
      .filter(({ id }) => !matched.includes(id));
  }

  private rulesOf({ ruleIds }: UndecidedMail): Rule[] {
    return ruleIds.flatMap((id) => this.rules.find(id) ?? []);
  }
}
