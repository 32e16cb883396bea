import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.tsx';

interface ButtonProps {
  kind?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: IconName;
  /** A button with neither `onClick` nor `href` submits its form. */
  onClick?: () => unknown;
  href?: string;
  /** A busy button is not disabled, because a disabled button would lose the focus. */
  isBusy?: boolean;
  children: ComponentChildren;
}

export function Button(props: ButtonProps): JSX.Element {
  const { kind = 'plain', icon, onClick, href, isBusy, children } = props;
  const content = (
    <>
      {isBusy ? <span class="spinner" /> : icon && <Icon name={icon} />}
      {children}
    </>
  );
  if (href) {
    return (
      <a class={`button ${kind}`} href={href}>
        {content}
      </a>
    );
  }
  return (
    <button
      type={onClick ? 'button' : 'submit'}
      class={`button ${kind}`}
      aria-disabled={isBusy}
      onClick={onClick}
    >
      {content}
    </button>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => unknown;
}

export function IconButton({ icon, label, onClick }: IconButtonProps): JSX.Element {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}
