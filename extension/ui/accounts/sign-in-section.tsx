import type { JSX } from 'preact';
import type { OAuthService } from '../../../native-host/api/oauth.ts';
import { needsOwnAddress, type Provider } from '../../../native-host/api/providers.ts';
import { say } from '../../words.ts';
import { Banner } from '../controls/banner.tsx';
import { ExternalLink } from '../controls/external-link.tsx';
import { TextField } from '../controls/field.tsx';
import { Select } from '../controls/select.tsx';
import { providerIn, type SectionProps } from './account-draft.ts';
import { ClientGuide } from './client-guide.tsx';

type SignInProps = SectionProps & { storedMethod: 'password' | OAuthService | undefined };

export function SignInSection({ draft, change, storedMethod }: SignInProps): JSX.Element {
  const provider = providerIn(draft);
  const isStored = storedMethod === draft.method;
  const methods = {
    ...((!provider || provider.password) && {
      password: say(provider ? 'appPassword' : 'password'),
    }),
    ...(provider?.oauth && { [provider.oauth]: say(`signInWith_${provider.oauth}`) }),
  };
  if (!(draft.method in methods)) {
    Object.assign(methods, {
      [draft.method]: say(draft.method === 'password' ? 'password' : `signInWith_${draft.method}`),
    });
  }
  return (
    <fieldset class="section">
      <legend>{say('signIn')}</legend>
      {Object.keys(methods).length > 1 && (
        <Select
          label={say('signInMethod')}
          value={draft.method}
          options={methods}
          onChange={(method) => change({ method })}
        />
      )}
      {needsOwnAddress(provider, draft.email.trim()) && (
        <TextField
          label={say('icloudAddress')}
          hint={say('icloudAddressHint')}
          placeholder="name@icloud.com"
          required
          value={draft.user}
          onInput={(user) => change({ user })}
        />
      )}
      {draft.method === 'password' ? (
        <>
          {provider && !isStored && <PasswordAdvice provider={provider} />}
          <TextField
            label={say(provider?.password?.kind === 'app' ? 'appPassword' : 'password')}
            hint={isStored ? say('passwordKept') : say('passwordStays')}
            type="password"
            required={!isStored}
            value={draft.password}
            onInput={(password) => change({ password })}
          />
        </>
      ) : (
        <ClientGuide draft={draft} change={change} service={draft.method} isStored={isStored} />
      )}
    </fieldset>
  );
}

function PasswordAdvice({ provider: { name, password } }: { provider: Provider }): JSX.Element {
  return (
    <Banner tone="note">
      <p>{say(password ? `${password.kind}PasswordAdvice` : 'noPasswords', name)}</p>
      {password && (
        <ExternalLink href={password.page}>
          {say(`${password.kind}PasswordLink`, name)}
        </ExternalLink>
      )}
    </Banner>
  );
}
