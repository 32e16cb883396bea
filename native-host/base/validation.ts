import type * as z from 'zod';
import { inEnglish } from '../words/english.ts';
import { formatted, type HostKey, isPhrase, phrase, type Words } from '../words/words.ts';
import { type ErrorCode, RulieError } from './errors.ts';

type Issue = z.core.$ZodRawIssue;
type Unit = HostKey extends infer Key ? (Key extends `limit_${infer Name}` ? Name : never) : never;

const TYPES = ['array', 'boolean', 'int', 'number', 'object', 'string'] as const;

/** Parses outside input, or refuses with the path of the first fault and what belongs there. */
export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  { code, subject }: { code: ErrorCode; subject: Words },
): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: wordIssue });
  if (parsed.success) {
    return parsed.data;
  }
  // A misspelt key also shows up as a missing one; the misspelling is the more useful of the two.
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const fault = faultIn(issue?.message ?? '');
  const path = wordPath(issue?.path ?? []);
  const message = path
    ? phrase('error_refusedAt', subject, path, fault)
    : phrase('error_refused', subject, fault);
  const isLimit = isPhrase(fault, 'invalid_overLimit') || isPhrase(fault, 'invalid_regexTooLarge');
  const key = issue?.path.findLast((step) => typeof step === 'string');
  throw new RulieError(isLimit ? 'LIMIT_EXCEEDED' : code, message, {
    field: key ? { key, fault: inEnglish(fault), words: fault } : undefined,
  });
}

/** A schema's message for a value that it refuses. zod takes only a string, so the phrase goes as JSON. */
export function invalid(id: HostKey, ...values: Words[]): string {
  return JSON.stringify(phrase(id, ...values));
}

export function tooMany(limit: number, unit: Unit): string {
  return invalid('invalid_overLimit', wordLimit(limit, unit));
}

/** Such as "1,000 rules". */
export function wordLimit(limit: number, unit: Unit): Words {
  return phrase(`limit_${unit}`, formatted('amount', limit));
}

/** What is not made by `invalid` is in zod's own words. */
function faultIn(message: string): Words {
  return message.startsWith('{') ? JSON.parse(message) : message;
}

function wordIssue(issue: Issue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? invalid('invalid_missing') : wordType(issue.expected);
    case 'invalid_value':
      return invalid('invalid_oneOf', issue.values.join(', '));
    case 'unrecognized_keys':
      return invalid('invalid_unknownKey', issue.keys[0]?.slice(0, 60) ?? '');
    default:
      return undefined;
  }
}

function wordType(expected: string): string {
  const type = TYPES.find((each) => each === expected);
  return type ? invalid(`invalid_${type}`) : invalid('invalid_type', expected);
}

function wordPath(path: PropertyKey[]): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '');
}
