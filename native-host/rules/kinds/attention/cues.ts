import { flatten } from '../../../base/word-list.ts';
import type { Cue } from '../../mail.ts';
import {
  findCalendarAnswer,
  findClosing,
  findCourtesy,
  findDeadline,
  findGreetingToAll,
  findNoAction,
  findPitch,
  findRequest,
  findThanks,
  findTrouble,
} from './people-phrases.ts';

const WORDS_OF_THANKS = 25;
const QUESTION_MARK = /[?¿？؟]/;
const PREFIXED = /^(\[[^\]]*\] ?)?(re|aw|sv|antw|fwd?|wg|tr|rv) ?:/;
const FORWARDED = /^(\[[^\]]*\] ?)?(fwd?|wg|tr|rv) ?:/;

/** The lines above the signature. */
export function withoutSignature(lines: string[]): string[] {
  const end = lines.findIndex((line, index) => index > 0 && findClosing(flatten(line)).length > 0);
  return end < 0 ? lines : lines.slice(0, end);
}

/** What a person's subject and new lines do. An answer's subject is someone else's, and does not count. */
export function findCues(subject: string, lines: string[]): Cue[] {
  const heading = flatten(subject);
  const body = flatten(withoutSignature(lines).join('\n'));
  const whole = PREFIXED.test(heading) ? body : `${heading}\n${body}`;
  const calming = findNoAction(whole);
  const said = [...findCourtesy(whole), ...calming].reduce(
    (rest, phrase) => rest.replace(phrase, ' '),
    whole,
  );
  const asks = QUESTION_MARK.test(said);
  const requests = findRequest(said).length > 0;
  const isShort = body.split(/\s+/).length <= WORDS_OF_THANKS;
  const pitches = new Set(findPitch(`${heading}\n${flatten(lines.join('\n'))}`)).size;
  const found: Record<Cue, boolean> = {
    asks,
    requests,
    deadline: findDeadline(said).length > 0,
    trouble: findTrouble(said).length > 0,
    thanks: isShort && !asks && !requests && findThanks(body.slice(0, 60)).length > 0,
    noAction: calming.length > 0,
    toAll: findGreetingToAll(body.slice(0, 60)).length > 0,
    passesOn: FORWARDED.test(heading) && !asks && !requests,
    calendar: findCalendarAnswer(heading).length > 0,
    mayPitch: pitches === 1,
    pitch: pitches > 1,
  };
  return (Object.keys(found) as Cue[]).filter((cue) => found[cue]);
}
