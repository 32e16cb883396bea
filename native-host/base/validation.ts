import type * as z from 'zod';
import { type ErrorCode, RulieError } from './errors.ts';

type Issue = z.core.$ZodRawIssue;

/** Parses outside input, or refuses with the path of the first fault and what belongs there. */
export function parseOrRefuse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  refusal: { code: ErrorCode; subject: string },
): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: wordIssue });
  if (parsed.success) {
    return parsed.data;
  }
  // A misspelt key also shows up as a missing one; the misspelling is the more useful of the two.
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = wordPath(issue?.path ?? []);
  const place = path ? `${refusal.subject}: ${path}` : refusal.subject;
  const isOverLimit = issue?.message.startsWith('over the limit');
  const isLimit = issue?.message.includes('the limit of') ?? false;
  const fault = `${isOverLimit ? 'is ' : ''}${issue?.message}`;
  const key = issue?.path.findLast((step) => typeof step === 'string');
  throw new RulieError(isLimit ? 'LIMIT_EXCEEDED' : refusal.code, `${place} ${fault}.`, {
    field: key ? { key, fault } : undefined,
  });
}

/** Schemas call this as they load, and `toLocaleString` would bring six megabytes of locale data along. */
export function overLimit(limit: number, unit: string): string {
  return `over the limit of ${String(limit).replace(/\B(?=(\d{3})+$)/g, ',')} ${unit}`;
}

function wordIssue(issue: Issue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is missing' : `must be ${wordType(issue.expected)}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'unrecognized_keys':
      return `has the unknown key "${issue.keys[0]?.slice(0, 60)}"`;
    default:
      return undefined;
  }
}

function wordType(type: string): string {
  const words: Record<string, string> = {
    array: 'a list',
    boolean: 'true or false',
    int: 'a whole number',
    object: 'an object',
    string: 'text',
  };
  return words[type] ?? `a ${type}`;
}

function wordPath(path: PropertyKey[]): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '');
}
