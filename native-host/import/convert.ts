import { createHash } from 'node:crypto';
import type { ForeignFormat, LeftOut } from '../api/imports.ts';
import { inBothForms, type Warnings } from '../api/words.ts';
import { displayLine, shorten } from '../base/display-text.ts';
import { RulieError, wordsOfProblem } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { wordLimit } from '../base/validation.ts';
import { parseRule } from '../rules/files/parse-rule.ts';
import { type Rule, termsOf } from '../rules/model.ts';
import { localZone } from '../rules/time/wall-clock.ts';
import { describeSelection } from '../rules/wording/wording.ts';
import { ENGLISH, inEnglish } from '../words/english.ts';
import { type Locale, render } from '../words/render.ts';
import { type Phrase, phrase, sentences, type Words } from '../words/words.ts';
import { type ForeignFilter, Inexpressible } from './condition.ts';
import { readGmailFilters } from './gmail-file.ts';
import { readThunderbirdFilters } from './thunderbird-file.ts';
import { toSelection } from './to-filters.ts';

export interface Converted {
  rule: Rule;
  /** Its filter is at work in the other program, and names the mail that it hides. */
  shouldSilence: boolean;
}

export interface Conversion extends Warnings {
  converted: Converted[];
  leftOut: LeftOut[];
}

/** Turns each of another program's filters into a switched-off rule, or says why it cannot. One that hides mail never notifies. */
export function convertFilters(
  text: string,
  format: ForeignFormat,
  accounts: string[],
  locale = ENGLISH,
): Conversion {
  const filters =
    format === 'gmail' ? readGmailFilters(text, accounts) : readThunderbirdFilters(text);
  if (filters.length > 2 * LIMITS.rules) {
    throw new RulieError(
      'LIMIT_EXCEEDED',
      phrase('error_fileOverLimit', wordLimit(LIMITS.rules, 'rules')),
    );
  }
  const converted = new Map<string, Converted>();
  const leftOut: LeftOut[] = [];
  const warnings = new Map<string, Words>();
  for (const [index, filter] of filters.entries()) {
    try {
      const each = convert(filter, locale);
      converted.set(each.rule.id, each);
      for (const remark of [filter.remark ?? [], remarkOnHandles(each.rule) ?? []].flat()) {
        const warning = phrase('warning_filter', displayLine(each.rule.name, 100), remark);
        warnings.set(inEnglish(warning), warning);
      }
    } catch (error) {
      const name =
        displayLine(filter.name, 100) || render(phrase('filterNumber', index + 1), locale);
      const reasonWords = reasonOf(error);
      leftOut.push({
        name,
        source: displayLine(filter.source, 200),
        reason: displayLine(inEnglish(reasonWords), 300),
        reasonWords,
      });
    }
  }
  return { converted: [...converted.values()], leftOut, ...inBothForms([...warnings.values()]) };
}

/** "@alice" is more likely a part of a name than of an address. */
function remarkOnHandles({ filters }: Rule): Words | undefined {
  const handle = filters
    .filter(({ field }) => ['from', 'to', 'cc', 'bcc'].includes(field))
    .flatMap(termsOf)
    .find((term) => /(^|[\s(])@[^.]+$/.test(term));
  return handle && phrase('remark_handle', displayLine(handle, 100));
}

function convert(filter: ForeignFilter, locale: Locale): Converted {
  const { name, identity, hides, isIdle, account } = filter;
  const timing = hides
    ? { notificationSchedule: { type: 'never' }, stop: true, accounts: account && [account] }
    : { notificationSchedule: { type: 'immediately' }, skipNotified: true };
  const written = {
    id: uuidOf(identity),
    name: 'Filter',
    enabled: false,
    ...timing,
    ...toSelection(filter.readCondition()),
  };
  const rule = parseRule(written, localZone);
  const ownName = shorten(name.trim(), LIMITS.charactersPerName);
  return {
    rule: { ...rule, name: ownName || shorten(render(describeSelection(rule), locale), 80) },
    shouldSilence: hides && !isIdle && rule.filters.some(({ type }) => type === 'include'),
  };
}

function reasonOf(error: unknown): Words {
  if (error instanceof Inexpressible) {
    return error.reason;
  }
  if (error instanceof RulieError) {
    // The first value names the rule, which has no name yet.
    const [, ...fault] = (wordsOfProblem(error.problem).message as Phrase).values ?? [];
    return phrase('leftOut_refused', sentences(...fault));
  }
  throw error;
}

/** The same filter always gives the same rule id, whatever has since been done to that rule. */
function uuidOf(identity: string): string {
  const hex = createHash('sha256').update(identity).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
