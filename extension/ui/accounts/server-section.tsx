import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Security } from '../../../native-host/api/account.ts';
import { splitServer } from '../../../native-host/api/typed-server.ts';
import { say } from '../../words.ts';
import { TextField } from '../controls/field.tsx';
import { SelectField } from '../controls/select.tsx';
import { providerIn, type SectionProps, USUAL_PORTS } from './account-draft.ts';

/** The server is always shown above the password, so the user sees where the password will go. */
export function ServerSection({ draft, change }: SectionProps): JSX.Element {
  const { source, host, port, security } = draft;
  const [startsOpen] = useState(!host || draft.serverFor === undefined);
  const otherUser = draft.user !== draft.email.trim() && draft.user && say('signsInAs', draft.user);
  const provider = providerIn(draft);
  return (
    <fieldset class="section">
      <legend>{provider?.name ?? say('server')}</legend>
      {!startsOpen && (
        <p>
          {[`${host}:${port}`, securityNames()[security], otherUser].filter(Boolean).join(' · ')}
        </p>
      )}
      {source === null && <p class="hint">{say('serverNotFound')}</p>}
      {source && !['hand', 'built-in'].includes(source) && (
        <p class="hint">{say('serverLookedUp')}</p>
      )}
      {startsOpen ? (
        <ServerFields draft={draft} change={change} />
      ) : (
        <details>
          <summary>{say('changeServer')}</summary>
          <ServerFields draft={draft} change={change} />
        </details>
      )}
    </fieldset>
  );
}

function ServerFields({ draft, change }: SectionProps): JSX.Element {
  function takeServer(typed: string): void {
    const { host, port, security = draft.security } = splitServer(typed);
    const usualPort = security === draft.security ? draft.port : USUAL_PORTS[security];
    change({ host, security, port: port ? String(port) : usualPort });
  }
  function setSecurity(security: Security): void {
    const hasUsualPort = draft.port === USUAL_PORTS[draft.security];
    change({ security, port: hasUsualPort ? USUAL_PORTS[security] : draft.port });
  }
  return (
    <>
      <TextField
        label={say('serverName')}
        placeholder="imap.example.org"
        required
        value={draft.host}
        // A fingerprint was confirmed for one server, so changing the server clears it.
        onInput={(host) => change({ host, fingerprint: null })}
        onCommit={({ value }) => takeServer(value)}
      />
      <div class="pair">
        <SelectField
          label={say('security')}
          value={draft.security}
          options={securityNames()}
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
    </>
  );
}

function securityNames(): Record<Security, string> {
  return { tls: 'TLS', starttls: 'STARTTLS', none: say('securityNone') };
}
