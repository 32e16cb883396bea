import { displayLine } from '../../base/display-text.ts';
import { HOUR } from '../../base/durations.ts';
import { formatClockTime } from '../../words/clock-time.ts';
import { phrase, type Words } from '../../words/words.ts';
import { digestTimesOf, isBreak, type Rule, type Timeframe, termsOf } from '../model.ts';
import { hoursOf } from '../time/hours.ts';
import { windowsOf } from '../time/timeframe-match.ts';
import { parseClockTime } from '../time/wall-clock.ts';
import { describeTimeframe } from '../wording/wording.ts';

/** Warnings of what is valid in a rule, but hardly what its author meant. */
export function findLikelySlips(rule: Rule): Words[] {
  const slips = [findHourAsNumber(rule), findIdleBreak(rule), findBackspace(rule)];
  return slips.flatMap((slip) =>
    slip ? phrase('warning_slip', displayLine(rule.name, 60), slip) : [],
  );
}

function findHourAsNumber({ timeframes, notificationSchedule }: Rule): Words | undefined {
  const times = [...timeframes.flatMap(({ time }) => time), ...digestTimesOf(notificationSchedule)];
  const number = times.find((time) => time > 0 && time <= 2400);
  if (number === undefined) {
    return undefined;
  }
  const meant = formatClockTime(parseClockTime(String(number)) ?? 9 * HOUR);
  return phrase('slip_hourAsNumber', String(number), meant);
}

function findIdleBreak({ timeframes, timeframeMatch }: Rule): Words | undefined {
  const windows = windowsOf(timeframes);
  const hoursWith = (breaks: Timeframe[]): string =>
    `${hoursOf({ timeframes: [...windows, ...breaks], timeframeMatch })}`;
  const [first] = windows.length > 0 && timeframeMatch !== 'any' ? timeframes.filter(isBreak) : [];
  return first && hoursWith([first]) === hoursWith([])
    ? phrase('slip_idleBreak', describeTimeframe(first))
    : undefined;
}

function findBackspace({ filters }: Rule): Words | undefined {
  const patterns = filters.filter(({ match }) => match === 'regex').flatMap(termsOf);
  return patterns.some((pattern) => pattern.includes('\b')) ? phrase('slip_backspace') : undefined;
}
