import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Rule } from '../../../native-host/rules/model.ts';
import { hasDraft, useDraft } from '../state/draft.ts';
import { dropKeptDraft, findKeptDraft, keepDraft } from './kept-drafts.ts';
import { draftOf, newRuleDraft, type RuleDraft, type SectionProps } from './rule-draft.ts';

export interface RuleEdit extends SectionProps {
  /** The saved rule from which the edit began. */
  base: Rule | undefined;
  isChanged: boolean;
  /** The edit was left earlier without saving, and has been taken up again. */
  isResumed: boolean;
  /** Starts again from the rule as it is saved now. */
  reset(): void;
  /** Forgets the edit, once it has been saved or cancelled. */
  end(): void;
}

/** An edit that outlives leaving the editor, and closing its page. */
export function useRuleEdit(key: string, saved: Rule | undefined): RuleEdit {
  const fresh = (): RuleDraft => (saved ? draftOf(saved) : newRuleDraft());
  const [start, setStart] = useState(() => {
    const kept = findKeptDraft(key);
    const isResumed = kept !== undefined && !hasDraft();
    return {
      base: kept?.base ?? saved,
      draft: isResumed ? kept.draft : fresh(),
      isResumed,
      wasKept: kept !== undefined,
    };
  });
  const { draft, change } = useDraft(() => start.draft);
  const hasEnded = useRef(false);
  const [isEdited, setIsEdited] = useState(false);
  const isChanged = isEdited || start.wasKept;

  useLayoutEffect(() => {
    if (isEdited && !hasEnded.current) {
      keepDraft(key, { draft, base: start.base });
    }
  }, [draft, isEdited]);

  return {
    draft,
    base: start.base,
    isChanged,
    isResumed: start.isResumed,
    change(changes) {
      setIsEdited(true);
      change(changes);
    },
    reset() {
      const unset = Object.fromEntries(Object.keys(draft).map((name) => [name, undefined]));
      dropKeptDraft(key);
      setIsEdited(false);
      setStart({ base: saved, draft: fresh(), isResumed: false, wasKept: false });
      change({ ...unset, ...fresh() });
    },
    end() {
      hasEnded.current = true;
      dropKeptDraft(key);
    },
  };
}
