import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Settings } from '../../../native-host/api/settings.ts';
import { say } from '../../words.ts';
import { TextField } from '../controls/field.tsx';
import { Screen, whenLoaded } from '../controls/screen.tsx';
import { SelectField } from '../controls/select.tsx';
import { attempt, showToast } from '../controls/toast.tsx';
import { settings } from '../state/data.ts';
import { call } from '../state/host.ts';

export function SettingsScreen(): JSX.Element {
  return (
    <Screen title={say('settings')}>
      {whenLoaded(settings.value, (current) => (
        <div class="form">
          <SelectField
            label={say('theme')}
            value={current.theme}
            options={{ system: say('themeSystem'), light: say('light'), dark: say('dark') }}
            onChange={(theme) => save({ theme })}
          />
          {import.meta.env.MODE === 'chrome' && (
            <SelectField
              label={say('buttons')}
              hint={say('buttonsHint')}
              value={current.buttons}
              options={{
                'read,archive': say('readAndArchive'),
                'read,snooze': say('readAndSnooze'),
                'archive,snooze': say('archiveAndSnooze'),
              }}
              onChange={(buttons) => save({ buttons })}
            />
          )}
          <SecondsField name="mailCheckSeconds" least={5} saved={current.mailCheckSeconds} />
          <SecondsField name="schedulerSeconds" least={1} saved={current.schedulerSeconds} />
        </div>
      ))}
    </Screen>
  );
}

interface SecondsProps {
  name: 'mailCheckSeconds' | 'schedulerSeconds';
  least: number;
  saved: number;
}

function SecondsField({ name, least, saved }: SecondsProps): JSX.Element {
  const [typed, setTyped] = useState(String(saved));
  useEffect(() => setTyped(String(saved)), [saved]);
  return (
    <TextField
      label={say(name)}
      hint={say(`${name}Hint`)}
      type="number"
      min={least}
      max={3600}
      required
      value={typed}
      onInput={setTyped}
      onCommit={(input) => input.reportValidity() && save({ [name]: input.valueAsNumber })}
    />
  );
}

function save(changes: Partial<Settings>): Promise<void> {
  return attempt(async () => {
    await call('settings.set', changes);
    showToast({ text: say('saved') });
  });
}
