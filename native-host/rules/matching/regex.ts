import { RE2JS } from 're2js';
import { LIMITS } from '../../base/limits.ts';
import { invalid, wordLimit } from '../../base/validation.ts';

/** RE2 takes time in proportion to the text, whatever the pattern: no mail can stall it. */
export function compileRegex(pattern: string): RE2JS {
  return RE2JS.compile(pattern.normalize(), RE2JS.CASE_INSENSITIVE);
}

/** Says what is wrong with a pattern, or nothing when it is usable. */
export function findRegexFault(pattern: string): string | undefined {
  try {
    const isTooLarge = compileRegex(pattern).programSize() > LIMITS.regexSteps;
    return isTooLarge
      ? invalid('invalid_regexTooLarge', wordLimit(LIMITS.regexSteps, 'stepsPerPattern'))
      : undefined;
  } catch (error) {
    const cause = (error as Error).message.replace('error parsing regexp: ', '').slice(0, 120);
    return invalid('invalid_regex', cause);
  }
}
