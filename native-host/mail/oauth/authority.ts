import * as oauth from 'oauth4webapi';
import { HOUR, SECOND } from '../../base/durations.ts';
import { RulieError } from '../../base/errors.ts';
import { fetchFromWeb } from '../../system/network/web.ts';
import { asOAuthFault } from './faults.ts';
import { type Client, type Purpose, SERVICES } from './services.ts';

const TIMEOUT = 30 * SECOND;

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
    const { issuer, authorize, token, device } = SERVICES[client.service].endpoints(client.tenant);
    this.server = {
      issuer,
      authorization_endpoint: authorize,
      token_endpoint: token,
      device_authorization_endpoint: device,
    };
    this.app = { client_id: client.clientId };
    this.proof = client.clientSecret ? oauth.ClientSecretPost(client.clientSecret) : oauth.None();
    this.scope = SERVICES[client.service].scopes[purpose];
  }

  async requestCode(redirect: string, email: string): Promise<CodeRequest> {
    const { server, app, proof } = this;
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
      this.obtain(async (options) => {
        // Microsoft's issuer is the user's own tenant, which is not known beforehand.
        answer.delete('iss');
        const code = oauth.validateAuthResponse(server, app, answer, state);
        const request = [server, app, proof, code, redirect, verifier, options] as const;
        const response = await oauth.authorizationCodeGrantRequest(...request);
        return oauth.processAuthorizationCodeResponse(server, app, await withoutIdToken(response));
      });
    return { url: `${server.authorization_endpoint}?${query}`, state, redeem };
  }

  async requestDeviceCode(): Promise<DeviceRequest> {
    const { server, app, proof, scope } = this;
    if (!server.device_authorization_endpoint) {
      const message = 'Google gives no access to mail by a device code.';
      throw new RulieError('BAD_REQUEST', message, { remedy: 'Sign in through a browser.' });
    }
    const device = await this.guard(async () => {
      const options = requestOptions();
      const response = await oauth.deviceAuthorizationRequest(
        server,
        app,
        proof,
        { scope },
        options,
      );
      return oauth.processDeviceAuthorizationResponse(server, app, response);
    });
    const poll: DeviceRequest['poll'] = () =>
      this.guard(async () => {
        const options = requestOptions();
        const request = [server, app, proof, device.device_code, options] as const;
        const response = await withoutIdToken(await oauth.deviceCodeGrantRequest(...request));
        return oauth.processDeviceCodeResponse(server, app, response).then(tokensOf, asWaiting);
      });
    const interval = (device.interval ?? 5) * SECOND;
    return { url: device.verification_uri, userCode: device.user_code, interval, poll };
  }

  refresh(refreshToken: string): Promise<Tokens> {
    const { server, app, proof } = this;
    return this.obtain(async (options) => {
      const response = await oauth.refreshTokenGrantRequest(
        server,
        app,
        proof,
        refreshToken,
        options,
      );
      return oauth.processRefreshTokenResponse(server, app, await withoutIdToken(response));
    });
  }

  private obtain(
    request: (options: oauth.TokenEndpointRequestOptions) => Promise<oauth.TokenEndpointResponse>,
  ): Promise<Tokens> {
    const additionalParameters: Record<string, string> =
      this.client.service === 'microsoft' ? { scope: this.scope } : {};
    return this.guard(async () =>
      tokensOf(await request({ additionalParameters, ...requestOptions() })),
    );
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

function tokensOf(response: oauth.TokenEndpointResponse): Tokens {
  return {
    accessToken: response.access_token,
    lifetime: response.expires_in ? response.expires_in * SECOND : HOUR,
    refreshToken: response.refresh_token,
  };
}

function asWaiting(error: unknown): 'authorization_pending' | 'slow_down' {
  const code = error instanceof oauth.ResponseBodyError ? error.error : '';
  if (code === 'authorization_pending' || code === 'slow_down') {
    return code;
  }
  throw error;
}

/** Rulie asks for none. One that came anyway could fail a check, and take the other tokens along. */
async function withoutIdToken(response: Response): Promise<Response> {
  if (response.status !== 200) {
    return response;
  }
  const { id_token: _, ...tokens } = await response.json();
  return Response.json(tokens);
}
