import { isBreak, type Rule, type Timeframe } from '../model.ts';
import { hoursOf, type Timed } from './hours.ts';

type TimeframeMatch = Rule['timeframeMatch'];

/**
 * The `timeframeMatch` of a rule that leaves it out. A `notBetween` that covers the whole of another
 * timeframe cannot be meant as a break in it, so the timeframes are then alternatives.
 */
export function inferTimeframeMatch(timeframes: Timeframe[]): TimeframeMatch {
  const holdTogether = (some: Timeframe[]): boolean =>
    hoursOf({ timeframes: some, timeframeMatch: 'all' }).length > 0;
  if (timeframes.every(({ type }) => type === 'between')) {
    return 'any';
  }
  if (holdTogether(timeframes)) {
    return 'all';
  }
  const [breaks, windows] = [timeframes.filter(isBreak), windowsOf(timeframes)];
  const sparesWindows =
    windows.length > 0 && windows.every((each) => holdTogether([each, ...breaks]));
  return breaks.length > 0 && sparesWindows ? 'anyButBreaks' : 'any';
}

/** The timeframes that are no breaks. */
export function windowsOf(timeframes: Timeframe[]): Timeframe[] {
  return timeframes.filter((each) => !isBreak(each));
}

/** The match under which the windows join as given, and every break takes time away. */
export function matchWithBreaks(timeframes: Timeframe[], ofWindows: 'any' | 'all'): TimeframeMatch {
  if (!timeframes.some(isBreak)) {
    return ofWindows;
  }
  return ofWindows === 'any' && windowsOf(timeframes).length > 1 ? 'anyButBreaks' : 'all';
}

export function matchOfWindows({ timeframeMatch }: Timed): 'any' | 'all' {
  return timeframeMatch === 'all' ? 'all' : 'any';
}

/** The match once a timeframe has been added, removed or given another type. A user's choice stays. */
export function matchAfterEdit(before: Timed, timeframes: Timeframe[]): TimeframeMatch {
  const typesOf = (some: Timeframe[]): string => some.map(({ type }) => type).join();
  if (typesOf(before.timeframes) === typesOf(timeframes)) {
    return before.timeframeMatch;
  }
  const usualFor = (some: Timeframe[]): 'any' | 'all' =>
    inferTimeframeMatch(windowsOf(some)) === 'all' ? 'all' : 'any';
  const wasChosen =
    windowsOf(before.timeframes).length > 1 &&
    matchOfWindows(before) !== usualFor(before.timeframes);
  return matchWithBreaks(timeframes, wasChosen ? matchOfWindows(before) : usualFor(timeframes));
}

/** Under `any`, a break adds all the time outside it to the rule's hours. */
export function hasWideningBreak({ timeframes, timeframeMatch }: Timed): boolean {
  return timeframeMatch === 'any' && timeframes.length > 1 && timeframes.some(isBreak);
}
