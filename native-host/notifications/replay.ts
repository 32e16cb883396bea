import { asksForCode, type Rule } from '../rules/model.ts';
import { dueTime } from '../rules/time/due-time.ts';
import type { QuietHours } from '../rules/time/quiet-hours.ts';
import type { Zone } from '../rules/time/wall-clock.ts';
import type { Entry } from '../store/schedule-store.ts';
import { BurstGates } from './burst-gates.ts';
import {
  type DraftGroup,
  type DueMail,
  groupByMail,
  groupResumed,
  groupWaiting,
  type Route,
} from './grouping.ts';

/** A mail with the rules that match it. */
export interface Arrival {
  id: string;
  arrivedAt: number;
  hasCode?: boolean;
  rules: Rule[];
}

/** A notification that would have been shown. */
export interface Showing {
  at: number;
  entries: Pick<Entry, 'mailId' | 'ruleId'>[];
}

interface Surroundings {
  zone: Zone;
  quietHours: QuietHours;
}

/** One mail, with all its rules that would show it at one time. */
interface Turn {
  at: number;
  route: Route;
  rules: Rule[];
}

/** The notifications that these mails would have caused, had none been read, earliest first. */
export function replay(arrivals: Arrival[], surroundings: Surroundings): Showing[] {
  const rules = new Map(arrivals.flatMap((each) => each.rules.map((rule) => [rule.id, rule])));
  const isUrgent = (id: string): boolean => Boolean(rules.get(id)?.urgent);
  const isImmediate = (id: string): boolean =>
    rules.get(id)?.notificationSchedule.type === 'immediately';
  const due: Record<Route, Map<number, DueMail[]>> = {
    fresh: new Map(),
    resumed: new Map(),
    waiting: new Map(),
  };
  for (const arrival of arrivals.toSorted((a, b) => a.arrivedAt - b.arrivedAt)) {
    for (const turn of turnsOf(arrival, surroundings)) {
      const entries = turn.rules.map(({ id }) => ({ mailId: arrival.id, ruleId: id }) as Entry);
      const mails = due[turn.route].get(turn.at) ?? [];
      mails.push(...groupByMail(entries, isUrgent));
      due[turn.route].set(turn.at, mails);
    }
  }
  return [
    ...passThroughGates(due.fresh, new BurstGates(isUrgent)),
    ...[...due.resumed].flatMap(([at, mails]) => showingsOf(groupResumed(mails), at)),
    ...[...due.waiting].flatMap(([at, mails]) => showingsOf(groupWaiting(mails, isImmediate), at)),
  ].sort((a, b) => a.at - b.at);
}

function turnsOf(
  { arrivedAt, hasCode, rules }: Arrival,
  { zone, quietHours }: Surroundings,
): Turn[] {
  const dues = rules.map((rule) => ({ rule, due: dueTime(rule, arrivedAt, zone) }));
  const turns = new Map<number, Turn>();
  for (const { rule, due } of dues) {
    const passes = dues.some(
      (other) => (other.rule.urgent || (hasCode && asksForCode(other.rule))) && other.due === due,
    );
    const quietEnd = passes ? null : (quietHours.endAfter(due) ?? quietHours.endAfter(due - 1));
    const isFresh = due === arrivedAt && rule.notificationSchedule.type === 'immediately';
    const at = quietEnd ?? due;
    const route = isFresh ? 'fresh' : 'waiting';
    const turn = turns.get(at) ?? { at, route: quietEnd === null ? route : 'resumed', rules: [] };
    turn.rules.push(rule);
    turns.set(at, turn);
  }
  const [first, ...later] = [...turns.values()].sort((a, b) => a.at - b.at);
  const repeats = later
    .map((turn) => ({
      ...turn,
      rules: turn.rules.filter((rule) => rule.urgent || !rule.skipNotified),
    }))
    .filter((turn) => turn.rules.length > 0);
  return first ? [first, ...repeats] : [];
}

function passThroughGates(byArrival: Map<number, DueMail[]>, gates: BurstGates): Showing[] {
  const showings: Showing[] = [];
  let held: DueMail[] = [];

  function update(now: number, arrived: DueMail[]): void {
    const due = [...held, ...arrived];
    showings.push(...showingsOf(gates.admit(due, now), now));
    held = due.filter(({ mailId }) => gates.isHolding(mailId));
  }

  for (const [now, arrived] of [
    ...byArrival,
    [Number.MAX_SAFE_INTEGER, []] as [number, DueMail[]],
  ]) {
    while (gates.opensAt < now) {
      update(gates.opensAt, []);
    }
    update(now, arrived);
  }
  return showings;
}

function showingsOf(groups: DraftGroup[], at: number): Showing[] {
  return groups.map(({ entries }) => ({ at, entries }));
}
