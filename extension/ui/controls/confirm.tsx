import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { Banner } from './banner.tsx';
import { Button } from './button.tsx';
import { attempt } from './toast.tsx';

interface ConfirmProps {
  /** What would be lost. */
  text: string;
  label: string;
  onConfirm: () => Promise<unknown>;
  onEnd: () => void;
}

/** Asks before something that cannot be undone. */
export function Confirm({ text, label, onConfirm, onEnd }: ConfirmProps): JSX.Element {
  return (
    <Banner tone="warning" isAnswer>
      <p>{text}</p>
      <div class="buttons">
        <Button kind="danger" onClick={() => attempt(onConfirm).then(onEnd)}>
          {label}
        </Button>
        <Button onClick={onEnd}>{say('cancel')}</Button>
      </div>
    </Banner>
  );
}
