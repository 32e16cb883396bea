import type { JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { Icon, type IconName } from './icon.tsx';

const GAP = 4;

export interface Choice {
  label: string;
  onChoose: () => unknown;
}

interface MenuProps {
  icon: IconName;
  label: string;
  /** Shows the label beside the icon. */
  isWorded?: boolean;
  choices: Choice[];
}

/** A button with a few choices behind it. The browser sees to Escape, the focus and clicks outside. */
export function Menu({ icon, label, isWorded, choices }: MenuProps): JSX.Element {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);

  function place(button: HTMLElement): void {
    const { top, bottom, right } = button.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const isLow = bottom > clientHeight * 0.65;
    const above = `auto ${clientWidth - right}px ${clientHeight - top + GAP}px auto`;
    const below = `${bottom + GAP}px ${clientWidth - right}px auto auto`;
    list.current?.style.setProperty('inset', isLow ? above : below);
  }

  function choose({ onChoose }: Choice): void {
    list.current?.hidePopover();
    onChoose();
  }

  return (
    <>
      <button
        type="button"
        class={isWorded ? 'button quiet' : 'icon-button'}
        aria-label={label}
        title={label}
        popovertarget={id}
        onClick={(event) => place(event.currentTarget)}
      >
        <Icon name={icon} />
        {isWorded && label}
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
