import type { Phrasing } from '../../native-host/rules/wording/phrases.ts';
import { say, type WordKey } from '../words.ts';
import { formatTimeOfDay, formatWeekday } from './times.ts';

/** Rules as sentences, in the user's language and with their way of writing times. */
export const PHRASING: Phrasing = {
  say: (phrase, ...values) => say(`rule_${phrase}` as WordKey, ...values),
  time: formatTimeOfDay,
  day: formatWeekday,
};
