import { WEEKDAYS, type Weekday } from '../model.ts';

const DAY_NAMES = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

/** Reads a day's name or the start of it, "weekdays" or "weekend". */
export function daysNamedBy(typed: string): Weekday[] | undefined {
  const name = typed.toLowerCase().replace(/[\s._-]/g, '');
  if (/^week(day|end)s?$/.test(name)) {
    return name.startsWith('weekday') ? WEEKDAYS.slice(0, 5) : WEEKDAYS.slice(5);
  }
  const index = DAY_NAMES.findIndex((day) => name.length >= 2 && `${day}s`.startsWith(name));
  return index < 0 ? undefined : WEEKDAYS.slice(index, index + 1);
}

/** Reads a list of days and ranges, such as "mon-wed, fri". A range may run over the weekend. */
export function parseDays(typed: string): Weekday[] | undefined {
  const items = typed
    .replace(/\s*[-–—]\s*|\s+to\s+/gi, '-')
    .split(/[\s,]+/)
    .filter(Boolean);
  const ranges = items.map(parseRange);
  return ranges.length > 0 && ranges.every(Boolean)
    ? WEEKDAYS.filter((day) => ranges.flat().includes(day))
    : undefined;
}

/** As "mon-wed,fri". */
export function formatDays(days: Weekday[]): string {
  const hasDayAt = (index: number): boolean => days.some((day) => day === WEEKDAYS[index]);
  const marks = WEEKDAYS.map((day, index) => {
    if (!hasDayAt(index) || (hasDayAt(index - 1) && hasDayAt(index + 1))) {
      return '';
    }
    return hasDayAt(index - 1) ? `-${day}` : `,${day}`;
  });
  return marks.join('').slice(1);
}

function parseRange(typed: string): Weekday[] | undefined {
  const ends = typed.split('-').map(daysNamedBy);
  if (ends.length === 1) {
    return ends[0];
  }
  const [first, last] = ends.map((days) => (days?.length === 1 ? days[0] : undefined));
  if (!first || !last || ends.length > 2) {
    return undefined;
  }
  const fromFirst = [...WEEKDAYS, ...WEEKDAYS].slice(WEEKDAYS.indexOf(first));
  return fromFirst.slice(0, fromFirst.indexOf(last) + 1);
}
