import { createRequire } from 'node:module';
import type * as Re2 from 're2js';
import { LIMITS } from '../../base/limits.ts';
import { invalid, wordLimit } from '../../base/validation.ts';

let library: typeof Re2 | undefined;

/** It is loaded for the first pattern, since most people write none. */
function loadLibrary(): typeof Re2 {
  library ??= createRequire(import.meta.url)('re2js') as typeof Re2;
  return library;
}

/** RE2 takes time in proportion to the text, whatever the pattern: no mail can stall it. */
export function compileRegex(pattern: string): Re2.RE2JS {
  const { RE2JS } = loadLibrary();
  return RE2JS.compile(pattern.normalize(), RE2JS.CASE_INSENSITIVE);
}

/** Says what is wrong with a pattern, or nothing when it is usable. */
export function findRegexFault(pattern: string): string | undefined {
  // A damaged installation is not the pattern's fault.
  loadLibrary();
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
