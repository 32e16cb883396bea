import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { say } from '../../words.ts';
import { Icon } from './icon.tsx';

interface ControlLinks {
  id: string;
  'aria-describedby': string | undefined;
}

interface FieldProps {
  label: string;
  hint?: ComponentChildren;
  children: (links: ControlLinks) => ComponentChildren;
}

/** A label, a control and a hint, joined for screen readers. */
export function Field({ label, hint, children }: FieldProps): JSX.Element {
  const id = useId();
  const hintId = hint ? `${id}-hint` : undefined;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hintId })}
      {hint && (
        <p class="hint" id={hintId}>
          {hint}
        </p>
      )}
    </div>
  );
}

interface TextFieldProps extends Omit<FieldProps, 'children'> {
  value: string;
  onInput: (value: string) => void;
  type?: 'text' | 'password' | 'number';
  placeholder?: string;
  required?: boolean;
  /** The field takes the focus when it appears. */
  isFirst?: boolean;
  min?: number;
  max?: number;
  /** Called when the user has finished typing. */
  onCommit?: (input: HTMLInputElement) => void;
}

export function TextField(props: TextFieldProps): JSX.Element {
  const { label, hint, onInput, onCommit, isFirst, type = 'text', ...attributes } = props;
  const input = useRef<HTMLInputElement>(null);
  const [isRevealed, setIsRevealed] = useState(false);
  useLayoutEffect(() => (isFirst ? input.current?.focus() : undefined), []);
  return (
    <Field label={label} hint={hint}>
      {(links) => (
        <div class="input-line">
          <input
            ref={input}
            {...links}
            {...attributes}
            type={(isRevealed ? 'text' : type) as 'text'}
            dir="auto"
            autocomplete="off"
            spellcheck={false}
            onInput={(event) => onInput(event.currentTarget.value)}
            onChange={(event) => onCommit?.(event.currentTarget)}
          />
          {type === 'password' && (
            <button
              type="button"
              class="icon-button"
              aria-label={say('showPassword')}
              title={say('showPassword')}
              aria-pressed={isRevealed}
              onClick={() => setIsRevealed(!isRevealed)}
            >
              <Icon name="eye" />
            </button>
          )}
        </div>
      )}
    </Field>
  );
}
