import { parseDuration } from '../../base/durations.ts';
import { FIELDS, KINDS, MATCHES, SOUNDS, TIMEFRAME_MATCHES } from '../model.ts';
import { daysNamedBy } from '../time/days.ts';
import { parseClockTime, parseEndTime } from '../time/wall-clock.ts';

/** Gives a value in its usual spelling. What it does not know it leaves for the schema to refuse. */
type Tidier = (value: unknown) => unknown;

const asWritten: Tidier = (value) => value;
const trimmed: Tidier = (value) => (typeof value === 'string' ? value.trim() : value);
const text: Tidier = (value) => (typeof value === 'number' ? String(value) : value);
const truth = oneOf(true, false);

/** Up to four digits are a time like 0930, and more are milliseconds. */
const timeOfDay: Tidier = (value) =>
  typeof value === 'string' && /^\s*\d{5,}\s*$/.test(value) ? Number(value) : value;

const timesOfDay: Tidier = (value) => listOf(timeOfDay)(timeOfDay(value));

const timeOrSpan: Tidier = (value) => {
  const [start, end] = Array.isArray(value) && value.length === 2 ? value : [];
  // In a file, "5:00" is in the morning. Only a bare "5" after "9" means the afternoon.
  if (typeof start === 'string' && typeof end === 'string' && /^\s*[1-9]\s*$/.test(end)) {
    return [timeOfDay(start), parseEndTime(end, parseClockTime(start) ?? 0)];
  }
  return timesOfDay(value);
};

/** A bare "15" is no time of day here. As a number it is refused, with the unit that is wanted. */
const period: Tidier = (value) => {
  if (typeof value !== 'string') {
    return value;
  }
  return /^\s*[\d.]+\s*$/.test(value) ? Number(value) : (parseDuration(value) ?? value);
};

const scheduleType = oneOf('immediately', 'every', 'at', 'never');

const schedule: Tidier = (value) => {
  const typed = objectOf({ type: scheduleType, time: asWritten })(value);
  const isPeriod = (typed as { type?: unknown } | null | undefined)?.type === 'every';
  return objectOf({ time: isPeriod ? period : timesOfDay })(typed);
};

const days: Tidier = (value) => {
  const listed = typeof value === 'string' ? value.split(',') : value;
  return Array.isArray(listed)
    ? listed.flatMap((each) => daysNamedBy(String(each)) ?? each)
    : listed;
};

const filterKeys = objectOf({
  id: trimmed,
  type: oneOf('include', 'exclude'),
  field: oneOf(...FIELDS),
  name: (value) => (typeof value === 'string' ? value.trim().replace(/:$/, '') : value),
  match: oneOf(...MATCHES),
  query: (value) => listOf(text)(text(value)),
  joined: truth,
});

const kinds = listOf(oneOf(...KINDS));

const filter: Tidier = (value) => {
  const tidied = filterKeys(value) as { field?: unknown; query?: unknown } | null | undefined;
  if (tidied?.field !== 'kind') {
    return tidied;
  }
  const { query } = tidied;
  return {
    match: 'is',
    ...tidied,
    query: Array.isArray(query) ? kinds(query) : oneOf(...KINDS)(query),
  };
};

const destination = objectOf({ to: text, after: (value) => period(value) ?? undefined });

/** One destination needs no list around it, and one without a wait needs only its name. */
const alsoSend: Tidier = (value) =>
  [value ?? []].flat().map((each) => destination(typeof each === 'string' ? { to: each } : each));

/** Forgives letter case and stray spaces in keys and keywords, and numbers and truth values in quotes. */
export const tidyRule = objectOf({
  id: trimmed,
  name: text,
  enabled: truth,
  accounts: (value) => listOf(trimmed)(typeof value === 'string' ? [value] : value),
  accountAddresses: asWritten,
  filters: listOf(filter),
  filterMatch: oneOf('any', 'all'),
  timeframes: listOf(
    objectOf({
      id: trimmed,
      type: oneOf('before', 'after', 'between', 'notBetween'),
      time: timeOrSpan,
      days,
    }),
  ),
  timeframeMatch: oneOf(...TIMEFRAME_MATCHES),
  outside: oneOf('ignore', 'hold'),
  notificationSchedule: schedule,
  sound: oneOf(...SOUNDS, true, false),
  urgent: truth,
  breaksThrough: truth,
  fallback: truth,
  stop: truth,
  skipNotified: truth,
  alsoSend,
});

function oneOf(...choices: (string | boolean)[]): Tidier {
  const byLetters = new Map(choices.map((choice) => [lettersOf(String(choice)), choice]));
  return (value) =>
    typeof value === 'string' ? (byLetters.get(lettersOf(value)) ?? value) : value;
}

function listOf(tidy: Tidier): Tidier {
  return (value) => (Array.isArray(value) ? value.map(tidy) : value);
}

function objectOf(tidiers: Record<string, Tidier>): Tidier {
  const knownKey = oneOf(...Object.keys(tidiers));
  return (value) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      return value;
    }
    const tidied = new Map<string, unknown>();
    for (const [written, item] of Object.entries(value)) {
      const known = knownKey(written) as string;
      // Of a key that is given in two spellings, the unusual one stays as written, so that the schema refuses it.
      const key = tidied.has(known) || Object.hasOwn(value, known) ? written : known;
      tidied.set(key, Object.hasOwn(tidiers, key) ? tidiers[key]?.(item) : item);
    }
    return Object.fromEntries(tidied);
  };
}

function lettersOf(written: string): string {
  return written.toLowerCase().replace(/[\s._-]/g, '');
}
