import type { Decision } from '../../api/insight.ts';
import type { Correspondents } from '../../attention/correspondents.ts';
import { dueOf } from '../../attention/fate.ts';
import type { Mutes } from '../../attention/mutes.ts';
import { SECOND } from '../../base/durations.ts';
import { TEXT_WAIT, UNREADABLE_AFTER } from '../../base/limits.ts';
import { withSettledTraits } from '../../mail/decode/traits.ts';
import { withWording } from '../../mail/decode/wording.ts';
import type { NotificationEngine } from '../../notifications/notification-engine.ts';
import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import { explainAttention, lacksWording } from '../../rules/kinds/kinds.ts';
import type { Mail } from '../../rules/mail.ts';
import type { Assessment } from '../../rules/matching/assess.ts';
import { lacksAny, type Needs } from '../../rules/matching/needs.ts';
import type { Verdict } from '../../rules/matching/verdict.ts';
import { isNever, type Rule } from '../../rules/model.ts';
import { DESK } from '../../store/event-store.ts';
import type { NewMail, StoredMail } from '../../store/mail-store.ts';
import type { Store } from '../../store/store.ts';
import type { UndecidedMail } from '../../store/undecided-store.ts';
import type { Clock } from '../../system/clock.ts';
import type { Log } from '../../system/log.ts';
import { isStorageError } from '../../system/storage-error.ts';
import { favourSpeedFor } from '../../system/v8-tuning.ts';
import { assumedDecisionOf, decisionsOf } from './decisions.ts';
import { compareFolders, isObstacle } from './further-folder.ts';
import type { SentChecks } from './sent-checks.ts';
import { type SentWait, SentWaits } from './sent-waits.ts';

/** After a start or a sleep, the server gets this long to hand over what has been waiting. */
const GRACE = 30 * SECOND;

export interface RunnerParts {
  store: Pick<Store, 'transaction' | 'mails' | 'decisions' | 'undecided'>;
  clock: Clock;
  log: Log;
  rules: RuleEngine;
  notifications: Pick<NotificationEngine, 'scheduleNotification' | 'queue'>;
  mutes: Mutes;
  correspondents: Correspondents;
  sentChecks: Pick<SentChecks, 'isReadSince'>;
}

/** Puts new mail before the rules, and schedules what matches. Rules that cannot decide yet wait. */
export class RuleRunner {
  private readonly store: RunnerParts['store'];
  private readonly sentWaits: SentWaits;
  /** The mails whose judging threw. Fetching them again would not help. */
  private readonly failed = new Set<string>();
  private awakeSince: number;

  constructor(private readonly parts: RunnerParts) {
    this.store = parts.store;
    this.sentWaits = new SentWaits(parts.clock);
    this.awakeSince = parts.clock.now();
  }

  /** When a wait next runs out. */
  get nextDeadline(): number {
    const doubtfulSince = this.store.undecided.doubtful()[0]?.since ?? Number.POSITIVE_INFINITY;
    const sentWaitEnd = this.parts.clock.now() + this.sentWaits.timeUntilDue();
    return Math.min(this.nextGiveUpAt, doubtfulSince + TEXT_WAIT, sentWaitEnd);
  }

  onWake(): void {
    this.awakeSince = this.parts.clock.now();
  }

  /** What to fetch of an account's new mail. Its wording is read only where some rule cannot decide without it. */
  needsOf(accountId: string): Needs {
    const { rules, correspondents, clock } = this.parts;
    const needs = rules.needsOf(accountId);
    const awaitsWording: Needs['awaitsWording'] = ({ headers }) => {
      const found = { headers, accountId, arrivedAt: clock.now() };
      const mail = correspondents.withRelations(found, { isUpToDate: () => false });
      return lacksWording(mail) && rules.assess(mail).undecided.length > 0;
    };
    return needs.wording ? { ...needs, awaitsWording } : needs;
  }

  awaitsFetch(mailId: string): boolean {
    const { mail } = this.sentWaits.byMailId.get(mailId) ?? {};
    const needs = mail && this.needsOf(mail.accountId);
    const isLacking = !needs || Boolean(mail.headers.missing) || lacksAny(mail, needs);
    return isLacking && !this.failed.has(mailId);
  }

  decisionsOn(mailId: string): Decision[] {
    return this.store.decisions.of(mailId);
  }

  /** The rules that wait for the server to hand over a part of the mail. */
  rulesWaitingFor(mailId: string): Rule[] {
    const { ruleIds = [] } = this.store.undecided.find(mailId) ?? {};
    return ruleIds.flatMap((id) => this.parts.rules.find(id) ?? []);
  }

  /** The rules that have not taken the mail, and so may still be asked about it. */
  rulesFreeFor(mailId: string): Rule[] {
    const { queue } = this.parts.notifications;
    const outcomes = [...queue.ofMail(mailId), ...queue.standingOf(mailId).history];
    const taken = new Set(
      outcomes.filter((each) => each.mailId === mailId).map(({ ruleId }) => ruleId),
    );
    return this.parts.rules.list().filter(({ id }) => !taken.has(id));
  }

  /** If judging throws, all rules count as having waited in vain, and so the mail notifies as unreadable. */
  take(mail: NewMail): void {
    try {
      this.store.transaction(() => this.judge(mail));
    } catch (error) {
      if (isStorageError(error)) {
        throw error;
      }
      this.parts.log(`mail ${mail.id} could not be judged`, error);
      this.failed.add(mail.id);
      this.sentWaits.byMailId.delete(mail.id);
      const ruleIds = this.rulesFreeFor(mail.id)
        .filter(({ accounts }) => accounts?.includes(mail.accountId) ?? true)
        .map(({ id }) => id);
      const since = this.parts.clock.now() - UNREADABLE_AFTER;
      this.store.undecided.save({ mailId: mail.id, ruleIds, since });
    }
  }

  private judge(mail: NewMail): void {
    const { clock, rules, mutes } = this.parts;
    favourSpeedFor(rules.count);
    const earlier = this.store.undecided.find(mail.id);
    const waiting = earlier && this.rulesWaitingFor(mail.id);
    const gained = mail.formerFolders && this.followFolders(mail);
    const asked = waiting || gained ? [...(waiting ?? []), ...(gained ?? [])] : undefined;
    const { verdicts, undecided } = this.assess(mail, asked, { isWaiting: earlier !== undefined });
    mutes.applyTo(mail);
    this.record(mail, verdicts, asked && (earlier?.since ?? mail.arrivedAt));
    const { hasCode, wording, awaitsText } = mail.headers.traits ?? {};
    if (earlier && (hasCode || wording)) {
      this.dropLost(mail, rules.judge(this.withRelations(mail)).filter(isObstacle));
    }
    if (undecided.length > 0 || awaitsText) {
      const since = earlier?.since ?? mail.waitingSince ?? clock.now();
      this.store.undecided.save({ mailId: mail.id, ruleIds: undecided.map(({ id }) => id), since });
    } else if (earlier) {
      this.store.undecided.delete(mail.id);
    }
  }

  /** Keeps the verdicts, and schedules the matches. `since` is given for rules that decide late. */
  record(mail: StoredMail, verdicts: Verdict[], since?: number): void {
    const isExplained = verdicts.length > 0 && this.parts.rules.needsOf(mail.accountId).wording;
    const attention = isExplained ? explainAttention(this.withRelations(mail)) : undefined;
    this.store.decisions.add(mail.id, decisionsOf(verdicts, mail.arrivedAt, attention));
    for (const { rule } of verdicts.filter(({ outcome }) => outcome === 'matched')) {
      this.parts.notifications.scheduleNotification(mail, rule, since);
    }
  }

  /** Judges the mail that waits for a Sent folder again. Gives true when there was any. */
  onSentRead(): boolean {
    const waits = [...this.sentWaits.byMailId.values()];
    if (waits.length > 0) {
      this.store.transaction(() => this.judgeAgain(waits));
    }
    return waits.length > 0;
  }

  /** Goes on without what has not come in time. Gives true when any mail was waiting for that. */
  endOverdueWaits(): boolean {
    const { undecided } = this.store;
    const deadline = this.nextDeadline;
    const now = this.parts.clock.now();
    if (now < deadline) {
      return false;
    }
    this.store.transaction(() => {
      this.judgeAgain(this.sentWaits.overdue());
      const doubtful = undecided.doubtful().filter(({ since }) => since + TEXT_WAIT <= now);
      for (const { mailId } of doubtful) {
        this.judgeWithoutText(mailId);
      }
      const overdue = now < this.nextGiveUpAt ? [] : undecided.waitingSince(now - UNREADABLE_AFTER);
      for (const each of overdue) {
        this.giveUp(each);
      }
    });
    return true;
  }

  private get nextGiveUpAt(): number {
    const oldest = this.store.undecided.oldestSince() ?? Number.POSITIVE_INFINITY;
    return Math.max(oldest + UNREADABLE_AFTER, this.awakeSince + GRACE);
  }

  /**
   * Mail that has been waiting goes before all rules that have not taken it. One may have been added, or
   * may match a corrected sender, and a fallback would give way to it.
   */
  private assess(
    mail: NewMail,
    asked: Rule[] | undefined,
    { isWaiting }: { isWaiting: boolean },
  ): Assessment {
    const { rules, correspondents, sentChecks } = this.parts;
    const wait = this.sentWaits.of({ ...mail, formerFolders: undefined });
    let isUpToDate: boolean | undefined;
    const related = correspondents.withRelations(mail, {
      isOverdue: this.sentWaits.hasRunOut(wait),
      isUpToDate() {
        isUpToDate ??= sentChecks.isReadSince(wait.foundAt, mail.accountId);
        return isUpToDate;
      },
    });
    const { verdicts, undecided: lacking } = rules.assess(
      related,
      isWaiting ? this.rulesFreeFor(mail.id) : asked,
    );
    // A rule that has decided before does not start to wait because the mail's text is no longer at hand.
    const undecided = lacking.filter((rule) => asked?.includes(rule) ?? true);
    if (isUpToDate !== false || undecided.length === 0) {
      this.sentWaits.byMailId.delete(mail.id);
      return { verdicts, undecided };
    }
    this.sentWaits.byMailId.set(mail.id, wait);
    // While Sent is being read, the rules that match wait a moment too, to share one notification.
    const matched = verdicts.filter(({ outcome }) => outcome === 'matched');
    if (!this.sentWaits.holdsOtherRules(wait) || matched.some(({ rule }) => rule.urgent)) {
      return { verdicts, undecided };
    }
    return {
      verdicts: verdicts.filter((each) => !matched.includes(each)),
      undecided: [...matched.map(({ rule }) => rule), ...undecided],
    };
  }

  private judgeAgain(waits: SentWait[]): void {
    for (const { mail } of waits) {
      if (this.store.undecided.find(mail.id)) {
        this.take(mail);
      } else {
        this.sentWaits.byMailId.delete(mail.id);
      }
    }
  }

  /** The rules go ahead by its headers. Should its text show a code or a request, they are asked again. */
  private judgeWithoutText(mailId: string): void {
    const mail = this.store.mails.find(mailId);
    if (mail) {
      const { traits, ...settled } = withWording(
        withSettledTraits(mail.headers, undefined),
        undefined,
      );
      const mayHoldCode = mail.headers.traits?.hasCode === undefined && !traits?.hasCode;
      const needs = this.needsOf(mail.accountId);
      const awaitsText = (mayHoldCode && needs.code) || needs.awaitsWording?.(mail) === true;
      const headers = { ...settled, traits: traits && { ...traits, awaitsText } };
      this.store.mails.replaceHeaders(mailId, headers);
      this.take({ ...mail, ...this.sentWaits.byMailId.get(mailId)?.mail, headers });
    }
  }

  /**
   * Any of the waiting rules might match. So the mail notifies once, marked as unreadable, as early as
   * any of them would tell of it, unless another rule has by then.
   */
  private giveUp({ mailId, since }: UndecidedMail): void {
    const { clock, notifications } = this.parts;
    const { queue } = notifications;
    const mail = this.store.mails.find(mailId);
    const waiting = this.rulesWaitingFor(mailId).filter((rule) => rule.enabled && !isNever(rule));
    this.failed.delete(mailId);
    this.store.undecided.delete(mailId);
    this.sentWaits.byMailId.delete(mailId);
    if (!mail || waiting.length === 0) {
      return;
    }
    this.store.mails.markUnreadable(mailId);
    const now = clock.now();
    const dueUnder = (rule: Rule): number =>
      Math.max(queue.dueUnder(rule, mail.arrivedAt, since), now);
    const earliest = Math.min(...waiting.map(dueUnder));
    const isToldAnyway =
      queue.standingOf(mailId).told.some(({ channel }) => channel === DESK) ||
      queue
        .ofMail(mailId)
        .some(
          (each) => each.channel === DESK && each.fate === 'waiting' && dueOf(each) <= earliest,
        );
    const chosen = isToldAnyway ? [] : waiting.filter((rule) => dueUnder(rule) === earliest);
    this.store.decisions.add(mailId, chosen.map(assumedDecisionOf));
    for (const rule of chosen) {
      notifications.scheduleNotification(mail, rule, since);
    }
  }

  /** For mail that has turned up in a further folder. Gives the rules that it may now meet. */
  private followFolders(mail: NewMail): Rule[] {
    const former = mail.formerFolders ?? [];
    const { gained, lost, freed } = compareFolders(
      this.parts.rules,
      this.withRelations(mail),
      former,
    );
    this.dropLost(mail, lost);
    const { told } = this.parts.notifications.queue.standingOf(mail.id);
    const asked = [...gained, ...(told.length === 0 ? freed : [])];
    return asked.length > 0
      ? this.rulesFreeFor(mail.id).filter((rule) => asked.includes(rule))
      : [];
  }

  /** Takes the mail from the rules that it turns out not to be for, unless they have told of it. */
  private dropLost(mail: NewMail, lost: Verdict[]): void {
    const { queue } = this.parts.notifications;
    for (const verdict of lost) {
      const own = queue.ofMail(mail.id, verdict.rule.id);
      if (own.some((each) => each.channel === DESK && each.reason === 'rule' && !each.messageId)) {
        queue.drop(own, 'cleared');
        this.record(mail, [verdict]);
      }
    }
  }

  private withRelations(mail: NewMail): Mail {
    return this.parts.correspondents.withRelations(mail);
  }
}
