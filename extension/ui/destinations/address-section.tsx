import type { JSX } from 'preact';
import { needsConsent } from '../../../native-host/api/destination-address.ts';
import type { DestinationType } from '../../../native-host/api/destination-kinds.ts';
import { say } from '../../words.ts';
import { TextField } from '../controls/field.tsx';
import { Checkbox } from '../controls/switch.tsx';
import type { AddressDraft } from './address-draft.ts';
import { Subscription } from './subscription.tsx';

interface Props {
  draft: AddressDraft;
  change: (changes: Partial<AddressDraft>) => void;
}

export function AddressSection({ type, ...props }: Props & { type: DestinationType }): JSX.Element {
  return type === 'ntfy' ? <TopicFields {...props} /> : <WebhookFields {...props} />;
}

function TopicFields({ draft, change }: Props): JSX.Element {
  return (
    <fieldset class="section">
      <legend>{say('onYourPhone')}</legend>
      <Subscription draft={draft} />
      <details>
        <summary>{say('ownNtfy')}</summary>
        <TextField label={say('ntfyServer')} value={draft.url} onInput={(url) => change({ url })} />
        <TextField
          label={say('ntfyTopic')}
          value={draft.topic}
          onInput={(topic) => change({ topic })}
        />
        <TextField
          label={say('ntfyToken')}
          hint={say('ntfyTokenHint')}
          type="password"
          value={draft.token}
          onInput={(token) => change({ token })}
        />
      </details>
      <Consent draft={draft} change={change} />
    </fieldset>
  );
}

function WebhookFields({ draft, change }: Props): JSX.Element {
  return (
    <fieldset class="section">
      <legend>{say('type_webhook')}</legend>
      <TextField
        label={say('webhookUrl')}
        hint={say('webhookUrlHint')}
        placeholder="https://hooks.example/mail"
        required
        value={draft.url}
        onInput={(url) => change({ url })}
      />
      <TextField
        label={say('signingSecret')}
        hint={say('signingSecretHint')}
        placeholder="whsec_…"
        type="password"
        value={draft.token}
        onInput={(token) => change({ token })}
      />
      <Consent draft={draft} change={change} />
    </fieldset>
  );
}

function Consent({ draft, change }: Props): JSX.Element | null {
  return needsConsent(draft.url) ? (
    <Checkbox
      label={say('allowHttp')}
      isOn={draft.allowHttp}
      onChange={(allowHttp) => change({ allowHttp })}
    />
  ) : null;
}
