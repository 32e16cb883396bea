import type { JSX } from 'preact';
import { listAll } from '../../../native-host/api/paging.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { attempt } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';

/** The senders whose kind the user has corrected. It is not shown while there are none. */
export function SendersSection(): JSX.Element | null {
  const { value: senders = [] } = useLive(['notifications'], () =>
    listAll(call, 'senders.list', {}),
  );
  if (senders.length === 0) {
    return null;
  }
  return (
    <fieldset class="section">
      <legend>{say('correctedSenders')}</legend>
      <ul class="entries">
        {senders.map(({ address, kind }) => (
          <li key={address}>
            <span class="tag">{say(`kind_${kind}`)}</span>
            <bdi>{displayLine(address)}</bdi>
            <Button
              kind="quiet"
              onClick={() => attempt(() => call('senders.setKind', { address, kind: null }))}
            >
              {say('forgetCorrection')}
            </Button>
          </li>
        ))}
      </ul>
    </fieldset>
  );
}
