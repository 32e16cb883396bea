import type { Rule } from '../../../native-host/rules/model.ts';
import type { RuleDraft } from './rule-draft.ts';

const PREFIX = 'kept-rule:';

/** An edit that was left without saving, with the saved rule from which it began. */
export interface KeptDraft {
  draft: RuleDraft;
  base?: Rule;
}

/** `id` is the end of the editor's route, and starts with "new" for a rule that has never been saved. */
export function keepDraft(id: string, kept: KeptDraft): void {
  localStorage.setItem(PREFIX + id, JSON.stringify(kept));
}

export function findKeptDraft(id: string): KeptDraft | undefined {
  return JSON.parse(localStorage.getItem(PREFIX + id) ?? 'null') ?? undefined;
}

export function listUnsavedRules(): { id: string; name: string }[] {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(`${PREFIX}new`))
    .map((key) => key.slice(PREFIX.length))
    .map((id) => ({ id, name: findKeptDraft(id)?.draft.name ?? '' }));
}

export function dropKeptDraft(id: string): void {
  localStorage.removeItem(PREFIX + id);
}
