import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AccountView, NewAccount } from '../../../native-host/api/account.ts';
import type { Result } from '../../../native-host/api/methods.ts';
import { say } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { Screen } from '../controls/screen.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { navigate } from '../state/route.ts';
import { useTask } from '../state/task.ts';
import { type AccountDraft, draftOf, fieldsOf, NEW_ACCOUNT_DRAFT } from './account-draft.ts';
import { ClickSection } from './click-section.tsx';
import { FoldersSection } from './folders-section.tsx';
import { ServerSection } from './server-section.tsx';

/** With no `saved` account, it adds one. */
export function AccountForm({ saved }: { saved?: AccountView }): JSX.Element {
  const [draft, setDraft] = useState(saved ? draftOf(saved) : NEW_ACCOUNT_DRAFT);
  const [survey, setSurvey] = useState<Result<'accounts.test'>>();
  const [hasPassed, setHasPassed] = useState(false);
  const testing = useTask();
  const saving = useTask();
  const problem = saving.problem ?? testing.problem;

  function change(changes: Partial<AccountDraft>): void {
    setDraft((current) => ({ ...current, ...changes }));
    setHasPassed(false);
  }

  function test(tested: AccountDraft): Promise<void> {
    saving.reset();
    setHasPassed(false);
    return testing.run(async () => {
      // A watched folder that has gone must not keep the others from being listed.
      const fields = { ...fieldsOf(tested), folders: ['INBOX'] };
      setSurvey(await call('accounts.test', { id: saved?.id, ...fields }));
      setHasPassed(true);
    });
  }

  function trust(fingerprint: string): void {
    change({ fingerprint });
    void test({ ...draft, fingerprint });
  }

  function onSubmit(event: Event): void {
    event.preventDefault();
    testing.reset();
    setHasPassed(false);
    void saving.run(async () => {
      await (saved
        ? call('accounts.update', { id: saved.id, ...fieldsOf(draft) })
        : call('accounts.create', fieldsOf(draft) as NewAccount));
      navigate('/accounts');
    });
  }

  const actions = saved && (
    <IconButton icon="trash" label={say('deleteAccount')} onClick={() => deleteAccount(saved)} />
  );
  return (
    <Screen title={say(saved ? 'editAccount' : 'addAccount')} back="/accounts" actions={actions}>
      <form class="form" onSubmit={onSubmit}>
        <ProblemBanner problem={saved?.problem} />
        <TextField
          label={say('emailAddress')}
          placeholder="me@example.org"
          required
          value={draft.email}
          onInput={(email) => change({ email })}
        />
        <TextField
          label={say('password')}
          hint={say(saved ? 'passwordKept' : 'passwordStays')}
          type="password"
          required={!saved}
          value={draft.password}
          onInput={(password) => change({ password })}
        />
        <ServerSection draft={draft} change={change} />
        <FoldersSection
          draft={draft}
          change={change}
          listed={survey?.folders}
          watched={saved?.folders ?? []}
        />
        <ClickSection draft={draft} change={change} />
        <ProblemBanner problem={problem} isAnswer>
          {problem?.fingerprint && (
            <Button onClick={() => trust(problem.fingerprint as string)}>
              {say('trustCertificate')}
            </Button>
          )}
        </ProblemBanner>
        {hasPassed && (
          <Banner tone="success" isAnswer>
            {say(survey?.idle ? 'testPassed' : 'testPassedPolling')}
          </Banner>
        )}
        <div class="form-foot">
          <Button isBusy={testing.isRunning} onClick={() => test(draft)}>
            {say('testAccount')}
          </Button>
          <Button kind="primary" isBusy={saving.isRunning}>
            {say('saveAccount')}
          </Button>
        </div>
      </form>
    </Screen>
  );
}

function deleteAccount({ id, email }: AccountView): Promise<void> {
  return attempt(async () => {
    await call('accounts.delete', { id });
    navigate('/accounts');
    showToast({ text: say('deleted', email), undo: () => call('accounts.restore', { id }) });
  });
}
