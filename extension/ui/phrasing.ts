import type { Rule } from '../../native-host/rules/model.ts';
import type { Phrasing } from '../../native-host/rules/wording/phrases.ts';
import { describeRule } from '../../native-host/rules/wording/wording.ts';
import { say, type WordKey } from '../words.ts';
import { accounts } from './state/data.ts';
import { formatTimeOfDay, formatWeekday } from './times.ts';

/** Rules as sentences, in the user's language and with their way of writing times. */
export const PHRASING: Phrasing = {
  say: (phrase, ...values) => say(`rule_${phrase}` as WordKey, ...values),
  time: formatTimeOfDay,
  day: formatWeekday,
};

export function sentenceOf(rule: Rule): string {
  return describeRule(rule, accounts.value.value, PHRASING);
}
