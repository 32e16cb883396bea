import { dueTime } from '../rules/due-time.ts';
import type { Rule } from '../rules/model.ts';
import type { Zone } from '../rules/wall-clock.ts';
import { BurstGate } from './burst-gate.ts';
import { type DueMail, groupWaiting } from './grouping.ts';

/** The moments at which a rule would have notified of mails that arrived at these times, in order. */
export function replay(rule: Rule, arrivals: number[], zone: Zone): number[] {
  const isImmediate = rule.notificationSchedule.type === 'immediately';
  const atOnce = new Map<number, DueMail[]>();
  const waiting = new Map<number, DueMail[]>();
  for (const [index, arrivedAt] of arrivals.toSorted((a, b) => a - b).entries()) {
    const due = dueTime(rule, arrivedAt, zone);
    const byDue = isImmediate && due === arrivedAt ? atOnce : waiting;
    const mails = byDue.get(due) ?? [];
    mails.push({ mailId: String(index), ruleId: rule.id, entries: [] });
    byDue.set(due, mails);
  }
  const later = [...waiting].flatMap(([due, mails]) =>
    groupWaiting(mails, () => isImmediate).map(() => due),
  );
  return [...passThroughGate(atOnce), ...later].sort((a, b) => a - b);
}

function passThroughGate(byArrival: Map<number, DueMail[]>): number[] {
  const gate = new BurstGate();
  const moments: number[] = [];
  let held: DueMail[] = [];

  function update(now: number, arrived: DueMail[]): void {
    const due = [...held, ...arrived];
    const shown = gate.admit(due, now);
    moments.push(...shown.map(() => now));
    held = due.filter(({ mailId }) => gate.isHolding(mailId));
  }

  for (const [now, arrived] of [
    ...byArrival,
    [Number.MAX_SAFE_INTEGER, []] as [number, DueMail[]],
  ]) {
    while (gate.opensAt < now) {
      update(gate.opensAt, []);
    }
    update(now, arrived);
  }
  return moments;
}
