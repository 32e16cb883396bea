import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon, type IconName } from '../controls/icon.tsx';

interface BatchRowProps {
  icon: IconName;
  title: string;
  text: string;
  isOff?: boolean;
  actions: ComponentChildren;
  /** Stands below the row, whether or not that is unfolded. */
  question?: ComponentChildren;
  /** Its mails, which are loaded once it is unfolded. */
  children: ComponentChildren;
}

/** Many mails as one folded row. */
export function BatchRow({
  icon,
  title,
  text,
  isOff,
  actions,
  question,
  children,
}: BatchRowProps): JSX.Element {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <li class="batch">
      <div class={isOff ? 'row off' : 'row'}>
        <span class="batch-icon">
          <Icon name={icon} />
        </span>
        <button
          type="button"
          class="row-main"
          aria-expanded={isOpen}
          onClick={() => setIsOpen(!isOpen)}
        >
          <span class="row-line">
            <bdi class="row-title">{title}</bdi>
            <Icon name="chevron" />
          </span>
          <bdi class="row-text">{text}</bdi>
        </button>
        {actions}
      </div>
      {question}
      {isOpen && children}
    </li>
  );
}
