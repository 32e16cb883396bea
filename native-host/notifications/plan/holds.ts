import type { Account } from '../../api/account.ts';
import { type HoldCause, PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { type Delivery, isAskedFor } from '../../attention/fate.ts';
import { asksFor, type Rule } from '../../rules/model.ts';
import { closedHoursOf } from '../../rules/time/account-hours.ts';
import { type Hours, isOpen, nextClosing } from '../../rules/time/hours.ts';
import { quietHoursOf } from '../../rules/time/quiet-hours.ts';
import type { Zone } from '../../rules/time/wall-clock.ts';
import type { HoldSpan } from '../../store/hold-store.ts';

/** A time in which deliveries wait. */
export interface Hold extends Pick<HoldSpan, 'cause' | 'accountId'> {
  /** Its end, if it holds at any moment of this short span. */
  endOver(from: number, to: number): number | null;
}

type Flag = number | boolean | null | undefined;

export interface Release {
  cause: HoldCause;
  until: number;
}

export function holdOf({ since, until, ...hold }: HoldSpan): Hold {
  return { ...hold, endOver: (from, to) => (since <= to && from < until ? until : null) };
}

/** Quiet hours, and the time outside each account's hours. */
export function weeklyHolds(
  quietHours: string,
  accounts: Pick<Account, 'id' | 'hours'>[],
  zone: Zone,
): Hold[] {
  function weekly(cause: HoldCause, accountId: string, hours: Hours): Hold[] {
    const endAfter = (instant: number): number | null =>
      isOpen(hours, instant, zone) ? nextClosing(hours, instant, zone) : null;
    const endOver: Hold['endOver'] = (from, to) =>
      endAfter(to) ?? (from < to ? endAfter(from) : null);
    return hours.length > 0 ? [{ cause, accountId, endOver }] : [];
  }
  return [
    ...weekly('quietHours', '', quietHoursOf(quietHours)),
    ...accounts.flatMap(({ id, hours }) =>
      weekly('accountHours', id, closedHoursOf(hours, quietHours)),
    ),
  ];
}

/** The last of these holds to end, among those that hold at some moment of the span. */
export function releaseOver(holds: Hold[], from: number, to = from): Release | undefined {
  let last: Release | undefined;
  for (const { cause, endOver } of holds) {
    const until = endOver(from, to);
    last = until !== null && until > (last?.until ?? 0) ? { cause, until } : last;
  }
  return last;
}

/** When what is held at this moment goes free. One hold may end within another. */
export function releaseAfter(holds: Hold[], moment: number): Release | undefined {
  const release = releaseOver(holds, moment);
  const hasEnd = release && release.until < PAUSED_FOR_GOOD;
  return (hasEnd && releaseAfter(holds, release.until)) || release;
}

/** The holds that this delivery does not pass. */
export function holdsOn(delivery: Delivery, holds: Hold[]): Hold[] {
  return isAskedFor(delivery) ? [] : holdsOnMail(delivery, holds);
}

/** The holds that a mail does not pass under its rule. */
export function holdsOnMail(
  mail: { rule?: Rule; accountId?: string; hasCode: Flag; hasSignInLink: Flag },
  holds: Hold[],
): Hold[] {
  const { rule, hasCode, hasSignInLink } = mail;
  if (rule?.urgent || rule?.breaksThrough) {
    return [];
  }
  // Whoever asks for a code or a sign-in link at night is awake, so only a pause holds it.
  const isAwaited =
    rule && ((hasCode && asksFor('code', rule)) || (hasSignInLink && asksFor('signInLink', rule)));
  return holds.filter(
    ({ cause, accountId }) =>
      (!accountId || accountId === mail.accountId) && (cause === 'pause' || !isAwaited),
  );
}
