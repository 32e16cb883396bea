import { HOUR, MINUTE, SECOND } from '../../base/durations.ts';
import {
  type AlsoSend,
  ANY_NAME,
  chainsOf,
  type Filter,
  isAtOnce,
  isBreak,
  isNever,
  type Kind,
  type Rule,
  type Schedule,
  type Timeframe,
  termsOf,
  WEEKDAYS,
} from '../model.ts';
import { type KnownAccount, nameOfEntry } from '../rule-accounts.ts';
import type { Timed } from '../time/hours.ts';
import { windowsOf } from '../time/timeframe-match.ts';
import { ENGLISH, type Phrase, type Phrasing } from './phrases.ts';

const TERMS_NAMED = 3;

/** The rule as one sentence: which mail, in which hours, and when to hear of it. */
export function describeRule(
  rule: Rule,
  accounts: KnownAccount[] = [],
  words: Phrasing = ENGLISH,
): string {
  const hours = describeHours(rule, words);
  const selection = describeScope(rule, accounts, words);
  const schedule = describeSchedule(rule.notificationSchedule, words);
  if (isNever(rule)) {
    return words.say('sentence', selection, schedule);
  }
  // Where each rule takes its mail from those below it, nothing is left to skip.
  const maySkip = rule.skipNotified && !rule.stop && !isAtOnce(rule);
  const skipping = maySkip ? words.say('skipping', schedule) : schedule;
  const passing = rule.breaksThrough ? words.say('breakingThrough', skipping) : skipping;
  const urgency = rule.urgent ? words.say('urgent', schedule) : passing;
  const holding = hours && rule.outside === 'hold' ? words.say('holding', urgency) : urgency;
  const sends = rule.alsoSend?.map((each) => describeSend(each, words));
  const sending = sends ? words.say('alsoSending', holding, join(sends, 'and', words)) : holding;
  return words.say('sentence', hours ? words.say('pair', selection, hours) : selection, sending);
}

function describeSend({ to, after }: AlsoSend, words: Phrasing): string {
  return after
    ? words.say('sendAfter', to, describeWait(after, words))
    : words.say('sendAtOnce', to);
}

export function describeWait(wait: number, words: Phrasing): string {
  const units = [
    ['hour', HOUR],
    ['minute', MINUTE],
  ] as const;
  const [unit, length] =
    units.find(([, each]) => wait % each === 0) ?? (['second', SECOND] as const);
  return words.say(wait === length ? unit : `${unit}s`, String(wait / length));
}

function describeScope(rule: Rule, accounts: KnownAccount[], words: Phrasing): string {
  const selection = describeSelection(rule, words);
  const names = rule.accounts?.map(
    (each) => nameOfEntry(rule, each, accounts) ?? words.say('removedAccount'),
  );
  return names ? words.say('inAccounts', selection, listTerms(names, words)) : selection;
}

export function describeHours({ timeframes, timeframeMatch }: Timed, words: Phrasing): string {
  const describeAll = (some: Timeframe[], joint: Phrase): string => {
    const parts = some.map((timeframe) => describeTimeframe(timeframe, words));
    return join(parts, joint, words);
  };
  if (timeframeMatch !== 'anyButBreaks') {
    return describeAll(timeframes, timeframeMatch === 'all' ? 'and' : 'or');
  }
  const windows = describeAll(windowsOf(timeframes), 'or');
  const breaks = describeAll(timeframes.filter(isBreak), 'and');
  return join([windows, breaks].filter(Boolean), 'but', words);
}

export function describeTimeframe(timeframe: Timeframe, words: Phrasing = ENGLISH): string {
  const times = [timeframe.time].flat().map(words.time);
  const window = words.say(timeframe.type === 'notBetween' ? 'between' : timeframe.type, ...times);
  const days = WEEKDAYS.filter((day) => timeframe.days?.includes(day) ?? true);
  const named: Record<string, string> = {
    [WEEKDAYS.join()]: window,
    'mon,tue,wed,thu,fri': words.say('onWeekdays', window),
    'sat,sun': words.say('atWeekends', window),
  };
  const onDays =
    named[days.join()] ?? words.say('onDays', join(days.map(words.day), 'pair', words), window);
  return timeframe.type === 'notBetween' ? words.say('not', onDays) : onDays;
}

export function describeFilter(
  filter: Pick<Filter, 'field' | 'name' | 'match' | 'query'>,
  words: Phrasing,
): string {
  const { field, match } = filter;
  const terms = termsOf(filter);
  if (field === 'kind') {
    const kinds = terms.map((kind) => words.say(`kind_${kind as Kind}`));
    return join(kinds, 'or', words);
  }
  const namesSender = (term: string): boolean =>
    match === 'is' || (match === 'endsWith' && term.startsWith('@'));
  if ((field === 'from' || field === 'to') && terms.every(namesSender)) {
    return words.say(`${field}Named`, listTerms(terms, words));
  }
  if (field === 'attachment' && match === 'regex' && `${terms}` === ANY_NAME) {
    return words.say('withAttachment');
  }
  const quoted = terms.map((term) => words.say('quoted', term));
  return words.say(`whose_${field}`, words.say(match, listTerms(quoted, words)), filter.name ?? '');
}

/** Filters of one type, in their groups. Under "all" the groups are joined by "and", and their members by "or". */
export function describeChains(
  chains: Pick<Filter, 'field' | 'name' | 'match' | 'query'>[][],
  match: Rule['filterMatch'],
  words: Phrasing,
): string {
  const [between, within] = match === 'all' ? (['and', 'or'] as const) : (['or', 'and'] as const);
  const parts = chains.map((chain) => {
    const isAmongAnds =
      chain.length > 1 ? within === 'and' : chains.length > 1 && between === 'and';
    const members = chain.map((each) => {
      const hasOrs = each.field === 'kind' && termsOf(each).length > 1;
      const described = describeFilter(each, words);
      return hasOrs && isAmongAnds ? words.say('bracketed', described) : described;
    });
    const part = join(members, within, words);
    return chain.length > 1 && chains.length > 1 ? words.say('bracketed', part) : part;
  });
  return join(parts, between, words);
}

export function describeSelection(
  { filters, filterMatch, fallback }: Rule,
  words: Phrasing,
): string {
  const includes = describeChains(chainsOf(filters, 'include'), filterMatch, words);
  const excludes = describeChains(chainsOf(filters, 'exclude'), 'any', words);
  const selection = includes
    ? words.say(fallback ? 'otherMail' : 'mail', includes)
    : words.say(fallback ? 'allOtherMail' : 'allMail');
  return excludes ? words.say('except', selection, excludes) : selection;
}

function describeSchedule({ type, time }: Schedule, words: Phrasing): string {
  if (Array.isArray(time)) {
    const times = time.map(words.time);
    const last = times.pop() ?? '';
    return words.say('atSeveral', words.say('and', join(times, 'pair', words), last));
  }
  if (type !== 'every') {
    return words.say(type, words.time(time));
  }
  const [unit, count] =
    time % HOUR === 0 ? (['Hour', time / HOUR] as const) : (['Minute', time / MINUTE] as const);
  return words.say(count === 1 ? `every${unit}` : `every${unit}s`, String(count));
}

function listTerms(terms: string[], words: Phrasing): string {
  const rest = terms.length - TERMS_NAMED;
  const more = rest > 0 ? [words.say('more', String(rest))] : [];
  return join([...terms.slice(0, TERMS_NAMED), ...more], 'or', words);
}

function join([first = '', ...others]: string[], joint: Phrase, words: Phrasing): string {
  return others.reduce((joined, part) => words.say(joint, joined, part), first);
}
