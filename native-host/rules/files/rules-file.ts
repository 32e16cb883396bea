import { displayLine } from '../../base/display-text.ts';
import { RulieError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { wordLimit } from '../../base/validation.ts';
import { phrase } from '../../words/words.ts';
import type { Rule } from '../model.ts';
import type { Zone } from '../time/wall-clock.ts';
import { parseLenientJson } from './lenient-json.ts';
import { parseRule } from './parse-rule.ts';

export interface ImportedRule {
  rule: Rule;
  /** False when the file left the id out and it was made up. */
  hasOwnId: boolean;
}

const FILE_REMEDY = phrase('remedy_rulesFile');

/** Reads every rule of a file, or refuses the whole file. */
export function parseRulesFile(text: string, zone: Zone): ImportedRule[] {
  const entries = findRules(parseLenientJson(text, FILE_REMEDY));
  if (entries.length > LIMITS.rules) {
    throw new RulieError(
      'LIMIT_EXCEEDED',
      phrase('error_fileOverLimit', wordLimit(LIMITS.rules, 'rules')),
    );
  }
  const positions = new Map<string, number>();
  return entries.map((entry, index) => {
    const rule = parseRule(entry, zone, index + 1);
    const twin = positions.get(rule.id);
    if (twin) {
      const message = phrase('error_sameId', index + 1, displayLine(rule.name, 60), twin);
      const remedy = phrase('remedy_sameId');
      throw new RulieError('INVALID_RULE', message, { remedy });
    }
    positions.set(rule.id, index + 1);
    return { rule, hasOwnId: valueOfKey(entry, 'id') !== undefined };
  });
}

function findRules(content: unknown): unknown[] {
  const rules = Array.isArray(content) ? content : valueOfKey(content, 'rules');
  if (rules === undefined && valueOfKey(content, 'name') !== undefined) {
    return [content];
  }
  if (!Array.isArray(rules)) {
    throw new RulieError('BAD_FILE', phrase('error_noRulesInFile'), { remedy: FILE_REMEDY });
  }
  return rules;
}

/** The value of a key that may be written in any letter case. */
function valueOfKey(content: unknown, wanted: string): unknown {
  const entries = typeof content === 'object' ? Object.entries(content ?? {}) : [];
  return entries.find(([key]) => key.trim().toLowerCase() === wanted)?.[1];
}
