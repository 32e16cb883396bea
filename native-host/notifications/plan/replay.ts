import { type Delivery, review } from '../../attention/fate.ts';
import type { Rule } from '../../rules/model.ts';
import { dueTime } from '../../rules/time/due-time.ts';
import type { Zone } from '../../rules/time/wall-clock.ts';
import type { StoredDelivery } from '../../store/delivery-store.ts';
import { DESK, type MailEvent } from '../../store/event-store.ts';
import { NO_BURSTS, nextSummaryAt } from './bursts.ts';
import type { Hold } from './holds.ts';
import { plan } from './plan.ts';

/** A mail with the rules that match it. */
export interface Arrival {
  id: string;
  accountId?: string;
  twin?: string | null;
  arrivedAt: number;
  hasCode?: boolean;
  hasSignInLink?: boolean;
  rules: Rule[];
}

/** A notification that would have been shown. */
export interface Showing {
  at: number;
  deliveries: Delivery[];
}

/** The notifications that these mails would have caused at the desk, had none been read. Earliest first. */
export function replay(arrivals: Arrival[], zone: Zone, holds: Hold[]): Showing[] {
  const rules = new Map(arrivals.flatMap((each) => each.rules.map((rule) => [rule.id, rule])));
  const circumstances = { findRule: (id: string) => rules.get(id), isAccountOn: () => true };
  const agenda = new Agenda(deliveriesOf(arrivals, zone));
  const showings: Showing[] = [];
  let bursts = NO_BURSTS;
  let left: StoredDelivery[] = [];
  for (let now = agenda.next; now < Number.POSITIVE_INFINITY; ) {
    const deliveries = [...left, ...agenda.take(now)]
      .sort((a, b) => a.id - b.id)
      .map((each) => review(each, circumstances));
    const moment = { now, holds, zone, awakeSince: 0, mailCheckPeriod: 0 };
    const planned = plan({ ...moment, deliveries, bursts, isChecked: () => true });
    showings.push(...planned.groups.map((group) => ({ at: now, deliveries: group.deliveries })));
    const told = new Set(planned.groups.flatMap((group) => group.deliveries));
    for (const { mailId, channel, ruleId, history } of told) {
      const id = history.length + 1;
      history.push({ id, mailId, kind: 'told', at: now, channel, ruleId } as MailEvent);
    }
    for (const [delivery, time] of planned.later) {
      agenda.add(delivery, time);
    }
    left = deliveries.filter(
      (each) => each.fate === 'waiting' && !told.has(each) && !planned.later.has(each),
    );
    bursts = planned.bursts;
    now = Math.min(agenda.next, nextSummaryAt(bursts));
  }
  return showings;
}

/** In the order of arrival. Those of one mail, and of its copies in other accounts, share their history. */
function deliveriesOf(arrivals: Arrival[], zone: Zone): StoredDelivery[] {
  const histories = new Map<string, MailEvent[]>();
  let count = 0;
  const inOrder = arrivals.toSorted((a, b) => a.arrivedAt - b.arrivedAt);
  return inOrder.flatMap(
    ({ id: mailId, accountId = '', twin = null, arrivedAt, hasCode, hasSignInLink, rules }) => {
      const history = histories.get(twin ?? mailId) ?? [];
      histories.set(twin ?? mailId, history);
      return rules.map((rule) => ({
        id: count++,
        mailId,
        twin,
        history,
        accountId,
        arrivedAt,
        hasCode: hasCode ? 1 : 0,
        hasSignInLink: hasSignInLink ? 1 : 0,
        channel: DESK,
        ruleId: rule.id,
        reason: 'rule' as const,
        cause: null,
        due: dueTime(rule, arrivedAt, zone),
        wait: 0,
        scheduledAt: arrivedAt,
        isAsked: 0,
        messageId: null,
      }));
    },
  );
}

/** When each delivery is next to be planned, so that a long replay looks at none in vain. */
class Agenda {
  private readonly byTime = new Map<number, StoredDelivery[]>();
  /** Latest first. */
  private readonly times: number[] = [];

  constructor(deliveries: StoredDelivery[]) {
    for (const delivery of deliveries.toReversed()) {
      this.add(delivery, delivery.due);
    }
  }

  get next(): number {
    return this.times.at(-1) ?? Number.POSITIVE_INFINITY;
  }

  add(delivery: StoredDelivery, time: number): void {
    if (!this.byTime.has(time)) {
      this.times.splice(this.times.findLastIndex((each) => each > time) + 1, 0, time);
      this.byTime.set(time, []);
    }
    this.byTime.get(time)?.push(delivery);
  }

  take(time: number): StoredDelivery[] {
    return time === this.next ? (this.byTime.get(this.times.pop() as number) ?? []) : [];
  }
}
