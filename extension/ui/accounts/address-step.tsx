import type { JSX } from 'preact';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { call } from '../state/host.ts';
import { useTask } from '../state/task.ts';
import {
  type AccountDraft,
  draftFrom,
  NEW_ACCOUNT_DRAFT,
  type SectionProps,
} from './account-draft.ts';

/** What belongs to one mailbox must not stay, unseen, under another's address. */
const WITHOUT_MAILBOX: Partial<AccountDraft> = {
  user: '',
  password: '',
  fingerprint: null,
  serverFor: undefined,
};

interface AddressStepProps extends SectionProps {
  /** Stands in the place of the buttons once the server is known. */
  details?: JSX.Element;
}

/** The first question of an account. The rest follows from the answer, and so is asked anew when that changes. */
export function AddressStep({ draft, change, details }: AddressStepProps): JSX.Element {
  const lookUp = useTask();

  function onSubmit(event: Event): void {
    event.preventDefault();
    const { email } = draft;
    void lookUp.run(async () => {
      const found = draftFrom(await call('accounts.discover', { email }));
      const { host, port, security } = NEW_ACCOUNT_DRAFT;
      change({ ...WITHOUT_MAILBOX, host, port, security, ...found, serverFor: email });
    });
  }

  return (
    <>
      <form class="form" onSubmit={(event) => (details ? event.preventDefault() : onSubmit(event))}>
        <TextField
          label={say('emailAddress')}
          hint={details ? undefined : say(draft.serverFor ? 'addressChanged' : 'addressHint')}
          placeholder="me@example.org"
          required
          isFirst={!draft.source}
          value={draft.email}
          onInput={(email) => change({ email })}
        />
        {!details && <ProblemBanner problem={lookUp.problem} />}
        {!details && (
          <div class="buttons">
            <Button kind="primary" isBusy={lookUp.isRunning}>
              {say(lookUp.isRunning ? 'lookingUp' : 'continue')}
            </Button>
            <Button kind="quiet" onClick={() => change({ ...WITHOUT_MAILBOX, source: 'hand' })}>
              {say('enterServer')}
            </Button>
          </div>
        )}
      </form>
      {details}
    </>
  );
}
