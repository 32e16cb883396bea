import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';
import { undo } from './act.ts';
import { keyOf } from './row-focus.ts';

/** Takes back the last action, also one from a notification's button. The key Z presses it. */
export function UndoButton(): JSX.Element | null {
  const last = useLive(['notifications'], () => call('mail.lastAction', {})).value?.last;
  // This runs before the paint, so that the key always undoes the action that the button names.
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { repeat, altKey, target } = event;
      if (
        last &&
        keyOf(event) === 'z' &&
        !repeat &&
        !altKey &&
        !(target instanceof HTMLInputElement)
      ) {
        void undo(last.ids);
      }
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [last]);
  if (!last) {
    return null;
  }
  return (
    <div class="undo-bar">
      <Button kind="quiet" icon="undo" onClick={() => undo(last.ids)}>
        {say(`undo_${last.action}`, last.ids.length)}
        {last.subject && <bdi>{say('quotedSubject', displayLine(last.subject, 80))}</bdi>}
      </Button>
    </div>
  );
}
