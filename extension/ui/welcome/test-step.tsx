import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { Empty } from '../controls/screen.tsx';
import { attempt } from '../controls/toast.tsx';
import { call } from '../state/host.ts';

export function TestStep(): JSX.Element {
  const [isSent, setIsSent] = useState(false);
  const send = (): Promise<void> =>
    attempt(async () => {
      await call('notifications.test', {});
      setIsSent(true);
    });
  return (
    <>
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
