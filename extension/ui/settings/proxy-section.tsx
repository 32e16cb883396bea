import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { HIDDEN_CREDENTIALS, NO_PROXY } from '../../../native-host/base/proxy-address.ts';
import { say } from '../../words.ts';
import { ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { useTask } from '../state/task.ts';
import { useSettingText } from './use-setting-text.ts';

const NO_CREDENTIALS = { user: '', password: '' };

/** `saved` is the setting as the host shows it, with *** for stored credentials. */
export function ProxySection({ saved }: { saved: string }): JSX.Element {
  const { text: address, onInput, onSaved } = useSettingText(saved === NO_PROXY ? '' : saved);
  const [credentials, setCredentials] = useState(NO_CREDENTIALS);
  const saving = useTask();

  function save(event: Event): Promise<void> {
    event.preventDefault();
    return saving.run(async () => {
      const { proxy } = await call('settings.set', {
        proxy: withCredentials(address, credentials),
      });
      onSaved(proxy === NO_PROXY ? '' : proxy);
      setCredentials(NO_CREDENTIALS);
      showToast({ text: say('saved') });
    });
  }

  const hasStoredCredentials = address.includes(`${HIDDEN_CREDENTIALS}@`);
  const placeholder = say(
    hasStoredCredentials ? 'proxyCredentialStored' : 'proxyCredentialOptional',
  );
  return (
    <form onSubmit={save}>
      <fieldset class="section proxy">
        <legend>{say('proxy')}</legend>
        <TextField
          label={say('proxyAddress')}
          hint={say('proxyHint')}
          placeholder="http://proxy.example:3128"
          value={address}
          onInput={onInput}
        />
        {address.trim() && (
          <div class="pair">
            <TextField
              label={say('userName')}
              placeholder={placeholder}
              required={credentials.password !== ''}
              value={credentials.user}
              onInput={(user) => setCredentials({ ...credentials, user })}
            />
            <TextField
              label={say('password')}
              type="password"
              placeholder={placeholder}
              value={credentials.password}
              onInput={(password) => setCredentials({ ...credentials, password })}
            />
          </div>
        )}
        <ProblemBanner problem={saving.problem} isAnswer />
        <div class="buttons">
          <Button isBusy={saving.isRunning}>{say('saveProxy')}</Button>
        </div>
      </fieldset>
    </form>
  );
}

function withCredentials(address: string, { user, password }: typeof NO_CREDENTIALS): string {
  const userInfo = `${encodeURIComponent(user)}:${encodeURIComponent(password)}@`;
  return user && address.trim()
    ? address.trim().replace(/^(\w+:\/\/)?(.*@)?/, (_, scheme = '') => scheme + userInfo)
    : address;
}
