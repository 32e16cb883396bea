import * as z from 'zod';
import { DAY, MINUTE, WEEK } from '../../base/durations.ts';
import { LIMITS } from '../../base/limits.ts';
import { overLimit } from '../../base/validation.ts';
import { foldText } from '../fold-text.ts';
import { findRegexFault } from '../matching/regex.ts';
import {
  FIELDS,
  KINDS,
  type Kind,
  MATCHES,
  type Rule,
  SOUNDS,
  TIMEFRAME_MATCHES,
  termsOf,
  WEEKDAYS,
} from '../model.ts';
import { parseClockTime } from '../time/wall-clock.ts';

const LATEST_TIMESTAMP = 8.64e15;
const TIME_FAULT = 'must be "HH:MM", a time like "9am", or milliseconds since midnight';
const TIMES_FAULT = `${TIME_FAULT}, or a list of such times`;
const PERIOD_FAULT = `must be from 1 minute to 24 hours, in milliseconds (${MINUTE} to ${DAY}) or like "15m"`;
const WAIT_FAULT = `must be from 0 to 7 days, in milliseconds (up to ${WEEK}) or like "5m"`;

const id = z
  .guid('must be a UUID, or be left out')
  .toLowerCase()
  .default(() => crypto.randomUUID());

function milliseconds(least: number, most: number, error: string) {
  return z.preprocess(
    (value) => (typeof value === 'string' ? parseClockTime(value) : value),
    z.number(error).min(least, error).max(most, error).overwrite(Math.round),
  );
}

/** An epoch timestamp is let through. `parseRule`, which knows the time zone, makes a time of day of it. */
const time = milliseconds(0, LATEST_TIMESTAMP, TIME_FAULT);

const times = z
  .array(time)
  .refine(({ length }) => length > 0, 'may not be an empty list')
  .refine(({ length }) => length <= LIMITS.digestsPerDay, {
    error: overLimit(LIMITS.digestsPerDay, 'digests a day'),
  });

const term = z
  .string()
  .refine((text) => [...text].length <= LIMITS.charactersPerTerm, {
    error: overLimit(LIMITS.charactersPerTerm, 'characters a term'),
  })
  .refine((text) => foldText(text) !== '', 'may not be empty');

/** Refinements, since a union hides what `min` and `max` say behind its own message. */
const terms = z
  .array(term)
  .refine(({ length }) => length > 0, 'may not be an empty list')
  .refine(({ length }) => length <= LIMITS.termsPerFilter, {
    error: overLimit(LIMITS.termsPerFilter, 'terms a filter'),
  });

const headerName = z
  .string()
  .regex(/^[!-9;-~]{1,200}$/, 'must be the name of a header, like X-Priority');

const filter = z
  .strictObject({
    id,
    type: z.enum(['include', 'exclude']).default('include'),
    field: z.enum(FIELDS),
    name: headerName.optional(),
    match: z.enum(MATCHES),
    query: z.union([term, terms], 'must be text, or a list of texts'),
    joined: z.boolean().optional(),
  })
  .superRefine((written, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    const { field, name, match } = written;
    if ((field === 'header') !== (name !== undefined)) {
      refuse(
        'name',
        name ? 'belongs only to the field header' : 'must say which header, like X-Priority',
      );
    }
    if (field === 'kind' && match !== 'is') {
      refuse('match', 'must be "is" for a kind');
    }
    if (field === 'kind' && termsOf(written).some((term) => !KINDS.includes(term as Kind))) {
      refuse('query', `must be one or more of ${KINDS.join(', ')}`);
    }
    const regexFault = match === 'regex' && termsOf(written).map(findRegexFault).find(Boolean);
    if (regexFault) {
      refuse('query', regexFault);
    }
  });

const days = z.array(z.enum(WEEKDAYS)).min(1, 'must name a day, or be left out').optional();

const timeframe = z.discriminatedUnion(
  'type',
  [
    z.strictObject({ id, type: z.enum(['before', 'after']), time, days }),
    z.strictObject({
      id,
      type: z.enum(['between', 'notBetween']),
      time: z.tuple([time, time], 'must be a start and an end, like ["09:00", "17:00"]'),
      days,
    }),
  ],
  'must be one of before, after, between, notBetween',
);

const schedule = z.discriminatedUnion(
  'type',
  [
    z.strictObject({ type: z.literal(['immediately', 'never']), time: time.default(0) }),
    z.strictObject({ type: z.literal('every'), time: milliseconds(MINUTE, DAY, PERIOD_FAULT) }),
    z.strictObject({ type: z.literal('at'), time: z.union([time, times], TIMES_FAULT) }),
  ],
  'must be given, with the type immediately, every, at or never',
);

/** `true` asks for the usual sound, and `false` or `null` for none. */
const sound = z.preprocess(
  (value) => (value === true ? SOUNDS[0] : value || undefined),
  z.enum(SOUNDS).optional(),
);

export const destinationNameSchema = z
  .string()
  .trim()
  .normalize()
  .min(1, 'may not be empty')
  .max(
    LIMITS.charactersPerDestinationName,
    overLimit(LIMITS.charactersPerDestinationName, 'characters a name'),
  );

const alsoSend = z
  .array(
    z.strictObject({
      to: destinationNameSchema,
      after: z
        .number(WAIT_FAULT)
        .min(0, WAIT_FAULT)
        .max(WEEK, WAIT_FAULT)
        .overwrite(Math.round)
        .optional(),
    }),
  )
  .max(LIMITS.destinations, overLimit(LIMITS.destinations, 'destinations a rule'));

/** A rule as people write it. Unknown keys are refused: a misspelt one would change its meaning. */
export const writtenRuleSchema = z.strictObject({
  id,
  name: z
    .string()
    .trim()
    .min(1, 'may not be empty')
    .max(LIMITS.charactersPerName, overLimit(LIMITS.charactersPerName, 'characters a name')),
  enabled: z.boolean().default(true),
  accounts: z
    .array(z.string().max(500))
    .min(1, 'must name an account, or be left out to mean all')
    .optional(),
  accountAddresses: z.record(z.string(), z.string().max(500)).optional(),
  filters: z
    .array(filter)
    .max(LIMITS.filtersPerRule, overLimit(LIMITS.filtersPerRule, 'filters a rule'))
    .default([]),
  filterMatch: z.enum(['any', 'all']).default('any'),
  timeframes: z
    .array(timeframe)
    .max(LIMITS.timeframesPerRule, overLimit(LIMITS.timeframesPerRule, 'timeframes a rule'))
    .default([]),
  timeframeMatch: z.enum(TIMEFRAME_MATCHES).optional(),
  outside: z.enum(['ignore', 'hold']).default('ignore'),
  notificationSchedule: schedule,
  sound: sound.optional(),
  urgent: z.boolean().optional(),
  breaksThrough: z.boolean().optional(),
  skipNotified: z.boolean().optional(),
  fallback: z.boolean().optional(),
  stop: z.boolean().optional(),
  alsoSend: alsoSend.optional(),
});

export const savedRuleSchema: z.ZodType<Rule> = writtenRuleSchema.required({
  timeframeMatch: true,
});
