import { type Phrase, phrase } from '../words/words.ts';

// In milliseconds.
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

const UNITS: Record<string, number> = { d: DAY, h: HOUR, m: MINUTE, s: SECOND };
const AMOUNT =
  /(\d*[.,]\d+|\d+)(d(?:ays?)?|h(?:ours?|rs?)?|m(?:inutes?|ins?)?|s(?:econds?|ecs?)?)/g;

/** Reads a length of time with its unit, such as 90m, 1h30, 1.5h or "2 days". */
export function parseDuration(typed: string): number | undefined {
  const text = typed
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/(?<=h)(\d\d)$/, '$1m');
  if (text === '' || text.replace(AMOUNT, '') !== '') {
    return undefined;
  }
  const amounts = [...text.matchAll(AMOUNT)].map(
    ([, count = '', unit = '']) => Number(count.replace(',', '.')) * (UNITS[unit.charAt(0)] ?? 0),
  );
  return Math.round(amounts.reduce((sum, each) => sum + each));
}

/** In the largest unit that it is a whole number of, such as "90 minutes". */
export function wordDuration(length: number): Phrase {
  const units = [
    ['days', DAY],
    ['hours', HOUR],
    ['minutes', MINUTE],
  ] as const;
  const [id, unit] =
    units.find(([, each]) => length % each === 0) ?? (['seconds', SECOND] as const);
  return phrase(id, Math.floor(length / unit));
}
