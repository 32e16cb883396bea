import { DAY, MINUTE } from '../../base/durations.ts';
import { digestTimesOf, type Rule, type Schedule } from '../model.ts';
import { hoursOf, isOpen, nextClosing, nextOpening } from './hours.ts';
import { instantOf, modulo, type Zone } from './wall-clock.ts';

type Timing = Pick<Rule, 'timeframes' | 'timeframeMatch' | 'outside' | 'notificationSchedule'>;

type OneTime = { type: Schedule['type']; time: number };

const LATENESS_ALLOWED = 15 * MINUTE;
const REPEAT_EVERY = 5 * MINUTE;

/** Whether the rule wants mail that arrives at this moment: it is in the hours, or is held. */
export function acceptsArrival(rule: Timing, arrivedAt: number, zone: Zone): boolean {
  return rule.outside === 'hold' || isOpen(hoursOf(rule), arrivedAt, zone);
}

export function isHeld(rule: Timing, arrivedAt: number, zone: Zone): boolean {
  return rule.outside === 'hold' && !isOpen(hoursOf(rule), arrivedAt, zone);
}

/** When a mail that the rule has accepted is due. Mail from outside the hours counts as held. */
export function dueTime(rule: Timing, arrivedAt: number, zone: Zone): number {
  const schedule = rule.notificationSchedule;
  if (schedule.type === 'never') {
    return Number.POSITIVE_INFINITY;
  }
  if (schedule.type === 'at') {
    const times = digestTimesOf(schedule);
    return Math.min(...times.map((time) => nextMoment({ type: 'at', time }, arrivedAt, zone)));
  }
  const hours = hoursOf(rule);
  if (schedule.type === 'immediately' || !isOpen(hours, arrivedAt, zone)) {
    return nextOpening(hours, arrivedAt, zone);
  }
  return Math.min(nextMoment(schedule, arrivedAt, zone), nextClosing(hours, arrivedAt, zone));
}

/** When an urgent rule next repeats what it has shown. It keeps to the rule's hours. */
export function repeatTime(rule: Timing, shownAt: number, zone: Zone): number {
  return nextOpening(hoursOf(rule), shownAt + REPEAT_EVERY, zone);
}

/** A notification that was slept through does not go off while the rule's hours are closed. */
export function postponeIfLate(
  rule: Timing,
  times: { due: number; now: number; mailCheckPeriod: number },
  zone: Zone,
): number {
  const isLate = times.now - times.due > LATENESS_ALLOWED + times.mailCheckPeriod;
  if (!isLate || rule.notificationSchedule.type === 'at') {
    return times.due;
  }
  const opening = nextOpening(hoursOf(rule), times.now, zone);
  return opening > times.now ? opening : times.due;
}

/**
 * Around a clock change, wall times and instants are not in the same order: a skipped 02:30 comes
 * after 03:00. So the search starts from the wall time under each nearby offset.
 */
function nextMoment(schedule: OneTime, instant: number, zone: Zone): number {
  const offsets = new Set([zone(instant - DAY), zone(instant), zone(instant + DAY)]);
  const candidates = [...offsets].map((offset) => {
    let wallTime = nextWallTime(schedule, instant + offset);
    while (instantOf(wallTime, zone) < instant) {
      wallTime = nextWallTime(schedule, wallTime + 1);
    }
    return instantOf(wallTime, zone);
  });
  return Math.min(...candidates);
}

function nextWallTime({ type, time }: OneTime, wallTime: number): number {
  if (type === 'at') {
    return wallTime + modulo(time - wallTime, DAY);
  }
  const sinceMidnight = modulo(wallTime, DAY);
  const nextStep = Math.ceil(sinceMidnight / time) * time;
  return wallTime - sinceMidnight + Math.min(nextStep, DAY);
}
