import type { Rule } from '../rules/model.ts';
import type { Entry } from '../store/schedule-store.ts';
import type { Store } from '../store/store.ts';

type Match = Pick<Entry, 'mailId' | 'due' | 'scheduledAt'>;

/** Stores what the rule's `alsoSend` asks for. A name that no destination has is passed over. */
export function planSends(store: Store, rule: Rule, matches: Match[]): void {
  for (const [destinationId, wait] of waitsOf(store, rule)) {
    for (const match of matches) {
      store.sends.add({ ...match, ruleId: rule.id, destinationId }, wait);
    }
  }
}

/** After a change to the rule or to the destinations. `matches` are its entries in the schedule. */
export function replanSends(store: Store, rule: Rule, matches: Match[]): void {
  store.sends.setWaits(rule.id, waitsOf(store, rule));
  planSends(store, rule, matches);
}

/** A destination that is named twice gets the mail once, after the shorter wait. */
function waitsOf({ destinations }: Store, { alsoSend = [] }: Rule): Map<string, number> {
  const waits = new Map<string, number>();
  for (const { to, after = 0 } of alsoSend) {
    const id = destinations.findByName(to)?.id;
    if (id) {
      waits.set(id, Math.min(after, waits.get(id) ?? after));
    }
  }
  return waits;
}
