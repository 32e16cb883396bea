import { useState } from 'preact/hooks';

const PREFIX = 'draft:';

/** A popup closes at any click outside it. A full page stays, and needs no drafts kept. */
const IS_KEEPING = document.body.classList.contains('popup');

export interface Draft<Value> {
  draft: Value;
  change: (changes: Partial<Value>) => void;
}

/** A form's content, which outlives the popup. `secrets` are left out of what is kept. */
export function useDraft<Value extends object>(
  start: () => Value,
  secrets: (keyof Value)[] = [],
): Draft<Value> {
  const [key] = useState(PREFIX + location.hash);
  const [draft, setDraft] = useState<Value>(() => ({ ...start(), ...readKept(key) }));
  const change = (changes: Partial<Value>): void =>
    setDraft((current) => {
      const changed = { ...current, ...changes };
      const entries = Object.entries(changed).filter(
        ([name]) => !secrets.includes(name as keyof Value),
      );
      if (IS_KEEPING && key === PREFIX + location.hash) {
        localStorage.setItem(key, JSON.stringify(Object.fromEntries(entries)));
      }
      return changed;
    });
  return { draft, change };
}

/** Leaving a form on purpose drops its draft. Opening the popup leads back to one that is left. */
export function resumeDraft(): void {
  const key = Object.keys(localStorage).find((each) => each.startsWith(PREFIX));
  if (key && !location.hash) {
    location.replace(key.slice(PREFIX.length));
  }
  addEventListener('hashchange', ({ oldURL }) =>
    localStorage.removeItem(PREFIX + new URL(oldURL).hash),
  );
}

/** A full page that the popup has opened takes the draft over. */
function readKept(key: string): object {
  const kept = JSON.parse(localStorage.getItem(key) ?? '{}');
  if (!IS_KEEPING) {
    localStorage.removeItem(key);
  }
  return kept;
}
