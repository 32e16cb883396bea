import type { JSX } from 'preact';
import { say } from '../../words.ts';
import type { Terms } from '../controls/chips.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';

const SHOWN = 4;

interface SuggestionsProps extends Terms {
  onChange: (terms: Terms) => void;
}

/** Recent senders that fit what is being typed. */
export function SenderSuggestions({
  terms,
  typed,
  onChange,
}: SuggestionsProps): JSX.Element | null {
  const { value = [] } = useLive(['accounts'], () => call('mail.senders', { typed }), typed);
  const isTaken = (term: string): boolean =>
    [...terms, typed].some(
      (each) =>
        each === term || (each.startsWith('@') && each.includes('.') && term.endsWith(each)),
    );
  const offered = value.filter(({ term }) => !isTaken(term)).slice(0, SHOWN);

  function choose(term: string, button: HTMLElement): void {
    // The clicked button is about to disappear, so the focus moves to the input first.
    button.closest('fieldset')?.parentElement?.querySelector<HTMLElement>('.chips input')?.focus();
    onChange({ terms: [...terms, term], typed: '' });
  }

  if (offered.length === 0) {
    return null;
  }
  return (
    <fieldset class="suggestions" aria-label={say('recentSenders')}>
      {offered.map(({ term, name }) => (
        <button
          key={term}
          type="button"
          title={name}
          onClick={(event) => choose(term, event.currentTarget)}
        >
          <bdi>{term}</bdi>
        </button>
      ))}
    </fieldset>
  );
}
