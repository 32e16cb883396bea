import { AUTHORS } from './mail.ts';

export const FIELDS = [
  'from',
  'to',
  'cc',
  'bcc',
  'subject',
  'body',
  'all',
  'list',
  'attachment',
  'header',
  'folder',
  'kind',
] as const;
export const MATCHES = ['contains', 'is', 'startsWith', 'endsWith', 'regex', 'word'] as const;
/** Under `anyButBreaks` every `notBetween` must hold, and one of the other timeframes. */
export const TIMEFRAME_MATCHES = ['any', 'all', 'anyButBreaks'] as const;
export const KINDS = [
  ...AUTHORS,
  'vip',
  'forged',
  'code',
  'signInLink',
  'alert',
  'invitation',
  'direct',
  'known',
  'reply',
  'needsMe',
] as const;
export const SOUNDS = ['chime', 'bell', 'pop', 'alarm'] as const;
export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

export type Field = (typeof FIELDS)[number];
export type Match = (typeof MATCHES)[number];
export type Kind = (typeof KINDS)[number];
export type Sound = (typeof SOUNDS)[number];
export type Weekday = (typeof WEEKDAYS)[number];

export interface Filter {
  id: string;
  type: 'include' | 'exclude';
  field: Field;
  /** For the field `header`: which one. */
  name?: string;
  match: Match;
  query: string | string[];
  /**
   * Groups it with the filter of its type before it. Within a group all filters must match. For the
   * includes of a rule whose `filterMatch` is "all" it is the other way round: one of the group is enough.
   */
  joined?: boolean;
}

/** Times are milliseconds since local midnight. */
export type Timeframe = { id: string; days?: Weekday[] } & (
  | { type: 'before' | 'after'; time: number }
  | { type: 'between' | 'notBetween'; time: [number, number] }
);

/** `time` is the period for `every`. For `at` it is the time of day, or several, earliest first. */
export type Schedule =
  | { type: 'immediately' | 'every' | 'never'; time: number }
  | { type: 'at'; time: number | number[] };

/** A destination that gets a rule's notifications too. */
export interface AlsoSend {
  /** The destination's name. */
  to: string;
  /** How long after it fell due the mail must still not be dealt with. Absent means at once. */
  after?: number;
}

export interface Rule {
  id: string;
  name: string;
  enabled: boolean;
  /** Account ids; absent means all. An address stands here until an account has it. */
  accounts?: string[];
  /** The address of each of those ids, by which the rule finds its account again under another id. */
  accountAddresses?: Record<string, string>;
  filters: Filter[];
  filterMatch: 'any' | 'all';
  timeframes: Timeframe[];
  timeframeMatch: (typeof TIMEFRAME_MATCHES)[number];
  outside: 'ignore' | 'hold';
  notificationSchedule: Schedule;
  sound?: Sound;
  /** It notifies during a pause too, and repeats until the mail is dealt with. */
  urgent?: boolean;
  /** It passes every hold as an urgent rule does, but does not repeat. */
  breaksThrough?: boolean;
  /** It leaves out mail that has notified already, or that the user has opened from Rulie. */
  skipNotified?: boolean;
  /** It takes only mail that the filters of no ordinary rule select. */
  fallback?: boolean;
  /** Mail that its filters select reaches no rule below it. `false` says that the user wants it passed on. */
  stop?: boolean;
  alsoSend?: AlsoSend[];
}

export function termsOf(filter: Pick<Filter, 'query'>): string[] {
  return typeof filter.query === 'string' ? [filter.query] : filter.query;
}

/** A received mail has no Bcc line, so an include on it also reads where the mail was delivered to. */
export function readsDeliveredTo({ field, type }: Pick<Filter, 'field' | 'type'>): boolean {
  return field === 'bcc' && type === 'include';
}

/** Whether the rule shows each mail as it comes, and so never later than another rule. */
export function isAtOnce({ notificationSchedule, timeframes, outside }: Rule): boolean {
  const mayHold = outside === 'hold' && timeframes.length > 0;
  return notificationSchedule.type === 'immediately' && !mayHold;
}

export function digestTimesOf({ type, time }: Schedule): number[] {
  return type === 'at' ? [time].flat() : [];
}

/** One time stands alone, and none stands twice. */
export function dailyAt(times: number[]): Schedule {
  const [first = 0, ...others] = [...new Set(times)].sort((a, b) => a - b);
  return { type: 'at', time: others.length > 0 ? [first, ...others] : first };
}

export function isNever({ notificationSchedule }: Pick<Rule, 'notificationSchedule'>): boolean {
  return notificationSchedule.type === 'never';
}

export function asksFor(kind: Kind, { filters }: Pick<Rule, 'filters'>): boolean {
  return filters.some(
    (each) => each.type === 'include' && each.field === 'kind' && termsOf(each).includes(kind),
  );
}

/** Its mail cannot wait, so no other rule is put above it unasked. */
export function staysOnTop(rule: Rule): boolean {
  return (
    Boolean(rule.urgent || rule.breaksThrough) ||
    asksFor('code', rule) ||
    asksFor('signInLink', rule)
  );
}

export function isBreak({ type }: Timeframe): boolean {
  return type === 'notBetween';
}

/** The filters of one type, each with those that are joined to it. */
export function chainsOf<Each extends Pick<Filter, 'type' | 'joined'>>(
  filters: Each[],
  type: Filter['type'],
): Each[][] {
  const chains: Each[][] = [];
  for (const filter of filters.filter((each) => each.type === type)) {
    const last = filter.joined ? chains.at(-1) : undefined;
    if (last) {
      last.push(filter);
    } else {
      chains.push([filter]);
    }
  }
  return chains;
}

/** The regex that asks for an attachment of any name, or of none. */
export const ANY_NAME = '.*';
