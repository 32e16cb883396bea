import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { say } from '../../words.ts';
import { nextMorning } from '../times.ts';
import { Button } from './button.tsx';
import { MomentField } from './moment-field.tsx';

interface Question {
  label: string;
  /** The words on the button that accepts. */
  action: string;
  onChoose(moment: number): unknown;
}

const asked = signal<Question | undefined>(undefined);

export function askForMoment(question: Question): void {
  asked.value = question;
}

/** Asks for a date and a time, above whatever screen is open. */
export function MomentDialog(): JSX.Element | null {
  return asked.value ? <OpenDialog {...asked.value} /> : null;
}

function OpenDialog({ label, action, onChoose }: Question): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [moment, setMoment] = useState(nextMorning);
  useLayoutEffect(() => dialog.current?.showModal(), []);

  function onSubmit(event: Event): void {
    event.preventDefault();
    dialog.current?.close();
    onChoose(moment);
  }

  function onClose(): void {
    asked.value = undefined;
  }

  return (
    <dialog ref={dialog} class="dialog" aria-label={label} onClose={onClose}>
      <form onSubmit={onSubmit}>
        <MomentField label={label} first={moment} onChange={setMoment} />
        <div class="buttons">
          <Button onClick={() => dialog.current?.close()}>{say('cancel')}</Button>
          <Button kind="primary">{action}</Button>
        </div>
      </form>
    </dialog>
  );
}
