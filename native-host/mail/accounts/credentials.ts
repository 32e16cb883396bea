import type { AccountFields } from '../../api/account.ts';
import type { OAuthState } from '../../api/oauth.ts';
import { providerOf } from '../../api/providers.ts';
import { RulieError } from '../../base/errors.ts';
import { phrase } from '../../words/words.ts';
import type { Auth } from '../imap/login.ts';
import type { Tokens } from '../oauth/authority.ts';
import type { Client } from '../oauth/services.ts';
import { secretOf } from '../oauth/token-keeper.ts';

/** Providers show an app password in groups of four. */
const GROUPED = /^\s*[a-z0-9]{4}(\s+[a-z0-9]{4}){2,3}\s*$/i;

/** A way to sign in that is yet to be tried. */
export interface Credential {
  auth: Auth;
  /** What is stored if it works. Absent for the one that is stored already. */
  kept?: { secret: string; oauth: OAuthState | null };
}

/** The forms of a typed password to try, in order. */
export function passwordCredentials(account: AccountFields, password: string): Credential[] {
  const provider = providerOf(account);
  if (provider && !provider.password) {
    throw new RulieError('SIGN_IN_REFUSED', phrase('error_noPasswords', provider.name), {
      remedy: phrase('remedy_noPasswords'),
      command: '--oauth',
    });
  }
  const joined = GROUPED.test(password) ? password.replace(/\s/g, '') : password;
  // On an unknown server the spaces may be part of the password, so it is tried as typed first.
  const forms = provider ? [joined.trim(), password] : [password, joined];
  return [...new Set(forms)].map((secret) => ({
    auth: { secret },
    kept: { secret, oauth: null },
  }));
}

export function oauthCredential(client: Client, tokens: Tokens, now: number): Credential {
  const { clientSecret: _, ...app } = client;
  const token = { renewAt: now + tokens.lifetime, isFresh: true, discard() {} };
  return {
    auth: { secret: tokens.accessToken, token },
    kept: { oauth: { ...app, signedInAt: now }, secret: secretOf(client, tokens) },
  };
}
