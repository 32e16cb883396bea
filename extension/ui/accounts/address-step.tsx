import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { call } from '../state/host.ts';
import { useTask } from '../state/task.ts';
import { draftFrom, type SectionProps } from './account-draft.ts';

/** The first question for a new account. The rest follows from the answer. */
export function AddressStep({ draft, change }: SectionProps): JSX.Element {
  const lookUp = useTask();

  function onSubmit(event: Event): void {
    event.preventDefault();
    const { email } = draft;
    void lookUp.run(async () => change(draftFrom(await call('accounts.discover', { email }))));
  }

  return (
    <form class="form" onSubmit={onSubmit}>
      <TextField
        label={say('emailAddress')}
        hint={say('addressHint')}
        placeholder="me@example.org"
        required
        isFirst
        value={draft.email}
        onInput={(email) => change({ email })}
      />
      <ProblemBanner problem={lookUp.problem} />
      <div class="buttons">
        <Button kind="primary" isBusy={lookUp.isRunning}>
          {say(lookUp.isRunning ? 'lookingUp' : 'continue')}
        </Button>
        <Button kind="quiet" onClick={() => change({ source: 'hand' })}>
          {say('enterServer')}
        </Button>
      </div>
    </form>
  );
}
