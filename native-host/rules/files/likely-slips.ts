import { displayLine } from '../../base/display-text.ts';
import { HOUR } from '../../base/durations.ts';
import { formatClockTime } from '../../words/clock-time.ts';
import { inEnglish } from '../../words/english.ts';
import { digestTimesOf, isBreak, type Rule, type Timeframe, termsOf } from '../model.ts';
import { hoursOf } from '../time/hours.ts';
import { windowsOf } from '../time/timeframe-match.ts';
import { parseClockTime } from '../time/wall-clock.ts';
import { describeTimeframe } from '../wording/wording.ts';

/** Warnings of what is valid in a rule, but hardly what its author meant. */
export function findLikelySlips(rule: Rule): string[] {
  const slips = [findHourAsNumber(rule), findIdleBreak(rule), findBackspace(rule)];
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

function findIdleBreak({ timeframes, timeframeMatch }: Rule): string | undefined {
  const windows = windowsOf(timeframes);
  const hoursWith = (breaks: Timeframe[]): string =>
    `${hoursOf({ timeframes: [...windows, ...breaks], timeframeMatch })}`;
  const [first] = windows.length > 0 && timeframeMatch !== 'any' ? timeframes.filter(isBreak) : [];
  return first && hoursWith([first]) === hoursWith([])
    ? `"${inEnglish(describeTimeframe(first))}" lies outside its hours. For one in the afternoon, write "13:00" or "1pm".`
    : undefined;
}

function findBackspace({ filters }: Rule): string | undefined {
  const patterns = filters.filter(({ match }) => match === 'regex').flatMap(termsOf);
  return patterns.some((pattern) => pattern.includes('\b'))
    ? '\\b in JSON is a backspace, so its pattern will not match. For the edge of a word, write \\\\b.'
    : undefined;
}
