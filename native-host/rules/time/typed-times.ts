import { DAY, HOUR } from '../../base/durations.ts';
import { type Timeframe, WEEKDAYS } from '../model.ts';
import { hoursOf } from './hours.ts';
import { parseClockTime, parseEndTime } from './wall-clock.ts';

// "6" or "6:30" may be in the morning or the evening, and each reader here takes the likelier one for its field.
// "06", "6am" and "18" leave no doubt.

export type TimeReader = (typed: string) => number | undefined;

const HALF_DAY = 12 * HOUR;
const AMBIGUOUS = /^\s*([1-9]|1[01])([:.]\d\d)?\s*$/;

/** For a digest, or a time that stands alone. */
export const readDaytime = reader((morning) => morning < 7 * HOUR);

/** Some people do start work at five or six in the morning. */
export const readStart = reader((morning) => morning < 5 * HOUR);

export const readStartOfNight = reader((morning) => morning >= 6 * HOUR);

/** "2 to 10" ends in the evening, and "17 to 9" on the next morning. */
export function readEnd(start: number): TimeReader {
  const isEvening = (morning: number): boolean =>
    morning < start && start < morning + HALF_DAY && (start < 17 * HOUR || morning >= 10 * HOUR);
  return reader(isEvening, (typed) => parseEndTime(typed, start));
}

/** A break lies within the hours that it interrupts. Where that does not settle it, `otherwise` does. */
export function readWithin(windows: Timeframe[], otherwise: TimeReader): TimeReader {
  const hours = hoursOf({ timeframes: windows, timeframeMatch: 'any' });
  const isWithin = (time: number): boolean =>
    WEEKDAYS.some((_, day) =>
      hours.some(([start, end]) => start <= day * DAY + time && day * DAY + time <= end),
    );
  return (typed) => {
    const morning = morningOf(typed);
    const readings = morning === undefined ? [] : [morning, morning + HALF_DAY].filter(isWithin);
    return readings.length === 1 ? readings[0] : otherwise(typed);
  };
}

function reader(isLater: (morning: number) => boolean, otherwise = parseClockTime): TimeReader {
  return (typed) => {
    const morning = morningOf(typed);
    return morning !== undefined && isLater(morning) ? morning + HALF_DAY : otherwise(typed);
  };
}

function morningOf(typed: string): number | undefined {
  return AMBIGUOUS.test(typed) ? parseClockTime(typed) : undefined;
}
