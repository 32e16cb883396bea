import { displayLine } from '../../base/display-text.ts';
import { HOUR } from '../../base/durations.ts';
import { digestTimesOf, type Rule, termsOf } from '../model.ts';
import { formatClockTime, parseClockTime } from '../time/wall-clock.ts';

/** Warnings of what is valid in a rule, but hardly what its author meant. */
export function findLikelySlips(rule: Rule): string[] {
  const slips = [findHourAsNumber(rule), findBackspace(rule)];
  return slips.flatMap((slip) => (slip ? `Rule "${displayLine(rule.name, 60)}": ${slip}` : []));
}

function findHourAsNumber({ timeframes, notificationSchedule }: Rule): string | undefined {
  const times = [...timeframes.flatMap(({ time }) => time), ...digestTimesOf(notificationSchedule)];
  const number = times.find((time) => time > 0 && time <= 2400);
  if (number === undefined) {
    return undefined;
  }
  const meant = formatClockTime(parseClockTime(String(number)) ?? 9 * HOUR);
  return `the time ${number} means ${number} milliseconds after midnight. For a time of day, write "${meant}".`;
}

function findBackspace({ filters }: Rule): string | undefined {
  const patterns = filters.filter(({ match }) => match === 'regex').flatMap(termsOf);
  return patterns.some((pattern) => pattern.includes('\b'))
    ? '\\b in JSON is a backspace, so its pattern will not match. For the edge of a word, write \\\\b.'
    : undefined;
}
