import type { Activity } from '../../../native-host/api/insight.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';

/** Why the mail did or did not need the user, such as "Asks you a question, and you usually answer Ada." */
export function explainAttention({ mail, decisions }: Activity): string | undefined {
  const { reasons = [] } = decisions.findLast(({ attention }) => attention)?.attention ?? {};
  const name = displayLine(mail.from.name || mail.from.address, 40);
  const [first, ...others] = reasons.map((reason) => say(`reason_${reason}`, name));
  if (!first) {
    return undefined;
  }
  const sentence = others.reduce((start, next) => say('reasonAnd', start, next), first);
  return say('reasonSentence', sentence.charAt(0).toUpperCase() + sentence.slice(1));
}
