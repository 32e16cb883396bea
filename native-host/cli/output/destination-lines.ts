import type { DestinationView } from '../../api/destination.ts';
import { countOf } from '../../base/display-text.ts';
import { wordDuration } from '../../base/durations.ts';
import { remedyWithCommand } from '../../base/errors.ts';
import { inEnglish } from '../../words/english.ts';
import { localTime } from './print.ts';

export const SHARE_WORDS = {
  subject: 'sender and subject, with your address and a link to the mail',
  sender: 'the sender only',
  rule: "only the rule's name",
};

export function destinationLines({
  name,
  type,
  share,
  watchdog,
  waiting,
  problem,
}: DestinationView): string[] {
  const queue = waiting > 0 ? `; ${countOf(waiting, 'mail')} waiting` : '';
  const wait = problem?.retryAt
    ? ` It has asked for a wait until ${localTime(problem.retryAt)}.`
    : '';
  return [
    `${name} (${type}) gets ${SHARE_WORDS[share]}${queue}.`,
    ...(watchdog
      ? [`  It is told once Rulie has not watched for ${inEnglish(wordDuration(watchdog))}.`]
      : []),
    ...(problem ? [`  ${problem.message}${wait}`, `  ${remedyWithCommand(problem)}`] : []),
  ];
}
