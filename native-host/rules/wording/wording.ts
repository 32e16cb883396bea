import { HOUR, MINUTE, wordDuration } from '../../base/durations.ts';
import { formatted, listed, phrase, type Words } from '../../words/words.ts';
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

const TERMS_NAMED = 3;

type Joint = 'and' | 'or' | 'but';

/** The rule as one sentence: which mail, in which hours, and when to hear of it. */
export function describeRule(rule: Rule, accounts: KnownAccount[] = []): Words {
  const hours = describeHours(rule);
  const selection = describeScope(rule, accounts);
  const schedule = describeSchedule(rule.notificationSchedule);
  if (isNever(rule)) {
    return phrase('rule_sentence', selection, schedule);
  }
  // Where each rule takes its mail from those below it, nothing is left to skip.
  const maySkip = rule.skipNotified && !rule.stop && !isAtOnce(rule);
  const skipping = maySkip ? phrase('rule_skipping', schedule) : schedule;
  const passing = rule.breaksThrough ? phrase('rule_breakingThrough', skipping) : skipping;
  const urgency = rule.urgent ? phrase('rule_urgent', schedule) : passing;
  const holding = hours && rule.outside === 'hold' ? phrase('rule_holding', urgency) : urgency;
  const sends = rule.alsoSend?.map((each) => describeSend(each));
  const sending = sends ? phrase('rule_alsoSending', holding, joinClauses(sends, 'and')) : holding;
  return phrase(
    'rule_sentence',
    hours ? phrase('rule_pair', selection, hours) : selection,
    sending,
  );
}

function describeSend({ to, after }: AlsoSend): Words {
  return after ? phrase('rule_sendAfter', to, wordDuration(after)) : phrase('rule_sendAtOnce', to);
}

function describeScope(rule: Rule, accounts: KnownAccount[]): Words {
  const selection = describeSelection(rule);
  const names = rule.accounts?.map(
    (each) => nameOfEntry(rule, each, accounts) ?? phrase('rule_removedAccount'),
  );
  return names ? phrase('rule_inAccounts', selection, listTerms(names)) : selection;
}

export function describeHours({ timeframes, timeframeMatch }: Timed): Words {
  const describeAll = (some: Timeframe[], joint: Joint): Words => {
    const parts = some.map((timeframe) => describeTimeframe(timeframe));
    return joinClauses(parts, joint);
  };
  if (timeframeMatch !== 'anyButBreaks') {
    return describeAll(timeframes, timeframeMatch === 'all' ? 'and' : 'or');
  }
  const windows = describeAll(windowsOf(timeframes), 'or');
  const breaks = describeAll(timeframes.filter(isBreak), 'and');
  return joinClauses([windows, breaks].filter(Boolean), 'but');
}

export function describeTimeframe(timeframe: Timeframe): Words {
  const times = [timeframe.time].flat().map(timeOfDay);
  const type = timeframe.type === 'notBetween' ? 'between' : timeframe.type;
  const window = phrase(`rule_${type}`, ...times);
  const days = WEEKDAYS.filter((day) => timeframe.days?.includes(day) ?? true);
  const named: Record<string, Words> = {
    [WEEKDAYS.join()]: window,
    'mon,tue,wed,thu,fri': phrase('rule_onWeekdays', window),
    'sat,sun': phrase('rule_atWeekends', window),
  };
  const dayNames = days.map((day) => formatted('weekday', WEEKDAYS.indexOf(day)));
  const onDays = named[days.join()] ?? phrase('rule_onDays', listed(dayNames, 'and'), window);
  return timeframe.type === 'notBetween' ? phrase('rule_not', onDays) : onDays;
}

export function describeFilter(filter: Pick<Filter, 'field' | 'name' | 'match' | 'query'>): Words {
  const { field, match } = filter;
  const terms = termsOf(filter);
  if (field === 'kind') {
    const kinds = terms.map((kind) => phrase(`rule_kind_${kind as Kind}`));
    return joinClauses(kinds, 'or');
  }
  const namesSender = (term: string): boolean =>
    match === 'is' || (match === 'endsWith' && term.startsWith('@'));
  if ((field === 'from' || field === 'to') && terms.every(namesSender)) {
    return phrase(`rule_${field}Named`, listTerms(terms));
  }
  if (field === 'attachment' && match === 'regex' && `${terms}` === ANY_NAME) {
    return phrase('rule_withAttachment');
  }
  const quoted = terms.map((term) => phrase('rule_quoted', term));
  return phrase(
    `rule_whose_${field}`,
    phrase(`rule_${match}`, listTerms(quoted)),
    filter.name ?? '',
  );
}

/** Filters of one type, in their groups. Under "all" the groups are joined by "and", and their members by "or". */
export function describeChains(
  chains: Pick<Filter, 'field' | 'name' | 'match' | 'query'>[][],
  match: Rule['filterMatch'],
): Words {
  const [between, within] = match === 'all' ? (['and', 'or'] as const) : (['or', 'and'] as const);
  const parts = chains.map((chain) => {
    const isAmongAnds =
      chain.length > 1 ? within === 'and' : chains.length > 1 && between === 'and';
    const members = chain.map((each) => {
      const hasOrs = each.field === 'kind' && termsOf(each).length > 1;
      const described = describeFilter(each);
      return hasOrs && isAmongAnds ? phrase('rule_bracketed', described) : described;
    });
    const part = joinClauses(members, within);
    return chain.length > 1 && chains.length > 1 ? phrase('rule_bracketed', part) : part;
  });
  return joinClauses(parts, between);
}

export function describeSelection({ filters, filterMatch, fallback }: Rule): Words {
  const includes = describeChains(chainsOf(filters, 'include'), filterMatch);
  const excludes = describeChains(chainsOf(filters, 'exclude'), 'any');
  const selection = includes
    ? phrase(fallback ? 'rule_otherMail' : 'rule_mail', includes)
    : phrase(fallback ? 'rule_allOtherMail' : 'rule_allMail');
  return excludes ? phrase('rule_except', selection, excludes) : selection;
}

function describeSchedule({ type, time }: Schedule): Words {
  if (Array.isArray(time)) {
    return phrase('rule_atSeveral', listed(time.map(timeOfDay), 'and'));
  }
  if (type !== 'every') {
    return phrase(`rule_${type}`, timeOfDay(time));
  }
  return time % HOUR === 0
    ? phrase('rule_everyHours', time / HOUR)
    : phrase('rule_everyMinutes', time / MINUTE);
}

function timeOfDay(time: number): Words {
  return formatted('timeOfDay', time);
}

function listTerms(terms: Words[]): Words {
  const rest = terms.length - TERMS_NAMED;
  const more = rest > 0 ? [phrase('rule_more', rest)] : [];
  return listed([...terms.slice(0, TERMS_NAMED), ...more], 'or');
}

/** A clause may hold commas of its own, so each joint is written out. No clauses give an empty string. */
export function joinClauses([first = '', ...others]: Words[], joint: Joint): Words {
  return others.reduce((start, next) => phrase(`rule_${joint}`, start, next), first);
}
