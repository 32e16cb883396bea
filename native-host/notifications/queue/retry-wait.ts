import { backOff } from '../../base/back-off.ts';
import { MINUTE, SECOND } from '../../base/durations.ts';

/** With a check of the mail server and a timeout before each, early tries stay under a minute apart. */
const EARLY = { first: 5 * SECOND, longest: 30 * SECOND };
const LATER = { ...EARLY, longest: 5 * MINUTE };
const EARLY_FOR = 10 * MINUTE;

/** The wait after that many failures in a row, for a request that has been tried for `age`. */
export function retryWait(failures: number, age: number): number {
  return backOff(failures, age < EARLY_FOR ? EARLY : LATER);
}
