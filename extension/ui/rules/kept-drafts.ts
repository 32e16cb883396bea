import type { Rule } from '../../../native-host/rules/model.ts';
import type { RuleDraft } from './rule-draft.ts';

const PREFIX = 'kept-rule:';

/** An edit that was left without saving, with the saved rule from which it began. */
export interface KeptDraft {
  draft: RuleDraft;
  base?: Rule;
}

/** `id` is "new" for a rule that has never been saved. */
export function keepDraft(id: string, kept: KeptDraft): void {
  localStorage.setItem(PREFIX + id, JSON.stringify(kept));
}

export function findKeptDraft(id: string): KeptDraft | undefined {
  return JSON.parse(localStorage.getItem(PREFIX + id) ?? 'null') ?? undefined;
}

export function dropKeptDraft(id: string): void {
  localStorage.removeItem(PREFIX + id);
}
