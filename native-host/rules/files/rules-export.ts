import { RulieError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { wordLimit } from '../../base/validation.ts';
import { phrase } from '../../words/words.ts';
import { cachedPerRule } from '../cached.ts';
import type { Rule } from '../model.ts';

const EXPORT_START = /^\s*\{\s*"rules"\s*:\s*\[\s*\{\s*"id"/;

/** Room for what stands around the rules, and for the addresses of their accounts. */
const RESERVE = 2 ** 16;

/** No rules file is larger than this in any encoding. UTF-16 takes twice the bytes. */
export const MOST_FILE_BYTES = 2 * LIMITS.exportBytes + 2;

const sizeOfRule = cachedPerRule((rule: Rule) => bytesOf(JSON.stringify(rule)) + 1);

/** A rules file that can be imported again. It is indented, unless that makes it too large. */
export function exportRules(rules: Rule[]): string {
  const indented = `${JSON.stringify({ rules }, null, 2)}\n`;
  return bytesOf(indented) <= LIMITS.rulesFileBytes ? indented : `${JSON.stringify({ rules })}\n`;
}

export function refuseOversizeFile(text: string): void {
  if (bytesOf(text) > (EXPORT_START.test(text) ? LIMITS.exportBytes : LIMITS.rulesFileBytes)) {
    throw oversizeFile();
  }
}

export function oversizeFile(): RulieError {
  const limit = wordLimit(LIMITS.rulesFileBytes / 2 ** 20, 'megabytesPerFile');
  const message = phrase('error_fileTooLarge', limit, LIMITS.exportBytes / 2 ** 20);
  return new RulieError('LIMIT_EXCEEDED', message, { remedy: phrase('remedy_fileTooLarge') });
}

/** Rules that are over the limit already may still be changed, as long as they do not grow. */
export function refuseOversizeRules(before: Rule[], after: Rule[]): void {
  if (sizeOf(after) > Math.max(LIMITS.exportBytes - RESERVE, sizeOf(before) + 1)) {
    const limit = wordLimit(LIMITS.exportBytes / 2 ** 20, 'megabytesOfRules');
    throw new RulieError('LIMIT_EXCEEDED', phrase('error_rulesTooLarge', limit), {
      remedy: phrase('remedy_rulesTooLarge'),
    });
  }
}

function sizeOf(rules: Rule[]): number {
  return rules.reduce((total, rule) => total + sizeOfRule(rule), 0);
}

function bytesOf(text: string): number {
  return new TextEncoder().encode(text).length;
}
