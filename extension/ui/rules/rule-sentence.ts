import type { Rule } from '../../../native-host/rules/model.ts';
import { describeRule } from '../../../native-host/rules/wording/wording.ts';
import { translate } from '../../words.ts';
import { accounts } from '../state/data.ts';

export function sentenceOf(rule: Rule): string {
  return translate(describeRule(rule, accounts.value.value));
}
