import type { JSX } from 'preact';
import { listAll } from '../../../native-host/api/paging.ts';
import { displayLine } from '../../../native-host/base/display-text.ts';
import { say } from '../../words.ts';
import { Button } from '../controls/button.tsx';
import { attempt } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { useLive } from '../state/live.ts';

interface Entry {
  id: string;
  tag: string;
  name: string;
  /** The subject of a mail of the sort that it is limited to. */
  example?: string;
  forget(): Promise<unknown>;
}

/** What the user has said of senders and threads. It is not shown while there is nothing. */
export function SendersSection(): JSX.Element | null {
  const { value: entries = [] } = useLive(['notifications'], loadEntries);
  if (entries.length === 0) {
    return null;
  }
  return (
    <fieldset class="section">
      <legend>{say('correctedSenders')}</legend>
      <ul class="entries">
        {entries.map(({ id, tag, name, example, forget }) => (
          <li key={id}>
            <span class="tag">{tag}</span>
            <bdi>
              {displayLine(name) || say('noSubject')}
              {example && (
                <span class="hint">{` ${say('mailLike', displayLine(example, 80))}`}</span>
              )}
            </bdi>
            <Button kind="quiet" onClick={() => attempt(forget)}>
              {say('forgetCorrection')}
            </Button>
          </li>
        ))}
      </ul>
    </fieldset>
  );
}

async function loadEntries(): Promise<Entry[]> {
  const preferences = await listAll(call, 'preferences.list', {});
  const senders = await listAll(call, 'senders.list', {});
  return [
    ...preferences.map(({ id, kind, name, sort }) => ({
      id,
      tag: say(`preference_${kind}`),
      name,
      example: sort?.example,
      forget: () => call('preferences.remove', { id }),
    })),
    ...senders.map(({ address, kind }) => ({
      id: address,
      tag: say(`kind_${kind}`),
      name: address,
      forget: () => call('senders.setKind', { address, kind: null }),
    })),
  ];
}
