import { countOf } from '../api/display-text.ts';
import {
  type Field,
  type Filter,
  type Match,
  type Rule,
  type Schedule,
  type Timeframe,
  termsOf,
  WEEKDAYS,
  type Weekday,
} from './model.ts';
import { formatClockTime, HOUR, MINUTE } from './wall-clock.ts';

const TERMS_NAMED = 3;

export const FIELD_WORDS: Record<Field, string> = {
  from: 'sender',
  to: 'recipient',
  cc: 'Cc',
  bcc: 'Bcc',
  subject: 'subject',
  body: 'body',
  all: 'any field',
};

export const MATCH_WORDS: Record<Match, string> = {
  contains: 'contains',
  is: 'is',
  startsWith: 'starts with',
  endsWith: 'ends with',
};

/** The rule as one sentence: which mail, in which hours, and when to hear of it. */
export function describeRule(rule: Rule): string {
  const hours = rule.timeframes
    .map(describeTimeframe)
    .join(rule.timeframeMatch === 'all' ? ' and ' : ' or ');
  const selection = hours ? `${describeSelection(rule)}, ${hours}` : describeSelection(rule);
  const holding =
    hours && rule.outside === 'hold' ? ', holding what comes outside these hours' : '';
  return `${selection}: ${describeSchedule(rule.notificationSchedule)}${holding}`;
}

export function describeTimeframe(timeframe: Timeframe): string {
  const days = timeframe.days ? describeDays(timeframe.days) : '';
  const words = (...parts: string[]): string => parts.filter(Boolean).join(' ');
  switch (timeframe.type) {
    case 'before':
    case 'after':
      return words(days, timeframe.type, formatClockTime(timeframe.time));
    case 'between':
      return words(days, timeframe.time.map(formatClockTime).join('–'));
    case 'notBetween':
      return words('not', days, timeframe.time.map(formatClockTime).join('–'));
  }
}

export function dayName(day: Weekday): string {
  return day.charAt(0).toUpperCase() + day.slice(1);
}

function describeSelection({ filters, filterMatch }: Rule): string {
  const describeAll = (type: Filter['type'], joint: string): string =>
    filters
      .filter((filter) => filter.type === type)
      .map(describeFilter)
      .join(joint);
  const includes = describeAll('include', filterMatch === 'all' ? ' and ' : ' or ');
  const excludes = describeAll('exclude', ' or ');
  const selection = includes ? `Mail ${includes}` : 'All mail';
  return excludes ? `${selection}, except mail ${excludes}` : selection;
}

function describeFilter(filter: Filter): string {
  const { field, match } = filter;
  const terms = termsOf(filter);
  const namesSender = (term: string): boolean =>
    match === 'is' || (match === 'endsWith' && term.startsWith('@'));
  if ((field === 'from' || field === 'to') && terms.every(namesSender)) {
    return `${field} ${listTerms(terms)}`;
  }
  const subject = field === 'all' ? 'where any field' : `whose ${FIELD_WORDS[field]}`;
  return `${subject} ${MATCH_WORDS[match]} ${listTerms(terms.map((term) => `“${term}”`))}`;
}

function listTerms(terms: string[]): string {
  const named = terms.slice(0, TERMS_NAMED);
  const rest = terms.length - named.length;
  return [...named, ...(rest > 0 ? [`${rest} more`] : [])].join(' or ');
}

function describeDays(days: Weekday[]): string {
  const chosen = WEEKDAYS.filter((day) => days.includes(day));
  const groups: Record<string, string> = {
    [WEEKDAYS.join()]: '',
    'mon,tue,wed,thu,fri': 'on weekdays',
    'sat,sun': 'at weekends',
  };
  return groups[chosen.join()] ?? `on ${chosen.map(dayName).join(', ')}`;
}

function describeSchedule({ type, time }: Schedule): string {
  if (type === 'immediately') {
    return 'notify at once';
  }
  if (type === 'at') {
    return `one digest at ${formatClockTime(time)}`;
  }
  const period =
    time % HOUR === 0 ? countOf(time / HOUR, 'hour') : countOf(time / MINUTE, 'minute');
  return `a digest every ${period.replace(/^1 /, '')}`;
}
