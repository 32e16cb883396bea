import { type Delivery, isAskedFor } from '../../attention/fate.ts';
import { asksForCode } from '../../rules/model.ts';
import type { QuietHours } from '../../rules/time/quiet-hours.ts';
import type { HoldCause, HoldSpan } from '../../store/hold-store.ts';

/** A time in which deliveries wait. */
export interface Hold {
  cause: HoldCause;
  /** Its end, if it holds at any moment of this short span. */
  endOver(from: number, to: number): number | null;
}

export interface Release {
  cause: HoldCause;
  at: number;
}

export function holdsOf(spans: HoldSpan[], quietHours: QuietHours): Hold[] {
  const once = spans.map(({ cause, since, until }) => ({
    cause,
    endOver: (from: number, to: number) => (since <= to && from < until ? until : null),
  }));
  const daily: Hold = {
    cause: 'quietHours',
    endOver: (from, to) =>
      quietHours.endAfter(to) ?? (from < to ? quietHours.endAfter(from) : null),
  };
  return [...once, daily];
}

/** The last of these holds to end, among those that hold at some moment of the span. */
export function releaseOver(holds: Hold[], from: number, to = from): Release | undefined {
  let last: Release | undefined;
  for (const { cause, endOver } of holds) {
    const at = endOver(from, to);
    last = at !== null && at > (last?.at ?? 0) ? { cause, at } : last;
  }
  return last;
}

export function passes(delivery: Delivery, { cause }: Pick<Hold, 'cause'>): boolean {
  const { rule, hasCode } = delivery;
  // Whoever asks for a code at night is awake, so quiet hours let it through. A pause does not.
  const isWantedCode = cause === 'quietHours' && hasCode && rule && asksForCode(rule);
  return Boolean(isAskedFor(delivery) || rule?.urgent || rule?.breaksThrough || isWantedCode);
}
