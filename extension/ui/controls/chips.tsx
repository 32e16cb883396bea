import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { say } from '../../words.ts';
import { IconButton } from './button.tsx';

export interface Terms {
  terms: string[];
  /** What is typed and not yet a chip. It counts as a term all the same. */
  typed: string;
}

interface ChipsProps extends Terms {
  label: string;
  placeholder: string;
  /** The terms that a typed or pasted text stands for. */
  split: (text: string) => string[];
  onChange: (terms: Terms) => void;
}

export function Chips({
  label,
  placeholder,
  terms,
  typed,
  split,
  onChange,
}: ChipsProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && !event.isComposing) {
      event.preventDefault();
      onChange({ terms: [...new Set([...terms, ...split(typed)])], typed: '' });
    } else if (event.key === 'Backspace' && typed === '' && terms.length > 0) {
      event.preventDefault();
      onChange({ terms: terms.slice(0, -1), typed: terms.at(-1) ?? '' });
    }
  }

  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text').trim() ?? '';
    const pasted = text.split(/\s*\n\s*/).flatMap(split);
    if (pasted.length > 1 || (typed === '' && pasted.some((term) => term !== text))) {
      event.preventDefault();
      onChange({ terms: [...new Set([...terms, ...pasted])], typed });
    }
  }

  function remove(term: string): void {
    onChange({ terms: terms.filter((each) => each !== term), typed });
    input.current?.focus();
  }

  return (
    <div class="chips">
      {terms.map((term) => (
        <span class="chip" key={term}>
          <bdi title={term}>{term}</bdi>
          <IconButton icon="close" label={say('removeTerm', term)} onClick={() => remove(term)} />
        </span>
      ))}
      <input
        ref={input}
        type="text"
        dir="auto"
        aria-label={label}
        placeholder={terms.length > 0 ? say('anotherTerm') : placeholder}
        required={terms.length === 0}
        autocomplete="off"
        spellcheck={false}
        value={typed}
        onInput={(event) => onChange({ terms, typed: event.currentTarget.value })}
        onKeyDown={onKeyDown}
        onPaste={onPaste}
      />
    </div>
  );
}
