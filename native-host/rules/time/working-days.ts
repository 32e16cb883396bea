import { DAY } from '../../base/durations.ts';
import { instantOf, type Zone } from './wall-clock.ts';

/** The same time of day, that many days from Monday to Friday later. */
export function addWorkingDays(instant: number, count: number, zone: Zone): number {
  let wallTime = instant + zone(instant);
  for (let left = count; left > 0; ) {
    wallTime += DAY;
    const isWeekend = [0, 6].includes(new Date(wallTime).getUTCDay());
    left -= isWeekend ? 0 : 1;
  }
  return instantOf(wallTime, zone);
}
