import { SNOOZE } from '../api/actions.ts';
import type { DestinationView } from '../api/destination.ts';
import type { Activity, Decision, Fate, SendRecord } from '../api/insight.ts';
import type { Upcoming } from '../api/notification.ts';
import type { Delivery } from '../attention/fate.ts';
import { isSnoozeEndedByReading, snoozeEndOf } from '../attention/standing.ts';
import { type Problem, RulieError } from '../base/errors.ts';
import { groupBy } from '../base/group-by.ts';
import type { NewDelivery, Scope } from '../store/delivery-store.ts';
import { awaitsSecret } from '../store/destination-store.ts';
import { DESK } from '../store/event-store.ts';
import type { Store } from '../store/store.ts';
import { stableId } from '../system/stable-id.ts';
import { joined } from '../words/words.ts';
import { identityOf } from './plan/grouping.ts';
import { freeAt, holdAhead, timingOf } from './plan/timing.ts';
import type { DeliveryQueue } from './queue/delivery-queue.ts';
import { watchdogNoticeId } from './queue/notices.ts';
import { nameOfRule } from './wording/wording.ts';

export function pendingIdOf({ mailId, ruleId, scheduledAt }: NewDelivery): string {
  return stableId(mailId, ruleId, scheduledAt);
}

/** The queue as the pages and the command line show it. */
export class QueueViews {
  constructor(
    private readonly queue: DeliveryQueue,
    private readonly store: Store,
  ) {}

  /** What is pending at the desk, earliest first. A mail that lies in two accounts is there once. */
  pending(scope: Scope): { delivery: Delivery; due: number }[] {
    const moment = this.queue.moment();
    const seen = new Set<string>();
    const isFirstCopy = ({ twin, ruleId }: Delivery): boolean =>
      !twin || seen.size < seen.add(`${twin} ${ruleId}`).size;
    return this.queue
      .pending(scope, DESK)
      .filter(isFirstCopy)
      .map((delivery) => ({ delivery, due: timingOf(delivery, moment).due }))
      .sort((a, b) => a.due - b.due);
  }

  /** The same, summed up by rule. Suspended rules come last. */
  upcoming(scope: Scope = {}): Upcoming[] {
    const byRule = groupBy(this.pending(scope), ({ delivery }) => delivery.ruleId);
    const moment = this.queue.moment();
    const summed = [...byRule].map(([ruleId, own]) => {
      const byAccount = groupBy(own, ({ delivery }) => delivery.accountId);
      const [first] = [...byAccount.values()]
        .flatMap((each) => each.find(({ delivery }) => delivery.fate === 'waiting') ?? [])
        .map(({ delivery, due }) => ({ due, release: holdAhead(delivery, due, moment) }))
        .sort((a, b) => freeAt(a) - freeAt(b));
      return {
        ruleId,
        rule: nameOfRule(ruleId, own[0]?.delivery.rule),
        due: (first ?? own[0])?.due ?? 0,
        suspended: !first,
        hold: first?.release,
        count: own.length,
        repeating: own.filter(({ delivery }) => delivery.reason === 'repeat').length,
        accountIds: [...byAccount.keys()],
      };
    });
    return summed.sort((a, b) => Number(a.suspended) - Number(b.suspended) || a.due - b.due);
  }

  destinations(): DestinationView[] {
    return this.store.destinations
      .list()
      .map(({ sealedSecret, trouble, alarmAt, ...destination }) => {
        const owed = this.queue
          .pending({}, destination.id)
          .filter(({ fate }) => fate === 'waiting');
        const problem = sealedSecret
          ? (trouble?.problem ?? this.watchdogProblemOf(destination.id))
          : awaitsSecret(destination).problem;
        const ifUsable = problem ? 'failing' : 'ready';
        const waiting = new Set(owed.map(identityOf)).size;
        return {
          ...destination,
          state: sealedSecret ? ifUsable : 'awaitsSecret',
          waiting,
          problem,
        };
      });
  }

  /** Whether a rule that notifies at once has taken the mail, whether or not it has told of it. */
  isAtOnce(mailId: string): boolean {
    const { history, told } = this.queue.standingOf(mailId);
    const dropped = history.filter(
      ({ kind, channel, fate }) => kind === 'dropped' && channel === DESK && fate !== 'cleared',
    );
    const isImmediate = ({ ruleId }: { ruleId: string | null }): boolean =>
      this.queue.findRule(ruleId ?? '')?.notificationSchedule.type === 'immediately';
    return (
      told.some(
        ({ channel, isDigest, ruleId }) => channel === DESK && !isDigest && ruleId !== SNOOZE.id,
      ) || [...dropped, ...this.queue.ofMail(mailId)].some(isImmediate)
    );
  }

  /** When a snoozed mail comes back. A hold may put that off. */
  backAt(mailId: string): number | undefined {
    const end = snoozeEndOf(this.queue.standingOf(mailId));
    const delivery =
      end && this.queue.ofMail(mailId, SNOOZE.id).findLast(({ fate }) => fate === 'waiting');
    return (delivery && holdAhead(delivery, end, this.queue.moment())?.until) || end;
  }

  /** What has become of a mail under each rule, at the desk and at every destination. */
  outcomesOf(
    mailId: string,
    decisions: Decision[],
  ): Pick<
    Activity,
    'decisions' | 'sends' | 'snoozedUntil' | 'isSnoozeEndedByReading' | 'isAtOnce'
  > {
    const moment = this.queue.moment();
    const standing = this.queue.standingOf(mailId);
    const ended = standing.history
      .filter((event) => event.mailId === mailId && event.channel)
      .map(({ kind, channel, ruleId, fate, at, due }) => {
        const ifTold = channel === DESK ? 'shown' : (fate ?? 'sent');
        return kind === 'told'
          ? { channel, ruleId, fate: ifTold, at }
          : { channel, ruleId, fate, at: due ?? at };
      });
    const open = this.queue
      .ofMail(mailId)
      .filter(({ reason, fate }) => reason !== 'repeat' && fate !== 'cleared')
      .map((each) => {
        const at = timingOf(each, moment).due;
        return { ...each, at, hold: holdAhead(each, at, moment) };
      });
    const outcomes = [...ended.map((each) => ({ ...each, hold: undefined })), ...open];

    function fateUnder({ ruleId, outcome }: Decision): Fate | null {
      const found = outcomes.find((each) => each.channel === DESK && each.ruleId === ruleId);
      if (!found || outcome !== 'matched') {
        return null;
      }
      // A rule that could decide only after the others has its share in their notification.
      const shared =
        found.fate === 'skipped' &&
        ended.find(({ fate, at }) => fate === 'shown' && at >= found.at);
      return { kind: (shared || found).fate, at: (shared || found).at, hold: found.hold } as Fate;
    }
    // A snooze sends a mail again, so a rule's latest outcome there is the one that counts.
    const sends = this.store.destinations.list().flatMap(({ id, name: to }) => {
      const own = outcomes.filter(({ channel }) => channel === id);
      const latest = new Map(own.map(({ ruleId, fate, at }) => [ruleId, { ruleId, to, fate, at }]));
      return [...latest.values()] as SendRecord[];
    });
    return {
      decisions: decisions.map((decision) => ({ ...decision, fate: fateUnder(decision) })),
      sends,
      snoozedUntil: this.backAt(mailId) ?? null,
      isSnoozeEndedByReading: isSnoozeEndedByReading(standing) || undefined,
      isAtOnce: this.isAtOnce(mailId),
    };
  }

  private watchdogProblemOf(destinationId: string): Problem | null {
    const { notice, state } = this.store.messages.find(DESK, watchdogNoticeId(destinationId)) ?? {};
    if (!notice || state === 'stale' || state === 'closed') {
      return null;
    }
    const message = joined([notice.title, '.'], '');
    return new RulieError('DESTINATION_FAILED', message, { remedy: notice.message }).problem;
  }
}
