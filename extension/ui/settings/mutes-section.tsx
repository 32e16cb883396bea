import type { JSX } from 'preact';
import { listAll } from '../../../native-host/api/paging.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { attempt } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';

export function MutesSection(): JSX.Element {
  const { value: mutes } = useLive(['notifications'], () => listAll(call, 'mutes.list', {}));
  return (
    <fieldset class="section">
      <legend>{say('mutes')}</legend>
      {mutes?.length === 0 && <p class="hint">{say('noMutes')}</p>}
      {Boolean(mutes?.length) && (
        <ul class="entries">
          {mutes?.map(({ id, kind, name }) => (
            <li key={id}>
              <span class="tag">{say(`mute_${kind}`)}</span>
              <bdi>{displayLine(name) || say('noSubject')}</bdi>
              <Button kind="quiet" onClick={() => attempt(() => call('mutes.remove', { id }))}>
                {say('unmute')}
              </Button>
            </li>
          ))}
        </ul>
      )}
    </fieldset>
  );
}
