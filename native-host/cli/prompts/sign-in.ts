import type { Account, AccountChanges, SignInRequest } from '../../api/account.ts';
import type { OAuthClient, OAuthService, Prompt } from '../../api/oauth.ts';
import type { Call } from '../../api/paging.ts';
import { hasCode } from '../../base/errors.ts';
import { printRemark } from '../output/print.ts';
import type { AccountOptions } from './account-questions.ts';
import { ask, canAsk, readSecret } from './prompt.ts';

/** Takes the user through OAuth, and gives the account that it has added or signed in anew. */
export async function signIn(
  call: Call,
  { password: _, ...fields }: AccountChanges & { id?: string },
  service: OAuthService,
  options: AccountOptions,
): Promise<Account> {
  const { clientId, tenant, clientSecretStdin } = options;
  const clientSecret = clientSecretStdin ? await readClientSecret(true) : undefined;
  const flow = service === 'microsoft' && wantsDeviceCode(options) ? 'device' : 'browser';
  const request = { ...fields, flow, oauth: { service, clientId, clientSecret, tenant } } as const;
  let prompt = await start(call, request);
  await present(prompt, 'To sign in');
  for (;;) {
    const { account, next, remark } = await call('signIn.wait', { id: prompt.id });
    if (!next) {
      printRemark(remark ?? 'Signed in.');
      return account;
    }
    prompt = next;
    if (next.userCode) {
      await present(next, 'Signed in. To let a click open the very mail');
    }
  }
}

/** New Microsoft tenants block the device code, so it is for scripts and for where no browser is. */
function wantsDeviceCode({ redirect, deviceCode, json }: AccountOptions): boolean {
  // A script that is started from a terminal inherits its input, but reads the output itself.
  const isPerson = canAsk() && process.stdout.isTTY && process.stderr.isTTY && !json;
  return deviceCode ?? !(redirect || (isPerson && hasBrowser()));
}

function hasBrowser(): boolean {
  const { env, platform } = process;
  const isRemote = Boolean(env.SSH_CONNECTION || env.SSH_TTY);
  const hasScreen = ['win32', 'darwin'].includes(platform) || env.DISPLAY || env.WAYLAND_DISPLAY;
  return Boolean(hasScreen) && !isRemote;
}

async function start(call: Call, request: SignInRequest): Promise<Prompt> {
  try {
    return await call('signIn.start', request);
  } catch (error) {
    if (!hasCode(error, 'CLIENT_REQUIRED') || !canAsk()) {
      throw error;
    }
    printRemark(`${(error as Error).message} docs/providers.md shows how to register an app.`);
    return call('signIn.start', { ...request, oauth: await askForClient(request.oauth) });
  }
}

async function askForClient(known: OAuthClient): Promise<OAuthClient> {
  const clientId = known.clientId ?? (await ask('Client id', '--client-id'));
  const clientSecret = known.service === 'google' ? await readClientSecret(false) : undefined;
  return { ...known, clientId, clientSecret };
}

function readClientSecret(isOnStdin: boolean): Promise<string> {
  return readSecret('Client secret', '--client-secret-stdin', isOnStdin);
}

async function present({ url, userCode }: Prompt, purpose: string): Promise<void> {
  printRemark(`${purpose}, open ${url}${userCode ? ` and enter the code ${userCode}` : ''}`);
  if (!userCode && canAsk()) {
    const { openUrl } = await import('../../system/open-url.ts');
    // The address is on the screen, should no browser start.
    void openUrl(url);
  }
}
