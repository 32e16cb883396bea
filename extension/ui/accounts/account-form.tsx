import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { AccountView, NewAccount } from '../../../native-host/api/account.ts';
import type { Result } from '../../../native-host/api/methods.ts';
import type { OAuthService } from '../../../native-host/api/oauth.ts';
import type { Problem } from '../../../native-host/base/errors.ts';
import { say } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { showFailure } from '../controls/toast.tsx';
import { accounts } from '../state/data.ts';
import { useDraft } from '../state/draft.ts';
import { call, tellBackground } from '../state/host.ts';
import { route } from '../state/route.ts';
import { useTask } from '../state/task.ts';
import {
  type AccountDraft,
  clientOf,
  draftOf,
  fieldsOf,
  hasChangedAddress,
  NEW_ACCOUNT_DRAFT,
  type SectionProps,
} from './account-draft.ts';
import { AddressStep } from './address-step.tsx';
import { ClickSection } from './click-section.tsx';
import { FoldersSection } from './folders-section.tsx';
import { HoursSection } from './hours-section.tsx';
import { ServerSection } from './server-section.tsx';
import { SignInSection } from './sign-in-section.tsx';
import { SigningIn } from './signing-in.tsx';
import { TestFailure } from './test-result.tsx';

const SECRETS: (keyof AccountDraft)[] = ['password', 'clientSecret'];

interface FormProps {
  /** The account to edit. Without one, the form adds an account. */
  saved?: AccountView;
  onSaved: () => void;
}

export function AccountForm({ saved, onSaved }: FormProps): JSX.Element {
  const { draft: edits, change } = useDraft<Partial<AccountDraft>>(() => ({}), SECRETS);
  // Untouched fields follow the saved account, so that saving cannot undo a change made elsewhere.
  const draft = { ...(saved ? draftOf(saved) : NEW_ACCOUNT_DRAFT), ...edits };
  const [signInProblem, setSignInProblem] = useState<Problem>();

  function onFailure(problem: Problem): void {
    // The host forgets a sign-in after a while, also one that went well while the popup was closed.
    const isSignedIn = ({ email, oauth, state }: AccountView): boolean =>
      email === draft.email.trim() && oauth !== null && state !== 'needsSignIn';
    if (problem.code === 'NOT_FOUND' && accounts.peek().value?.some(isSignedIn)) {
      onSaved();
      return;
    }
    setSignInProblem(problem);
    change({ signInId: undefined });
  }

  if (draft.signInId) {
    return <SigningIn id={draft.signInId} onSignedIn={onSaved} onFailure={onFailure} />;
  }
  const isServerKnown = draft.source !== undefined && !hasChangedAddress(draft);
  const details = isServerKnown ? (
    <Details {...{ saved, onSaved, draft, change, signInProblem }} />
  ) : undefined;
  return (
    <>
      <ProblemBanner problem={saved?.problem} />
      <AddressStep draft={draft} change={change} details={details} />
    </>
  );
}

function Details(props: FormProps & SectionProps & { signInProblem?: Problem }): JSX.Element {
  const { saved, onSaved, draft } = props;
  const [probe, setProbe] = useState<Result<'accounts.test'>>();
  const [lastStep, setLastStep] = useState<'test' | 'save'>();
  const [isEdited, setIsEdited] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const task = useTask();
  const problem = lastStep ? task.problem : props.signInProblem;
  const hasSecret = saved && !saved.awaitsSecret && fieldsOf(draft).user === saved.user;
  const storedMethod = hasSecret ? (saved.oauth?.service ?? 'password') : undefined;
  const service = draft.method === 'password' ? undefined : draft.method;
  const mustSignIn = service && (service !== storedMethod || saved?.state === 'needsSignIn');

  function change(changes: Partial<AccountDraft>): void {
    props.change(changes);
    setIsEdited(true);
  }

  function run(step: 'test' | 'save', work: () => Promise<unknown>): void {
    setLastStep(step);
    setIsEdited(false);
    void task.run(work);
  }

  function test(tested: AccountDraft): void {
    if (!form.current?.reportValidity()) {
      return;
    }
    run('test', async () => {
      const found = await call('accounts.test', { id: saved?.id, ...fieldsOf(tested) });
      setProbe(found);
      if (found.isGmail && !tested.webmail) {
        props.change({ webmail: 'gmail' });
      }
    });
  }

  function signIn(chosen: OAuthService): void {
    const { password: _, ...fields } = fieldsOf(draft);
    run('save', async () => {
      const { id, url } = await call('signIn.start', {
        ...fields,
        id: saved?.id,
        oauth: clientOf(draft, chosen),
      });
      props.change({ signInId: id });
      tellBackground({ open: { url } });
    });
  }

  function save(): void {
    run('save', async () => {
      const place = route.peek();
      const saving = saved
        ? call('accounts.update', { id: saved.id, ...fieldsOf(draft) })
        : call('accounts.create', fieldsOf(draft) as NewAccount);
      // Someone who has left the form meanwhile would never see its refusal.
      saving.catch((error) => route.peek() !== place && showFailure(error));
      await saving;
      onSaved();
    });
  }

  function onSubmit(event: Event): void {
    event.preventDefault();
    if (mustSignIn) {
      signIn(service);
    } else {
      save();
    }
  }

  function trust(fingerprint: string): void {
    change({ fingerprint });
    test({ ...draft, fingerprint });
  }

  const isBusyWith = (step: string): boolean => task.isRunning && lastStep === step;
  const hasPassed = lastStep === 'test' && !task.isRunning && !problem && !isEdited;
  return (
    <form ref={form} class="form" onSubmit={onSubmit}>
      <TextField
        label={say('accountName')}
        placeholder={say('accountNameExample')}
        value={draft.name}
        onInput={(name) => change({ name })}
      />
      <ServerSection draft={draft} change={change} />
      <SignInSection draft={draft} change={change} storedMethod={storedMethod} />
      <FoldersSection
        draft={draft}
        change={change}
        probe={probe}
        watched={saved?.folders ?? []}
        isWatchingAll={saved?.allFolders ?? false}
        onList={() => test({ ...draft, folders: ['INBOX'], allFolders: false })}
      />
      <HoursSection draft={draft} change={change} />
      <ClickSection draft={draft} change={change} />
      {problem && (
        <TestFailure problem={problem} hasTls={draft.security !== 'none'} onTrust={trust} />
      )}
      {hasPassed && (
        <Banner tone="success" isAnswer>
          {say(probe?.idle ? 'testPassed' : 'testPassedPolling')}
        </Banner>
      )}
      <div class="form-foot">
        {service && !mustSignIn && (
          <Button onClick={() => signIn(service)}>{say('signInAgain')}</Button>
        )}
        {(!service || service === storedMethod) && (
          <Button isBusy={isBusyWith('test')} onClick={() => test(draft)}>
            {say('testAccount')}
          </Button>
        )}
        <Button kind="primary" isBusy={isBusyWith('save')}>
          {say(mustSignIn ? `signInWith_${service}` : 'saveAccount')}
        </Button>
      </div>
    </form>
  );
}
