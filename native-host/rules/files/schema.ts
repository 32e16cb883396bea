import * as z from 'zod';
import { DAY, MINUTE, WEEK } from '../../base/durations.ts';
import { LIMITS } from '../../base/limits.ts';
import { invalid, tooMany } from '../../base/validation.ts';
import { phrase } from '../../words/words.ts';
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
const TIME_FAULT = invalid('invalid_time');
const TIMES_FAULT = invalid('invalid_times', phrase('invalid_time'));
const PERIOD_FAULT = invalid('invalid_period', String(MINUTE), String(DAY));
const WAIT_FAULT = invalid('invalid_wait', String(WEEK));

const id = z
  .guid(invalid('invalid_id'))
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
  .refine(({ length }) => length > 0, invalid('invalid_emptyList'))
  .refine(({ length }) => length <= LIMITS.digestsPerDay, {
    error: tooMany(LIMITS.digestsPerDay, 'digestsPerDay'),
  });

const term = z
  .string()
  .refine((text) => [...text].length <= LIMITS.charactersPerTerm, {
    error: tooMany(LIMITS.charactersPerTerm, 'charactersPerTerm'),
  })
  .refine((text) => foldText(text) !== '', invalid('invalid_empty'));

/** Refinements, since a union hides what `min` and `max` say behind its own message. */
const terms = z
  .array(term)
  .refine(({ length }) => length > 0, invalid('invalid_emptyList'))
  .refine(({ length }) => length <= LIMITS.termsPerFilter, {
    error: tooMany(LIMITS.termsPerFilter, 'termsPerFilter'),
  });

const headerName = z.string().regex(/^[!-9;-~]{1,200}$/, invalid('invalid_headerName'));

const filter = z
  .strictObject({
    id,
    type: z.enum(['include', 'exclude']).default('include'),
    field: z.enum(FIELDS),
    name: headerName.optional(),
    match: z.enum(MATCHES),
    query: z.union([term, terms], invalid('invalid_terms')),
    joined: z.boolean().optional(),
  })
  .superRefine((written, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    const { field, name, match } = written;
    if ((field === 'header') !== (name !== undefined)) {
      refuse(
        'name',
        name ? invalid('invalid_nameWithoutHeader') : invalid('invalid_headerWithoutName'),
      );
    }
    if (field === 'kind' && match !== 'is') {
      refuse('match', invalid('invalid_kindMatch'));
    }
    if (field === 'kind' && termsOf(written).some((term) => !KINDS.includes(term as Kind))) {
      refuse('query', invalid('invalid_kinds', KINDS.join(', ')));
    }
    const regexFault = match === 'regex' && termsOf(written).map(findRegexFault).find(Boolean);
    if (regexFault) {
      refuse('query', regexFault);
    }
  });

const days = z.array(z.enum(WEEKDAYS)).min(1, invalid('invalid_noDay')).optional();

const timeframe = z.discriminatedUnion(
  'type',
  [
    z.strictObject({ id, type: z.enum(['before', 'after']), time, days }),
    z.strictObject({
      id,
      type: z.enum(['between', 'notBetween']),
      time: z.tuple([time, time], invalid('invalid_window')),
      days,
    }),
  ],
  invalid('invalid_oneOf', 'before, after, between, notBetween'),
);

const schedule = z.discriminatedUnion(
  'type',
  [
    z.strictObject({ type: z.literal(['immediately', 'never']), time: time.default(0) }),
    z.strictObject({ type: z.literal('every'), time: milliseconds(MINUTE, DAY, PERIOD_FAULT) }),
    z.strictObject({ type: z.literal('at'), time: z.union([time, times], TIMES_FAULT) }),
  ],
  invalid('invalid_schedule'),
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
  .min(1, invalid('invalid_empty'))
  .max(
    LIMITS.charactersPerDestinationName,
    tooMany(LIMITS.charactersPerDestinationName, 'charactersPerName'),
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
  .max(LIMITS.destinations, tooMany(LIMITS.destinations, 'destinationsPerRule'));

/** A rule as people write it. Unknown keys are refused: a misspelt one would change its meaning. */
export const writtenRuleSchema = z.strictObject({
  id,
  name: z
    .string()
    .trim()
    .min(1, invalid('invalid_empty'))
    .max(LIMITS.charactersPerName, tooMany(LIMITS.charactersPerName, 'charactersPerName')),
  enabled: z.boolean().default(true),
  accounts: z.array(z.string().max(500)).min(1, invalid('invalid_noAccount')).optional(),
  accountAddresses: z.record(z.string(), z.string().max(500)).optional(),
  filters: z
    .array(filter)
    .max(LIMITS.filtersPerRule, tooMany(LIMITS.filtersPerRule, 'filtersPerRule'))
    .default([]),
  filterMatch: z.enum(['any', 'all']).default('any'),
  timeframes: z
    .array(timeframe)
    .max(LIMITS.timeframesPerRule, tooMany(LIMITS.timeframesPerRule, 'timeframesPerRule'))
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
