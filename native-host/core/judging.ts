import { SECOND } from '../base/durations.ts';
import { TEXT_WAIT, UNREADABLE_AFTER } from '../base/limits.ts';
import { withSettledTraits } from '../mail/decode/traits.ts';
import type { NotificationEngine } from '../notifications/notification-engine.ts';
import type { RuleEngine } from '../rules/engine/rule-engine.ts';
import { correspondentsOf } from '../rules/kinds/correspondents.ts';
import type { Assessment } from '../rules/matching/assess.ts';
import { lacksAny } from '../rules/matching/needs.ts';
import type { Rule } from '../rules/model.ts';
import type { NewMail } from '../store/mail-store.ts';
import type { Store } from '../store/store.ts';
import type { UndecidedMail } from '../store/undecided-store.ts';
import { favourSpeedFor } from '../system/v8-tuning.ts';
import { compareFolders } from './further-folder.ts';
import { assumedDecisionOf, decisionsOf } from './insight/activity.ts';
import type { Relating } from './insight/relating.ts';
import { type SentWait, SentWaits } from './sent-waits.ts';

/** After a start or a sleep, the server gets this long to hand over what has been waiting. */
const GRACE = 30 * SECOND;

/** Puts new mail before the rules, and schedules what matches. Rules that cannot decide yet wait. */
export class Judging {
  private awakeSince = Date.now();
  private readonly sentWaits = new SentWaits();

  constructor(
    private readonly store: Store,
    private readonly rules: RuleEngine,
    private readonly notifications: NotificationEngine,
    private readonly relating: Relating,
  ) {}

  /** When a wait next runs out. */
  get nextDeadline(): number {
    const doubtfulSince = this.store.undecided.doubtful()[0]?.since ?? Number.POSITIVE_INFINITY;
    return Math.min(
      this.nextGiveUpAt,
      doubtfulSince + TEXT_WAIT,
      Date.now() + this.sentWaits.timeUntilDue(),
    );
  }

  onWake(now: number): void {
    this.awakeSince = now;
  }

  awaitsFetch(mailId: string): boolean {
    const { mail } = this.sentWaits.byMailId.get(mailId) ?? {};
    return (
      !mail || Boolean(mail.headers.missing) || lacksAny(mail, this.rules.needsOf(mail.accountId))
    );
  }

  /** A mail that is offered again goes only before the rules that have been waiting for it. */
  judge(mail: NewMail, now: number): void {
    favourSpeedFor(this.rules.count);
    const earlier = this.store.undecided.find(mail.id);
    const asked = this.rulesAskedAgain(mail, earlier);
    const since = earlier?.since ?? mail.waitingSince ?? now;
    const { verdicts, undecided } = this.assess(mail, asked);
    this.notifications.mutes.applyTo(mail);
    this.store.decisions.add(mail.id, decisionsOf(verdicts, mail.arrivedAt));
    for (const { rule } of verdicts.filter(({ outcome }) => outcome === 'matched')) {
      if (asked) {
        const lateness = { since: earlier?.since ?? mail.arrivedAt, now };
        this.notifications.late.scheduleMatch(mail, rule, lateness);
      } else {
        this.notifications.scheduleNotification(mail, rule, now);
      }
    }
    if (undecided.length > 0) {
      this.store.undecided.save({ mailId: mail.id, ruleIds: undecided.map(({ id }) => id), since });
    } else if (earlier) {
      this.store.undecided.delete(mail.id);
    }
  }

  /** Judges the mail that waits for a Sent folder again. Gives true when there was any. */
  onSentRead(now: number): boolean {
    const waits = [...this.sentWaits.byMailId.values()];
    if (waits.length > 0) {
      this.store.database.transaction(() => this.judgeAgain(waits, now));
    }
    return waits.length > 0;
  }

  /** Goes on without what has not come in time. Gives true when any mail was waiting for that. */
  endOverdueWaits(now: number): boolean {
    if (Date.now() < this.nextDeadline) {
      return false;
    }
    const { database, undecided } = this.store;
    database.transaction(() => {
      this.judgeAgain(this.sentWaits.overdue(), now);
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

  private get nextGiveUpAt(): number {
    const oldest = this.store.undecided.oldestSince() ?? Number.POSITIVE_INFINITY;
    return Math.max(oldest + UNREADABLE_AFTER, this.awakeSince + GRACE);
  }

  /** Notes whether the mail now waits for a Sent folder, and for a moment has its other rules wait too. */
  private assess(mail: NewMail, asked: Rule[] | undefined): Assessment {
    const wait = this.sentWaits.of({ ...mail, formerFolders: undefined });
    let isUpToDate: boolean | undefined;
    const relations = this.relating.relationsOf(correspondentsOf(mail.headers), () => {
      isUpToDate ??= this.relating.isReadSince(wait.foundAt, mail.accountId);
      return isUpToDate;
    });
    const { verdicts, undecided } = this.rules.assess({ ...mail, relations }, asked);
    if (isUpToDate !== false || undecided.length === 0) {
      this.sentWaits.byMailId.delete(mail.id);
      return { verdicts, undecided };
    }
    this.sentWaits.byMailId.set(mail.id, wait);
    const matched = verdicts.filter(({ outcome }) => outcome === 'matched');
    if (!this.sentWaits.holdsOtherRules(wait) || matched.some(({ rule }) => rule.urgent)) {
      return { verdicts, undecided };
    }
    return {
      verdicts: verdicts.filter((each) => !matched.includes(each)),
      undecided: [...matched.map(({ rule }) => rule), ...undecided],
    };
  }

  private judgeAgain(waits: SentWait[], now: number): void {
    for (const { mail } of waits) {
      if (this.store.undecided.find(mail.id)) {
        this.judge(mail, now);
      } else {
        this.sentWaits.byMailId.delete(mail.id);
      }
    }
  }

  private judgeWithoutText(mailId: string, now: number): void {
    const mail = this.store.mails.find(mailId);
    if (mail) {
      const headers = withSettledTraits(mail.headers, undefined);
      this.store.mails.replaceHeaders(mailId, headers);
      this.judge({ ...mail, ...this.sentWaits.byMailId.get(mailId)?.mail, headers }, now);
    }
  }

  /** Mail that is still undecided notifies, marked as unreadable. */
  private giveUp(undecided: UndecidedMail, now: number): void {
    const { mails, decisions } = this.store;
    const { mailId, since } = undecided;
    const mail = mails.find(mailId);
    const waiting = this.rulesOf(undecided).filter(({ enabled }) => enabled);
    this.store.undecided.delete(mailId);
    this.sentWaits.byMailId.delete(mailId);
    if (mail && waiting.length > 0) {
      mails.markUnreadable(mailId);
      const chosen = this.notifications.late.scheduleUnreadable(mail, waiting, { since, now });
      decisions.add(mailId, chosen.map(assumedDecisionOf));
    }
  }

  /** Gives nothing for a mail that no rule has seen yet. */
  private rulesAskedAgain(mail: NewMail, earlier: UndecidedMail | undefined): Rule[] | undefined {
    const waiting = earlier && this.rulesOf(earlier);
    if (!mail.formerFolders) {
      return waiting;
    }
    const relations = this.relating.relationsOf(correspondentsOf(mail.headers), () => true);
    const { gained, lost } = compareFolders(this.rules, { ...mail, relations }, mail.formerFolders);
    for (const verdict of lost) {
      const entry = { mailId: mail.id, ruleId: verdict.rule.id };
      if (this.store.schedule.takeBack(entry)) {
        this.store.sends.clearEntry(entry);
        this.store.decisions.add(mail.id, decisionsOf([verdict], mail.arrivedAt));
      }
    }
    const matched = this.store.decisions.matchedRuleIds(mail.id);
    return [...new Set([...(waiting ?? []), ...gained.filter(({ id }) => !matched.includes(id))])];
  }

  private rulesOf({ ruleIds }: UndecidedMail): Rule[] {
    return ruleIds.flatMap((id) => this.rules.find(id) ?? []);
  }
}
