import * as oauth from 'oauth4webapi';
import { HOUR, SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { fetchFromWeb } from '../../system/network/web.ts';
import { phrase } from '../../words/words.ts';
import { asOAuthFault } from './faults.ts';
import { type Client, type Purpose, SERVICES } from './services.ts';

const TIMEOUT = 30 * SECOND;
const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';

export interface Tokens {
  accessToken: string;
  lifetime: number;
  refreshToken: string | undefined;
}

export interface CodeRequest {
  url: string;
  state: string;
  /** Takes the query of the redirect. */
  redeem(answer: URLSearchParams): Promise<Tokens>;
}

export interface DeviceRequest {
  url: string;
  userCode: string;
  interval: number;
  poll(): Promise<Tokens | 'authorization_pending' | 'slow_down'>;
}

/** Google's or Microsoft's authorization server, for one client and purpose. */
export class Authority {
  private readonly server: oauth.AuthorizationServer;
  private readonly app: oauth.Client;
  private readonly proof: oauth.ClientAuth;
  private readonly scope: string;

  constructor(
    private readonly client: Client,
    purpose: Purpose,
  ) {
    this.server = SERVICES[client.service].server(client.tenant);
    this.app = { client_id: client.clientId };
    this.proof = client.clientSecret ? oauth.ClientSecretPost(client.clientSecret) : oauth.None();
    this.scope = SERVICES[client.service].scopes[purpose];
  }

  async requestCode(redirect: string, email: string): Promise<CodeRequest> {
    const { server, app } = this;
    const verifier = oauth.generateRandomCodeVerifier();
    const state = oauth.generateRandomState();
    const query = new URLSearchParams({
      ...SERVICES[this.client.service].consentParameters,
      client_id: app.client_id,
      response_type: 'code',
      redirect_uri: redirect,
      scope: this.scope,
      state,
      code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      login_hint: email,
    });
    const redeem = (answer: URLSearchParams): Promise<Tokens> =>
      this.guard(() => {
        // Microsoft's issuer is the user's own tenant, which is not known beforehand.
        answer.delete('iss');
        const code = oauth.validateAuthResponse(server, app, answer, state).get('code') ?? '';
        const parameters = { code, redirect_uri: redirect, code_verifier: verifier };
        return this.requestTokens('authorization_code', parameters);
      });
    return { url: `${server.authorization_endpoint}?${query}`, state, redeem };
  }

  async requestDeviceCode(): Promise<DeviceRequest> {
    const { server, app, proof, scope } = this;
    if (!server.device_authorization_endpoint) {
      const message = phrase('error_noDeviceCode');
      throw new RulieError('BAD_REQUEST', message, { remedy: phrase('remedy_noDeviceCode') });
    }
    const device = await this.guard(async () => {
      const request = [server, app, proof, { scope }, requestOptions()] as const;
      const response = await oauth.deviceAuthorizationRequest(...request);
      return oauth.processDeviceAuthorizationResponse(server, app, response);
    });
    const { device_code } = device;
    const poll: DeviceRequest['poll'] = () =>
      this.guard(() => this.requestTokens(DEVICE_GRANT, { device_code }).catch(asWaiting));
    const interval = (device.interval ?? 5) * SECOND;
    return { url: device.verification_uri, userCode: device.user_code, interval, poll };
  }

  refresh(refreshToken: string): Promise<Tokens> {
    return this.guard(() => this.requestTokens('refresh_token', { refresh_token: refreshToken }));
  }

  private async requestTokens(grant: string, given: Record<string, string>): Promise<Tokens> {
    const { server, app, proof, scope } = this;
    // Microsoft is told which resource the token is for. A device code names it already.
    const needsScope = this.client.service === 'microsoft' && grant !== DEVICE_GRANT;
    const parameters = needsScope ? { ...given, scope } : given;
    const request = [server, app, proof, grant, parameters, requestOptions()] as const;
    const response = await withoutIdToken(await oauth.genericTokenEndpointRequest(...request));
    const tokens = await oauth.processGenericTokenEndpointResponse(server, app, response);
    return {
      accessToken: tokens.access_token,
      lifetime: tokens.expires_in ? tokens.expires_in * SECOND : HOUR,
      refreshToken: tokens.refresh_token,
    };
  }

  private async guard<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw await asOAuthFault(error, this.client);
    }
  }
}

function requestOptions(): oauth.HttpRequestOptions<'POST', URLSearchParams> {
  const signal = AbortSignal.timeout(TIMEOUT);
  return { signal, [oauth.customFetch]: (url, init) => fetchFromWeb(url, { ...init, signal }) };
}

function asWaiting(error: unknown): 'authorization_pending' | 'slow_down' {
  const code = error instanceof oauth.ResponseBodyError ? error.error : '';
  if (code === 'authorization_pending' || code === 'slow_down') {
    return code;
  }
  throw error;
}

/** Rulie asks for no ID token. One that came anyway could fail a check, and the other tokens would be lost. */
async function withoutIdToken(response: Response): Promise<Response> {
  if (response.status !== 200) {
    return response;
  }
  const { id_token: _, ...tokens } = await response.json();
  return Response.json(tokens);
}
