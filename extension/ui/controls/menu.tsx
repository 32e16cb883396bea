import type { JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { Icon, type IconName } from './icon.tsx';

const GAP = 4;
const CHOICE_HEIGHT = 32;

export interface Choice {
  label: string;
  onChoose: () => unknown;
}

interface MenuProps {
  icon?: IconName;
  label: string;
  /** What the button shows, beside any icon. */
  text?: string;
  choices: Choice[];
}

/** A button with a few choices behind it. The browser sees to Escape, the focus and clicks outside. */
export function Menu({ icon, label, text, choices }: MenuProps): JSX.Element {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);

  function place(button: HTMLElement): void {
    const { top, bottom, right } = button.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const height = choices.length * CHOICE_HEIGHT + 3 * GAP;
    const fitsBelow = bottom + height <= clientHeight;
    const start = fitsBelow ? bottom + GAP : Math.max(GAP, top - height);
    list.current?.style.setProperty('inset', `${start}px ${clientWidth - right}px auto auto`);
  }

  function choose({ onChoose }: Choice): void {
    list.current?.hidePopover();
    onChoose();
  }

  return (
    <>
      <button
        type="button"
        class={text ? 'button quiet' : 'icon-button'}
        aria-label={label}
        title={label}
        popovertarget={id}
        onClick={(event) => place(event.currentTarget)}
      >
        {icon && <Icon name={icon} />}
        {text}
      </button>
      <div ref={list} id={id} class="menu" popover="auto">
        {choices.map((choice) => (
          <button key={choice.label} type="button" onClick={() => choose(choice)}>
            {choice.label}
          </button>
        ))}
      </div>
    </>
  );
}
