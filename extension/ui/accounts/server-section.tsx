import type { JSX } from 'preact';
import type { Security } from '../../../native-host/api/account.ts';
import { say } from '../../words.ts';
import { TextField } from '../controls/field.tsx';
import { SelectField } from '../controls/select.tsx';
import { type SectionProps, USUAL_PORTS } from './account-draft.ts';

export function ServerSection({ draft, change }: SectionProps): JSX.Element {
  function setSecurity(security: Security): void {
    const hasUsualPort = draft.port === USUAL_PORTS[draft.security];
    change({ security, port: hasUsualPort ? USUAL_PORTS[security] : draft.port });
  }
  return (
    <fieldset class="section">
      <legend>{say('server')}</legend>
      <TextField
        label={say('serverName')}
        placeholder="imap.example.org"
        required
        value={draft.host}
        // A confirmed certificate belongs to one server.
        onInput={(host) => change({ host, fingerprint: null })}
      />
      <div class="pair">
        <SelectField
          label={say('security')}
          value={draft.security}
          options={{ tls: 'TLS', starttls: 'STARTTLS', none: say('securityNone') }}
          onChange={setSecurity}
        />
        <TextField
          label={say('port')}
          type="number"
          min={1}
          max={65535}
          required
          value={draft.port}
          onInput={(port) => change({ port })}
        />
      </div>
      <TextField
        label={say('userName')}
        placeholder={say('userNameExample')}
        value={draft.user}
        onInput={(user) => change({ user })}
      />
      {draft.fingerprint && (
        <p class="hint">
          {say('pinnedCertificate')} <code>{draft.fingerprint}</code>
        </p>
      )}
    </fieldset>
  );
}
