import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { say } from '../../words.ts';
import type { Loaded } from '../state/live.ts';
import { navigate } from '../state/route.ts';
import { ProblemBanner } from './banner.tsx';
import { IconButton } from './button.tsx';
import { Icon, type IconName } from './icon.tsx';

interface ScreenProps {
  title: string;
  /** The page says the same elsewhere, so only a screen reader gets it. */
  isTitleHidden?: boolean;
  /** The route that its back button leads to. */
  back?: string;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Screen({
  title,
  isTitleHidden,
  back,
  actions,
  children,
}: ScreenProps): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} – Rulie`;
  }, [title]);
  // The focused element went with the previous screen. Moving the focus tells a screen reader which
  // screen this is.
  useEffect(() => {
    if (document.activeElement === document.body) {
      heading.current?.focus({ preventScroll: true });
    }
  }, []);
  return (
    <div class="screen">
      <div class={isTitleHidden ? 'unseen' : 'screen-head'}>
        {back && <IconButton icon="back" label={say('back')} onClick={() => navigate(back)} />}
        <h1 ref={heading} tabIndex={-1}>
          <bdi>{title}</bdi>
        </h1>
        {actions}
      </div>
      {children}
    </div>
  );
}

interface EmptyProps {
  icon: IconName;
  title: string;
  text: string;
  children?: ComponentChildren;
}

export function Empty({ icon, title, text, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty">
      <span class="empty-icon">
        <Icon name={icon} />
      </span>
      <h2>{title}</h2>
      <p>{text}</p>
      {children}
    </div>
  );
}

export function Loading(): JSX.Element {
  return (
    <p class="loading" role="status">
      <span class="spinner" />
      {say('loading')}
    </p>
  );
}

/** Draws an answer of the host once it is there, and until then why it is not. */
export function whenLoaded<Value>(
  { value, problem }: Loaded<Value>,
  draw: (value: Value) => JSX.Element,
): JSX.Element {
  if (value !== undefined) {
    return draw(value);
  }
  return problem ? <ProblemBanner problem={problem} /> : <Loading />;
}
