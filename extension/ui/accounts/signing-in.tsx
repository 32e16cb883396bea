import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { type Problem, problemOf } from '../../../native-host/base/errors.ts';
import { say, translateOr } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { Empty } from '../controls/screen.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';

interface SigningInProps {
  id: string;
  onSignedIn: () => void;
  onFailure: (problem: Problem) => void;
}

/** Waits for a sign-in that the user is going through in another tab. */
export function SigningIn({ id, onSignedIn, onFailure }: SigningInProps): JSX.Element {
  useEffect(() => {
    let isShown = true;
    call('signIn.wait', { id }).then(
      ({ next }) => {
        void (next && tellOfSecondConsent(next.id));
        return isShown && onSignedIn();
      },
      (error: unknown) => isShown && onFailure(problemOf(error)),
    );
    return () => {
      isShown = false;
    };
  }, [id]);
  return (
    <Empty icon="account" title={say('signingIn')} text={say('signingInText')}>
      <Button onClick={() => attempt(() => call('signIn.cancel', { id }))}>{say('cancel')}</Button>
    </Empty>
  );
}

function tellOfSecondConsent(id: string): Promise<void> {
  return attempt(async () => {
    const { remark, remarkWords } = await call('signIn.wait', { id });
    if (remark) {
      showToast({ text: translateOr(remarkWords, remark), isError: true });
    }
  });
}
