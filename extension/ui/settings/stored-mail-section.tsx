import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Confirm } from '../controls/confirm.tsx';
import { showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';

export function StoredMailSection(): JSX.Element {
  const [isAsking, setIsAsking] = useState(false);
  return (
    <fieldset class="section">
      <legend>{say('storedMail')}</legend>
      <p class="hint">{say('storedMailText')}</p>
      {isAsking ? (
        <Confirm
          text={say('clearStoredMailText')}
          label={say('clearForGood')}
          onConfirm={clearStoredMail}
          onEnd={() => setIsAsking(false)}
        />
      ) : (
        <div class="buttons">
          <Button kind="danger" onClick={() => setIsAsking(true)}>
            {say('clearStoredMail')}
          </Button>
        </div>
      )}
    </fieldset>
  );
}

async function clearStoredMail(): Promise<void> {
  await call('mail.clear', {});
  showToast({ text: say('storedMailCleared') });
}
