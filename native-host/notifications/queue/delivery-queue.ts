import { SNOOZE } from '../../api/actions.ts';
import type { SendRecord } from '../../api/insight.ts';
import { type Delivery, dueOf, review } from '../../attention/fate.ts';
import { type Standing, standingOf } from '../../attention/standing.ts';
import { SECOND, WEEK } from '../../base/durations.ts';
import { groupBy } from '../../base/group-by.ts';
import { isNever, type Rule } from '../../rules/model.ts';
import { dueTime, repeatTime } from '../../rules/time/due-time.ts';
import type { NewDelivery, Scope, StoredDelivery } from '../../store/delivery-store.ts';
import { DESK } from '../../store/event-store.ts';
import type { Message } from '../../store/message-store.ts';
import type { Store } from '../../store/store.ts';
import type { Moment } from '../plan/timing.ts';
import { Holds } from './holds.ts';
import type { QueueParts } from './parts.ts';

/** What is to be told on every channel: adds deliveries, reads them with their fates, and ends them. */
export class DeliveryQueue {
  readonly holds: Holds;
  private readonly store: Store;
  private awakeSince: number;

  constructor(private readonly parts: QueueParts) {
    this.store = parts.store;
    this.holds = new Holds(parts);
    this.awakeSince = parts.clock.now();
  }

  onWake(): void {
    this.awakeSince = this.parts.clock.now();
  }

  moment(): Moment {
    const { clock, zone, settings } = this.parts;
    const mailCheckPeriod = settings().mailCheckSeconds * SECOND;
    const { awakeSince } = this;
    return { now: clock.now(), holds: this.holds.list(), zone, awakeSince, mailCheckPeriod };
  }

  /** Those that are due by their rule. Some may still wait for a snooze or a hold. */
  due(channel: string): Delivery[] {
    return this.review(this.store.deliveries.dueBy(channel, this.parts.clock.now()));
  }

  /** Those that are waiting or suspended. */
  pending(scope: Scope, channel: string): Delivery[] {
    return this.review(this.store.deliveries.inScope(scope, channel)).filter(isPending);
  }

  /** Under one rule, or under all. */
  ofMail(mailId: string, ruleId?: string): Delivery[] {
    const all = this.review(this.store.deliveries.ofMail(mailId));
    return all.filter((each) => each.ruleId === (ruleId ?? each.ruleId));
  }

  ofMessage({ channel, id }: Pick<Message, 'channel' | 'id'>): Delivery[] {
    return this.review(this.store.deliveries.ofMessage(channel, id));
  }

  findRule(id: string): Rule | undefined {
    return this.parts.findRule(id);
  }

  standingOf(mailId: string): Standing {
    return standingOf(this.store.events.historyOf(mailId));
  }

  /** When a rule wants a mail that it took at `since`. A server whose clock is ahead delays nothing that is wanted at once. */
  dueUnder(rule: Rule, arrivedAt: number, since: number): number {
    const due = dueTime(rule, arrivedAt, this.parts.zone);
    const isAtOnce = rule.notificationSchedule.type === 'immediately' && due === arrivedAt;
    return isAtOnce ? Math.min(due, since) : due;
  }

  /** Adds the rule's deliveries of a mail, and gives the desk's. */
  add(mailId: string, rule: Rule, due: number): NewDelivery {
    const times = { due, scheduledAt: this.parts.clock.now() };
    const delivery = { mailId, ruleId: rule.id, reason: 'rule' as const, cause: null, ...times };
    for (const [channel, wait] of this.waitsOf(rule)) {
      this.store.deliveries.add({ ...delivery, channel, wait });
    }
    return { ...delivery, channel: DESK, wait: 0 };
  }

  /** A snoozed mail comes back at the desk, and wherever a rule has had its turn to send it. */
  addSnoozeEnd(mailId: string): void {
    const { snooze, history } = this.standingOf(mailId);
    if (!snooze) {
      return;
    }
    const { id: cause, until: due, at: scheduledAt } = snooze;
    const delivery = { mailId, reason: 'snooze' as const, cause, due, scheduledAt };
    this.store.deliveries.add({ ...delivery, channel: DESK, ruleId: SNOOZE.id, wait: 0 });
    const sends = history.filter(({ channel }) => channel && channel !== DESK);
    for (const own of groupBy(sends, ({ channel, ruleId }) => `${channel} ${ruleId}`).values()) {
      const { channel, ruleId, fate } = own.at(-1) ?? {};
      const rule = this.parts.findRule(ruleId ?? '');
      const wait = rule && this.waitsOf(rule).get(channel ?? '');
      if (channel && rule && !isNever(rule) && wait !== undefined && fate !== 'cleared') {
        this.store.deliveries.add({ ...delivery, channel, ruleId: rule.id, wait });
      }
    }
  }

  /** Follows a change to the time zone, to the destinations, or to the rule with this id. */
  reschedule(ruleId?: string): void {
    const { database, deliveries } = this.store;
    const all = deliveries.inScope({ ruleId });
    database.transaction(() => {
      for (const own of groupBy(all, (each) => `${each.mailId} ${each.ruleId}`).values()) {
        const rule = this.parts.findRule(own[0]?.ruleId ?? '');
        if (rule && isNever(rule)) {
          this.drop(this.review(own), 'cleared');
        } else if (rule) {
          this.follow(rule, own);
        }
      }
    });
  }

  /** Makes the waiting deliveries due, at the desk also through a hold. */
  askFor(scope: Scope): void {
    const { database, deliveries } = this.store;
    const due = this.parts.clock.now();
    database.transaction(() => {
      for (const delivery of this.pending(scope, DESK).filter(({ fate }) => fate === 'waiting')) {
        deliveries.update({ ...delivery, due, isAsked: 1 });
      }
      this.reschedule(scope.ruleId);
    });
  }

  /** Gives the number of those that were pending at the desk. */
  clear(scope: Scope): number {
    const all = this.review(this.store.deliveries.inScope(scope));
    this.drop(all, 'cleared');
    return all.filter((each) => each.channel === DESK && isPending(each)).length;
  }

  /** Gives up what only an undo could bring back, so that its mail can be erased. */
  dropUnwanted(scope: Scope): void {
    this.drop(this.review(this.store.deliveries.inScope(scope)).filter((each) => !isPending(each)));
  }

  /** Ends them untold, with the fate given or else their own. */
  drop(dropped: Delivery[], given?: SendRecord['fate']): void {
    const { database, deliveries, events } = this.store;
    if (dropped.length === 0) {
      return;
    }
    database.transaction(() => {
      for (const delivery of dropped) {
        const { id, mailId, channel, ruleId, reason, fate } = delivery;
        deliveries.delete(id);
        // A repeat, or a snooze that was taken back, leaves the record as the last telling made it.
        if (reason !== 'repeat' && fate !== 'cleared') {
          const times = { at: this.parts.clock.now(), due: dueOf(delivery) + delivery.wait };
          events.add({ mailId, kind: 'dropped', ...times, channel, ruleId, fate: given ?? fate });
        }
      }
    });
  }

  /** Ends them as told by this message. An urgent rule then repeats at the desk, for up to a week. */
  markTold(told: Delivery[], messageId: string): void {
    const { deliveries, events } = this.store;
    const at = this.parts.clock.now();
    for (const { id, mailId, channel, ruleId, rule, reason, arrivedAt } of told) {
      deliveries.delete(id);
      const isDigest = Number(
        reason === 'rule' && rule?.notificationSchedule.type !== 'immediately',
      );
      const cause = events.add({ mailId, kind: 'told', at, channel, ruleId, messageId, isDigest });
      if (channel === DESK && rule?.urgent && arrivedAt > at - WEEK) {
        const times = { due: repeatTime(rule, at, this.parts.zone), wait: 0, scheduledAt: at };
        deliveries.add({ mailId, channel, ruleId, reason: 'repeat', cause, ...times });
      }
    }
  }

  /** `own` are one mail's deliveries under the rule. Those for destinations are due when the desk's is. */
  private follow(rule: Rule, own: StoredDelivery[]): void {
    const { deliveries } = this.store;
    const waits = this.waitsOf(rule);
    const desk = own.find(({ channel, reason }) => channel === DESK && reason === 'rule');
    const deskDue =
      desk && (desk.isAsked ? desk.due : this.dueUnder(rule, desk.arrivedAt, desk.scheduledAt));
    for (const delivery of own) {
      const wait = waits.get(delivery.channel);
      const due = (delivery.reason === 'rule' && !delivery.messageId && deskDue) || delivery.due;
      if (wait === undefined) {
        deliveries.delete(delivery.id);
      } else if (due !== delivery.due || wait !== delivery.wait) {
        deliveries.update({ ...delivery, due, wait });
      }
    }
    for (const [channel, wait] of waits) {
      const isThere = (each: { channel: string | null; ruleId: string | null }): boolean =>
        each.channel === channel && each.ruleId === rule.id;
      if (desk && deskDue && !own.some(isThere) && !desk.history.some(isThere)) {
        deliveries.add({ ...desk, channel, due: deskDue, wait });
      }
    }
  }

  /** By channel. A name that no destination has is passed over, and one named twice gets the shorter wait. */
  private waitsOf({ alsoSend = [] }: Rule): Map<string, number> {
    const waits = new Map([[DESK, 0]]);
    for (const { to, after = 0 } of alsoSend) {
      const id = this.store.destinations.findByName(to)?.id;
      if (id) {
        waits.set(id, Math.min(after, waits.get(id) ?? after));
      }
    }
    return waits;
  }

  private review(stored: StoredDelivery[]): Delivery[] {
    return stored.map((each) => review(each, this.parts));
  }
}

function isPending({ fate }: Delivery): boolean {
  return fate === 'waiting' || fate === 'suspended';
}
