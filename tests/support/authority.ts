import { createHash, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './scratch.ts';

const MICROSOFT = 'login.microsoftonline.com/common/oauth2/v2.0';
const GRAPH_SCOPE = /graph\.microsoft\.com/;
export const GRAPH = 'graph.microsoft.com/v1.0/me/messages';
export const CLIENT = { clientId: 'client-1', clientSecret: 'client-secret-1' };

const refuse = (error, error_description, status = 400) =>
  Response.json({ error, error_description }, { status });

/**
 * Google's and Microsoft's authorization servers, as their docs describe them. It is stricter than
 * Microsoft in one way: a refresh token works once, so that losing a rotated one shows.
 */
export class Authority {
  grants = new Map();
  accessTokens = new Map();
  refreshTokens = new Map();
  /** For each address: {lifetime, consents, refreshes, fault, onRefresh}. */
  users = new Map();

  constructor(internet) {
    this.internet = internet;
    internet.pages.set('oauth2.googleapis.com/token', ({ form }) => this.token(form, 'google'));
    internet.pages.set(`${MICROSOFT}/token`, ({ form }) => this.token(form, 'microsoft'));
    internet.pages.set(`${MICROSOFT}/devicecode`, ({ form }) => this.deviceCode(form));
    internet.pages.set('introspect', ({ form }) => {
      const token = this.valid(form.get('token'));
      return Response.json({
        active: !!token && !GRAPH_SCOPE.test(token.scope),
        email: token?.email,
      });
    });
  }

  /** What has Dovecot take XOAUTH2 and ask this server about each token. */
  dovecotSettings() {
    const path = join(scratchFolder('oauth'), 'oauth2.conf');
    const lines = [
      `introspection_url = ${this.internet.origin}/introspect`,
      'introspection_mode = post',
      'username_attribute = email',
      'active_attribute = active',
      'active_value = true',
    ];
    writeFileSync(path, `${lines.join('\n')}\n`);
    return `auth_mechanisms = plain login xoauth2
      passdb {
        driver = oauth2
        mechanisms = xoauth2
        args = ${path}
      }`;
  }

  user(email) {
    if (!this.users.has(email)) {
      this.users.set(email, { lifetime: 3600, consents: new Set(), refreshes: 0 });
    }
    return this.users.get(email);
  }

  valid(accessToken) {
    const token = this.accessTokens.get(accessToken);
    return token?.expiresAt > Date.now() ? token : undefined;
  }

  /** Plays the user on the consent page. Gives the address that the browser is sent back to. */
  consent(url, { email, ...answer } = {}) {
    const query = Object.fromEntries(new URL(url).searchParams);
    const code = randomUUID();
    this.grants.set(code, { ...query, email: email ?? query.login_hint });
    const result = answer.error ? {} : { code };
    return `${query.redirect_uri}/?${new URLSearchParams({ state: query.state, ...result, ...answer })}`;
  }

  enterCode(userCode, email) {
    [...this.grants.values()].find((grant) => grant.userCode === userCode).email = email;
  }

  revoke(email, kinds = [this.accessTokens, this.refreshTokens]) {
    for (const tokens of kinds) {
      for (const [value] of [...tokens].filter(([, token]) => token.email === email)) {
        tokens.delete(value);
      }
    }
  }

  deviceCode(form) {
    const [device_code, userCode] = [randomUUID(), randomUUID().slice(0, 8)];
    this.grants.set(device_code, { userCode, scope: form.get('scope') });
    const verification_uri = 'https://microsoft.com/devicelogin';
    return Response.json({
      device_code,
      user_code: userCode,
      verification_uri,
      expires_in: 900,
      interval: 1,
    });
  }

  async token(form, service) {
    const secret = service === 'google' ? CLIENT.clientSecret : null;
    if (form.get('client_id') !== CLIENT.clientId || form.get('client_secret') !== secret) {
      return refuse('invalid_client', 'The OAuth client was not found.', 401);
    }
    if (form.get('scope')?.match(/https:/g).length > 1) {
      return refuse('invalid_request', 'AADSTS28000: The scope names more than one resource.');
    }
    if (form.get('grant_type') === 'refresh_token') {
      return this.refresh(form, service);
    }
    const code = form.get('code') ?? form.get('device_code');
    const grant = this.grants.get(code);
    if (grant?.userCode && !grant.email) {
      return refuse('authorization_pending');
    }
    const challenge = createHash('sha256')
      .update(form.get('code_verifier') ?? '')
      .digest('base64url');
    const isProven =
      challenge === grant?.code_challenge && form.get('redirect_uri') === grant.redirect_uri;
    if (!grant?.userCode && !isProven) {
      return refuse('invalid_grant', 'Bad code or verifier.');
    }
    this.grants.delete(code);
    this.user(grant.email).consents.add(grant.scope);
    return this.issue(grant, /offline/.test(`${grant.scope} ${grant.access_type}`));
  }

  async refresh(form, service) {
    const grant = this.refreshTokens.get(form.get('refresh_token'));
    if (!grant) {
      return refuse('invalid_grant', 'Token has been expired or revoked.');
    }
    const user = this.user(grant.email);
    const scope = form.get('scope') ?? grant.scope;
    if (user.isDown) {
      user.refusals = (user.refusals ?? 0) + 1;
      return new Response('Service Unavailable', { status: 503 });
    }
    if (!user.consents.has(scope)) {
      return refuse('invalid_grant', 'AADSTS65001: The user or administrator has not consented.');
    }
    user.refreshes += 1;
    await user.onRefresh?.();
    const rotates = service === 'microsoft';
    if (rotates) {
      this.refreshTokens.delete(form.get('refresh_token'));
    }
    return this.issue({ ...grant, scope }, rotates);
  }

  issue({ email, scope }, withRefreshToken) {
    const { lifetime } = this.user(email);
    const [access_token, refresh_token] = [`access-${randomUUID()}`, `refresh-${randomUUID()}`];
    this.accessTokens.set(access_token, { email, scope, expiresAt: Date.now() + lifetime * 1000 });
    if (withRefreshToken) {
      this.refreshTokens.set(refresh_token, { email, scope });
    }
    const lasting = withRefreshToken ? { refresh_token } : {};
    return Response.json({ token_type: 'Bearer', access_token, expires_in: lifetime, ...lasting });
  }
}
