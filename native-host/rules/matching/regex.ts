import { RE2JS } from 're2js';
import { LIMITS } from '../../base/limits.ts';
import { overLimit } from '../../base/validation.ts';

/** RE2 takes time in proportion to the text, whatever the pattern: no mail can stall it. */
export function compileRegex(pattern: string): RE2JS {
  return RE2JS.compile(pattern.normalize(), RE2JS.CASE_INSENSITIVE);
}

/** Says what is wrong with a pattern, or nothing when it is usable. */
export function findRegexFault(pattern: string): string | undefined {
  try {
    const isTooLarge = compileRegex(pattern).programSize() > LIMITS.regexSteps;
    return isTooLarge
      ? `is ${overLimit(LIMITS.regexSteps, 'steps a pattern')}; repeat less`
      : undefined;
  } catch (error) {
    const cause = (error as Error).message.replace('error parsing regexp: ', '').slice(0, 120);
    return `is not a pattern that Rulie can use (${cause}); look-around and back-references are not offered`;
  }
}
