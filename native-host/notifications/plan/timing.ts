import { PAUSED_FOR_GOOD } from '../../api/pause.ts';
import { type Delivery, dueOf } from '../../attention/fate.ts';
import { toldSinceSnooze } from '../../attention/standing.ts';
import { DAY, MINUTE, WEEK } from '../../base/durations.ts';
import { UNDO_WITHIN } from '../../base/limits.ts';
import { postponeIfLate } from '../../rules/time/due-time.ts';
import type { Zone } from '../../rules/time/wall-clock.ts';
import { DESK } from '../../store/event-store.ts';
import { type Hold, holdsOn, type Release, releaseAfter, releaseOver } from './holds.ts';

/** What was due just before a hold, and was still waiting for its summary, belongs to the hold too. */
const LEAD = MINUTE;

const UNDO_RULE_WITHIN = DAY;

/** The time, and all else beside a delivery that its timing depends on. */
export interface Moment {
  now: number;
  holds: Hold[];
  zone: Zone;
  /** Since the engine's start, or the end of the last sleep. */
  awakeSince: number;
  mailCheckPeriod: number;
}

export interface Timing {
  /** When its channel is to tell of it, unless a hold is in the way. */
  due: number;
  /** The hold that keeps it back or, if that ends by now, has kept it back. Only once it is due. */
  release?: Release;
}

export function timingOf(delivery: Delivery, moment: Moment): Timing {
  const { now, holds } = moment;
  const due = delivery.wait > 0 ? waitStartOf(delivery, moment) + delivery.wait : dueOf(delivery);
  if (due > now) {
    return { due };
  }
  const inTheWay = holdsOn(delivery, holds);
  const release =
    releaseAfter(inTheWay, now) ?? releaseOver(inTheWay, due - 1, Math.min(due + LEAD, now));
  return release ? { due, release } : { due: afterLateness(delivery, due, moment), release };
}

/** The first moment at which it may be told. */
export function freeAt({ due, release }: Timing): number {
  return Math.max(due, release?.until ?? 0);
}

/** The hold that keeps a waiting delivery back now, or will once it is due. */
export function holdAhead(
  delivery: Delivery,
  due: number,
  { holds, now }: Moment,
): Release | undefined {
  const isWaiting = delivery.fate === 'waiting';
  return isWaiting ? releaseAfter(holdsOn(delivery, holds), Math.max(due, now)) : undefined;
}

/**
 * When a delivery that is not wanted is dropped for good. Until then it comes back if its mail does,
 * so it outlasts any hold, and then the time in which the user is offered an undo.
 */
export function lapseTimeOf(delivery: Delivery, moment: Moment): number {
  const { fate, reason, cause, standing } = delivery;
  if (fate === 'waiting' || fate === 'suspended') {
    return Number.POSITIVE_INFINITY;
  }
  if (reason === 'snooze' && !standing.history.some(({ id }) => id === cause)) {
    return 0;
  }
  const timing = timingOf(delivery, moment);
  const free = Math.min(freeAt(timing), timing.due + WEEK);
  if (fate === 'ruleDeleted') {
    return free + UNDO_RULE_WITHIN;
  }
  const ending = { muted: standing.muted, gone: standing.closed, read: standing.closed }[
    fate as string
  ];
  // Marking a mail unread in a mail program, after its time, must not notify of it.
  const isUndoable = ending && (ending.kind !== 'read' || ending.action);
  return isUndoable ? Math.max(free, ending.at) + UNDO_WITHIN : free;
}

/** The wait is the desk's turn: it begins when the desk told of the mail, or else when it first could. */
function waitStartOf(delivery: Delivery, moment: Moment): number {
  const { ruleId, scheduledAt, messageId, standing } = delivery;
  const due = dueOf(delivery);
  const start = Math.max(due, scheduledAt);
  const isSnoozed = due === standing.snooze?.until;
  const told = toldSinceSnooze(standing, DESK).find((event) => event.ruleId === ruleId);
  if (messageId) {
    return start;
  }
  if (told && !isSnoozed) {
    return Math.max(told.at, scheduledAt);
  }
  const released = releaseAfter(holdsOn(delivery, moment.holds), start)?.until ?? 0;
  const awake = Math.max(moment.awakeSince, scheduledAt);
  return Math.max(
    start,
    released < PAUSED_FOR_GOOD ? released : 0,
    // A digest that fell due during a sleep is still owed to the desk.
    due > scheduledAt && !isSnoozed ? moment.awakeSince : 0,
    released ? 0 : afterLateness(delivery, due, { ...moment, now: awake }),
  );
}

function afterLateness({ rule }: Delivery, due: number, moment: Moment): number {
  const { now, mailCheckPeriod, zone } = moment;
  return rule ? postponeIfLate(rule, { due, now, mailCheckPeriod }, zone) : due;
}
