import type { PreferenceKind } from '../../api/actions.ts';
import type { Correspondents } from '../../attention/correspondents.ts';
import { groupBy } from '../../base/group-by.ts';
import { withSettledTraits } from '../../mail/decode/traits.ts';
import { withWording } from '../../mail/decode/wording.ts';
import type { DeliveryQueue } from '../../notifications/queue/delivery-queue.ts';
import type { RuleEngine } from '../../rules/engine/rule-engine.ts';
import { senderAddressOf } from '../../rules/mail.ts';
import { assess } from '../../rules/matching/assess.ts';
import { doesMoreThan } from '../../rules/matching/exceptions.ts';
import { FoldedMail } from '../../rules/matching/folded-mail.ts';
import { needsOf } from '../../rules/matching/needs.ts';
import { matchedRulesOf, type Verdict } from '../../rules/matching/verdict.ts';
import { asksFor, type Rule } from '../../rules/model.ts';
import { localZone } from '../../rules/time/wall-clock.ts';
import { DESK } from '../../store/event-store.ts';
import type { StoredMail } from '../../store/mail-store.ts';
import type { Store } from '../../store/store.ts';
import type { RuleRunner } from './rule-runner.ts';

export interface CorrectionParts {
  store: Store;
  rules: RuleEngine;
  queue: DeliveryQueue;
  runner: RuleRunner;
  correspondents: Correspondents;
}

/** What comes of the user's saying that a sender's or a thread's mail can or cannot wait. */
export class Corrections {
  constructor(private readonly parts: CorrectionParts) {}

  /** Gives the waiting mail of these senders and threads to the rules that it belongs to now. */
  applyToWaiting(targets: string[]): void {
    const { store, queue } = this.parts;
    const untold = queue
      .pending({}, DESK)
      .filter(({ reason, messageId }) => reason === 'rule' && !messageId);
    for (const id of groupBy(untold, ({ mailId }) => mailId).keys()) {
      const mail = store.mails.find(id);
      if (
        mail &&
        (targets.includes(senderAddressOf(mail.headers)) || targets.includes(mail.thread))
      ) {
        store.transaction(() => this.reassign(mail));
      }
    }
  }

  /** The rules that would tell at once of another mail like this one. */
  rulesAtOnceFor(mail: StoredMail): Rule[] {
    return matchedRulesOf(this.judge(mail)).filter(
      ({ notificationSchedule }) => notificationSchedule.type === 'immediately',
    );
  }

  /** Whether the rules go against what the user has said of this mail. Codes and sign-in links are meant to come anyway. */
  isOverruled(kind: PreferenceKind, mailId: string): boolean {
    const mail = this.parts.store.mails.find(mailId);
    const atOnce = mail ? this.rulesAtOnceFor(mail) : [];
    return kind === 'demote'
      ? atOnce.some((rule) => !asksFor('code', rule) && !asksFor('signInLink', rule))
      : atOnce.length === 0 || this.parts.store.mutes.ofMail(mailId).length > 0;
  }

  /** A rule that would repeat such mail or send it on, but leaves it to the rule for VIPs, which does not. */
  findBypassed(mailId: string): Rule | undefined {
    const mail = this.parts.store.mails.find(mailId);
    const verdicts = mail ? this.judge(mail) : [];
    return verdicts.find(
      ({ rule, claimedBy }) =>
        claimedBy && asksFor('vip', claimedBy) && doesMoreThan(rule, claimedBy),
    )?.rule;
  }

  private reassign(mail: StoredMail): void {
    const { store, queue, runner } = this.parts;
    const verdicts = this.judge(mail);
    const wanting = matchedRulesOf(verdicts).map(({ id }) => id);
    const deliveries = queue.ofMail(mail.id).filter(({ reason }) => reason === 'rule');
    const told = queue.standingOf(mail.id).told.filter(({ channel }) => channel === DESK);
    const having = [...deliveries, ...told].map(({ ruleId }) => ruleId);
    const lost = deliveries.filter(
      ({ ruleId, messageId }) => !wanting.includes(ruleId) && !messageId,
    );
    if (lost.length > 0 || wanting.some((id) => !having.includes(id))) {
      const kept = store.decisions
        .of(mail.id)
        .filter(
          ({ ruleId }) => having.includes(ruleId) && !lost.some((each) => each.ruleId === ruleId),
        );
      for (const { id } of lost) {
        store.deliveries.delete(id);
      }
      store.decisions.delete(mail.id);
      store.decisions.add(mail.id, kept);
      const others = verdicts.filter(({ rule }) => !kept.some(({ ruleId }) => ruleId === rule.id));
      runner.record(mail, others, mail.arrivedAt);
    }
  }

  /** The text and the whole header are not at hand. A rule that reads them stays with what it made of the mail. */
  private judge(stored: StoredMail): Verdict[] {
    const { store, rules, correspondents } = this.parts;
    const taken = store.decisions.of(stored.id).filter(({ outcome }) => outcome === 'matched');
    const asJudged = (rule: Rule): Rule[] => {
      const { text, wholeHeader } = needsOf([rule]);
      const hasTaken = taken.some(({ ruleId }) => ruleId === rule.id);
      return text || wholeHeader ? (hasTaken ? [{ ...rule, filters: [] }] : []) : [rule];
    };
    const headers = withWording(withSettledTraits(stored.headers, undefined), undefined);
    const mail = correspondents.withRelations({ ...stored, headers });
    const theCase = { mail, folded: new FoldedMail(mail), zone: localZone };
    return assess(theCase, rules.list().flatMap(asJudged)).verdicts;
  }
}
