import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Empty } from '../controls/screen.tsx';
import { attempt } from '../controls/toast.tsx';
import { AlwaysWatching } from '../settings/always-watching.tsx';
import { call } from '../state/host.ts';

/** `isFirstTime` is false for someone who has only come back to this page, and may have switched watching off. */
export function TestStep({ isFirstTime }: { isFirstTime: boolean }): JSX.Element {
  const [isSent, setIsSent] = useState(false);
  const send = (): Promise<void> =>
    attempt(async () => {
      await call('notifications.test', {});
      setIsSent(true);
    });
  return (
    <>
      <AlwaysWatching switchesOn={isFirstTime} />
      <Empty icon="bell" title={say('lastStep')} text={say('lastStepText')}>
        <div class="buttons">
          <Button kind={isSent ? 'plain' : 'primary'} onClick={send}>
            {say('sendTest')}
          </Button>
          <Button kind={isSent ? 'primary' : 'plain'} href="#/rules">
            {say('finish')}
          </Button>
        </div>
      </Empty>
      {isSent && <Banner tone="note">{say('testSent')}</Banner>}
    </>
  );
}
