import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Problem } from '../../../native-host/base/errors.ts';
import { translateProblem } from '../../words.ts';
import { inFormWords } from '../state/problems.ts';
import { Icon } from './icon.tsx';

const ICONS = { note: 'info', success: 'check', warning: 'alert', error: 'alert' } as const;

interface BannerProps {
  tone: keyof typeof ICONS;
  /** The banner answers something that the user just did, so it is scrolled into view. */
  isAnswer?: boolean;
  children: ComponentChildren;
}

export function Banner({ tone, isAnswer, children }: BannerProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isAnswer) {
      element.current?.scrollIntoView({ block: 'nearest' });
    }
  }, [isAnswer]);
  return (
    <div ref={element} class={`banner ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon name={ICONS[tone]} />
      <div>{children}</div>
    </div>
  );
}

interface ProblemProps {
  problem: Problem | null | undefined;
  isAnswer?: boolean;
  /** The fault is in a file, and so is named by that file's keys. */
  isOfFile?: boolean;
  children?: ComponentChildren;
}

export function ProblemBanner({
  problem,
  isAnswer,
  isOfFile,
  children,
}: ProblemProps): JSX.Element | null {
  if (!problem) {
    return null;
  }
  const { message, remedy } = isOfFile ? translateProblem(problem) : inFormWords(problem);
  return (
    <Banner tone="error" isAnswer={isAnswer}>
      <strong>{message}</strong>
      {remedy && <p>{remedy}</p>}
      {children}
    </Banner>
  );
}
