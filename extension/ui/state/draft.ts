import { useState } from 'preact/hooks';
import { navigate } from './route.ts';
import { IS_POPUP } from './surface.ts';

const PREFIX = 'draft:';

/** JSON would drop a key that was unset, which would then fall back to what the form started with. */
const UNSET = '\0unset';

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
      if (IS_POPUP && key === PREFIX + location.hash) {
        keep(key, changed, secrets);
      }
      return changed;
    });
  return { draft, change };
}

/** Whether this form is about to open with something in it already. */
export function hasDraft(): boolean {
  return localStorage.getItem(PREFIX + location.hash) !== null;
}

/** Opens a form with something in it already. */
export function startDraft(route: string, draft: object): void {
  localStorage.setItem(`${PREFIX}#${route}`, JSON.stringify(draft));
  navigate(route);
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

function keep(key: string, draft: object, secrets: PropertyKey[]): void {
  const entries = Object.entries(draft)
    .filter(([name]) => !secrets.includes(name))
    .map(([name, value]) => [name, value === undefined ? UNSET : value]);
  localStorage.setItem(key, JSON.stringify(Object.fromEntries(entries)));
}

/** A full page takes over the draft that it finds. */
function readKept(key: string): object {
  const text = localStorage.getItem(key) ?? '{}';
  if (!IS_POPUP) {
    localStorage.removeItem(key);
  }
  const entries = Object.entries(JSON.parse(text));
  return Object.fromEntries(
    entries.map(([name, value]) => [name, value === UNSET ? undefined : value]),
  );
}
