import { type Delivery, review } from '../../attention/fate.ts';
import { standingOf } from '../../attention/standing.ts';
import type { Rule } from '../../rules/model.ts';
import { dueTime } from '../../rules/time/due-time.ts';
import type { QuietHours } from '../../rules/time/quiet-hours.ts';
import type { Zone } from '../../rules/time/wall-clock.ts';
import type { StoredDelivery } from '../../store/delivery-store.ts';
import { DESK, type MailEvent } from '../../store/event-store.ts';
import { NO_BURSTS, nextSummaryAt } from './bursts.ts';
import { groupBy, identityOf } from './grouping.ts';
import { holdsOf } from './holds.ts';
import { plan } from './plan.ts';

/** A mail with the rules that match it. */
export interface Arrival {
  id: string;
  twin?: string | null;
  arrivedAt: number;
  hasCode?: boolean;
  rules: Rule[];
}

/** A notification that would have been shown. */
export interface Showing {
  at: number;
  deliveries: Delivery[];
}

/** A mail, with its copies in other accounts, on its way through the replay. */
interface Played {
  open: StoredDelivery[];
  history: MailEvent[];
}

/** The notifications that these mails would have caused at the desk, had none been read. Earliest first. */
export function replay(arrivals: Arrival[], zone: Zone, quietHours: QuietHours): Showing[] {
  const rules = new Map(arrivals.flatMap((each) => each.rules.map((rule) => [rule.id, rule])));
  const circumstances = { findRule: (id: string) => rules.get(id), isAccountOn: () => true };
  const surroundings = { zone, holds: holdsOf([], quietHours), awakeSince: 0, mailCheckPeriod: 0 };
  const inOrder = arrivals.toSorted((a, b) => a.arrivedAt - b.arrivedAt);
  const mails = new Map<string, Played>();
  for (const [identity, copies] of groupBy(inOrder, ({ id, twin }) => twin ?? id)) {
    mails.set(identity, { open: copies.flatMap((each) => deliveriesOf(each, zone)), history: [] });
  }

  const agenda = new Agenda(mails.values());
  const showings: Showing[] = [];
  let bursts = NO_BURSTS;
  let collected: Played[] = [];
  for (
    let now = agenda.next;
    Number.isFinite(now);
    now = Math.min(agenda.next, nextSummaryAt(bursts))
  ) {
    const current = [...collected, ...agenda.take(now)];
    const deliveries = current.flatMap(({ open, history }) =>
      open.map((each) => review(each, standingOf(each.mailId, history), circumstances)),
    );
    deliveries.sort((a, b) => a.arrivedAt - b.arrivedAt);
    const planned = plan({ ...surroundings, now, deliveries, bursts, isChecked: () => true });
    bursts = planned.bursts;
    const told = planned.groups.flatMap((group) => group.deliveries);
    showings.push(...planned.groups.map((group) => ({ at: now, deliveries: group.deliveries })));
    for (const delivery of told) {
      const { history } = mails.get(identityOf(delivery)) as Played;
      history.push({
        ...delivery,
        id: history.length + 1,
        kind: 'told',
        at: now,
        action: null,
        muteId: null,
        fate: null,
      });
    }

    const done = new Set(told);
    const left = groupBy(
      deliveries.filter((each) => each.fate === 'waiting' && !done.has(each)),
      identityOf,
    );
    collected = [];
    for (const [identity, open] of left) {
      const mail = Object.assign(mails.get(identity) as Played, { open });
      const at = Math.min(...open.map((each) => planned.later.get(each) ?? now));
      if (at > now) {
        agenda.add(mail, at);
      } else {
        collected.push(mail);
      }
    }
    // A copy that another has just been told for is left, though no summary is being collected.
    agenda.addAll(Number.isFinite(nextSummaryAt(bursts)) ? [] : collected.splice(0), now + 1);
  }
  return showings;
}

function deliveriesOf(
  { id, twin, arrivedAt, hasCode, rules }: Arrival,
  zone: Zone,
): StoredDelivery[] {
  const mail = { mailId: id, twin: twin ?? null, accountId: '', arrivedAt, hasHistory: 1 };
  const plain = { id: 0, channel: DESK, cause: null, wait: 0, isAsked: 0, messageId: null };
  return rules.map((rule) => ({
    ...mail,
    ...plain,
    hasCode: hasCode ? 1 : 0,
    ruleId: rule.id,
    reason: 'rule',
    due: dueTime(rule, arrivedAt, zone),
    scheduledAt: arrivedAt,
  }));
}

/** When each mail is next to be planned, so that a long replay looks at no mail in vain. */
class Agenda {
  private readonly byTime = new Map<number, Played[]>();
  /** Latest first. */
  private readonly times: number[] = [];

  constructor(mails: Iterable<Played>) {
    for (const mail of [...mails].reverse().filter(({ open }) => open.length > 0)) {
      this.add(mail, Math.min(...mail.open.map(({ due }) => due)));
    }
  }

  get next(): number {
    return this.times.at(-1) ?? Number.POSITIVE_INFINITY;
  }

  add(mail: Played, time: number): void {
    this.addAll([mail], time);
  }

  addAll(mails: Played[], time: number): void {
    if (mails.length > 0 && !this.byTime.has(time)) {
      this.times.splice(this.times.findLastIndex((each) => each > time) + 1, 0, time);
      this.byTime.set(time, []);
    }
    this.byTime.get(time)?.push(...mails);
  }

  take(time: number): Played[] {
    return time === this.next ? (this.byTime.get(this.times.pop() as number) ?? []) : [];
  }
}
