import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OAuthService } from '../../../native-host/api/oauth.ts';
import { say, type WordKey } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { ExternalLink } from '../controls/external-link.tsx';
import { TextField } from '../controls/field.tsx';
import type { SectionProps } from './account-draft.ts';

const GUIDES: Record<OAuthService, { page: string; steps: WordKey[] }> = {
  google: {
    page: 'https://console.cloud.google.com/auth/overview',
    steps: [
      'googleStep1',
      'googleStep2',
      'googleStep3',
      'googleStep4',
      'googleStep5',
      'googleStep6',
    ],
  },
  microsoft: {
    page: 'https://entra.microsoft.com/#view/Microsoft_AAD_RegisteredApps/ApplicationsListBlade',
    steps: ['microsoftStep1', 'microsoftStep2', 'microsoftStep3', 'microsoftStep4'],
  },
};

type GuideProps = SectionProps & { service: OAuthService; isStored: boolean };

/** How to register the app that OAuth needs, and the fields for what that gives. */
export function ClientGuide({ draft, change, service, isStored }: GuideProps): JSX.Element {
  const isNeeded = !isStored && !draft.builtInClients.includes(service);
  const [startsOpen] = useState(isNeeded);
  const { page, steps } = GUIDES[service];
  const [first = 'continue', ...others] = steps;
  return (
    <>
      {isNeeded && service === 'google' && (
        <Banner tone="note">
          <p>{say('appPasswordIsQuicker')}</p>
          <Button onClick={() => change({ method: 'password' })}>{say('useAppPassword')}</Button>
        </Banner>
      )}
      <p class="hint">{say(isNeeded ? 'clientNeeded' : 'noPasswordSeen', say(service))}</p>
      <details open={startsOpen}>
        <summary>{say('ownApp')}</summary>
        <ol class="steps">
          <li>
            <ExternalLink href={page}>{say(first)}</ExternalLink>
          </li>
          {others.map((step) => (
            <li key={step}>{say(step)}</li>
          ))}
        </ol>
        <TextField
          label={say('clientId')}
          required={isNeeded}
          value={draft.clientId}
          onInput={(clientId) => change({ clientId })}
        />
        {service === 'google' ? (
          <TextField
            label={say('clientSecret')}
            type="password"
            required={isNeeded}
            value={draft.clientSecret}
            onInput={(clientSecret) => change({ clientSecret })}
          />
        ) : (
          <TextField
            label={say('tenant')}
            hint={say('tenantHint')}
            value={draft.tenant}
            onInput={(tenant) => change({ tenant })}
          />
        )}
      </details>
    </>
  );
}
