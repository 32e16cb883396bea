import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CLIENT } from '../support/authority.ts';
import { Desktop } from '../support/desktop.ts';
import { useOAuth } from '../support/oauth-scene.ts';
import { refuse, SIGN_IN } from '../support/relay.ts';
import { MINUTE } from '../support/rules.ts';
import { parseLines, Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';

const scenes = useOAuth();
const SECRETS = /access-|refresh-|client-secret/;

test.each(['google', 'microsoft'])(
  'a first sign-in with %s watches the mailbox, and shows no token',
  async (service) => {
    const { mailbox, relay, rulie, host, prompt } = await scenes.signingIn(service);
    expect(new URL(prompt.url).searchParams.get('code_challenge_method')).toBe('S256');
    expect(await scenes.consent(prompt.url)).toContain(`signed in to ${mailbox.user}`);
    const { account } = await host.call('signIn.wait', { id: prompt.id });
    expect(account.oauth).toMatchObject({ service, clientId: CLIENT.clientId });

    await host.untilState('watching');
    await mailbox.deliver({ subject: 'By token' });
    await host.untilShown('By token');
    expect(relay.count(/AUTHENTICATE XOAUTH2/)).toBeGreaterThan(0);
    expect(JSON.stringify(host.messages)).not.toMatch(SECRETS);
    expect(rulie.storedBytes().toString('latin1')).not.toMatch(SECRETS);
  },
);

test('a token is renewed before it expires, with no trouble shown', async () => {
  const { mailbox, host, prompt, user } = await scenes.signingIn('google');
  user.lifetime = 4;
  await scenes.consent(prompt.url);
  await host.untilState('watching');
  const states = new Set();
  await until(async () => {
    states.add((await host.list('accounts.list'))[0].state);
    return user.refreshes >= 3;
  });
  await mailbox.deliver({ subject: 'Later' });
  await host.untilShown('Later');
  expect([...states]).toEqual(['watching']);
});

test('a token that the server ends in mid-IDLE is replaced, and what came meanwhile is shown', async () => {
  const { mailbox, relay, host } = await scenes.signedIn('microsoft');
  await until(() => relay.idlers === 1);
  relay.silence();
  await mailbox.deliver({ subject: 'Meanwhile' });
  scenes.authority.revoke(mailbox.user, [scenes.authority.accessTokens]);
  for (const link of relay.links) {
    link.say('* BYE Session invalidated - AccessTokenExpired\r\n');
  }
  relay.cut();
  await host.untilShown('Meanwhile');
  expect(host.notices).toEqual([]);
});

test('a rotated token outlives a kill, and one that met a full disk is stored later', async () => {
  const { mailbox, relay, rulie, host, user } = await scenes.signedIn('microsoft');
  const limitFiles = (size) =>
    execFileSync('prlimit', [`--pid=${host.child.pid}`, `--fsize=${size}:`]);
  await host.call('settings.set', { schedulerSeconds: 1 });
  const sealed = () => rulie.query('SELECT sealed_secret FROM accounts')[0].sealed_secret;
  const before = sealed();

  limitFiles(1);
  const { refreshes } = user;
  scenes.authority.revoke(mailbox.user, [scenes.authority.accessTokens]);
  relay.cut();
  await until(() => user.refreshes > refreshes && relay.idlers === 1);
  expect(sealed()).toBe(before);
  limitFiles('unlimited');
  await until(() => sealed() !== before);

  await host.kill();
  const next = await rulie.host();
  await mailbox.deliver({ subject: 'After the kill' });
  await next.untilShown('After the kill');
});

test('a token service that is down is waited out; a revoked sign-in is told of once, and mended', async () => {
  const { mailbox, relay, rulie, host, user } = await scenes.signedIn('google');
  user.isDown = true;
  scenes.authority.revoke(mailbox.user, [scenes.authority.accessTokens]);
  relay.cut();
  await until(() => user.refusals > 0);
  await host.untilState('retrying');

  scenes.authority.revoke(mailbox.user);
  for (const count of [1, 2]) {
    await until(() => rulie.log().split('SIGN_IN_REFUSED').length > count);
    await rulie.sleepFor(MINUTE);
  }
  const { id } = await host.untilState('needsSignIn');
  await until(() => host.notices.length > 0);
  await mailbox.deliver({ subject: 'While revoked' });

  user.isDown = false;
  const again = await host.call('signIn.start', { id, oauth: { service: 'google' } });
  await scenes.consent(again.url);
  await host.untilShown('While revoked');
  expect(host.notices).toMatchObject([{ title: `Sign in again to ${mailbox.user}` }]);
  await until(() => host.withdrawn.includes(host.notices[0].id));
});

test('a fresh token that the server refuses once is tried again without a word', async () => {
  const { mailbox, relay, rulie, host } = await scenes.signedIn('microsoft');
  relay.onCommand = refuse(SIGN_IN, 'NO AUTHENTICATE failed.');
  relay.cut();
  await until(() => rulie.log().includes('SIGN_IN_REFUSED'));
  relay.onCommand = undefined;
  await mailbox.deliver({ subject: 'Meanwhile' });
  await rulie.sleepFor(MINUTE);
  await host.untilShown('Meanwhile');
  expect(host.notices).toEqual([]);
});

test.each([
  [{ error: 'access_denied' }, 'SIGN_IN_REFUSED', 'Access was not allowed'],
  [
    { error: 'access_denied', error_description: 'AADSTS90094: <b>admin</b>' },
    'ADMIN_CONSENT_REQUIRED',
    '/v2.0/adminconsent?client_id=client-1',
  ],
  [{ email: 'someone-else@mail.example' }, 'SIGN_IN_REFUSED', 'Sign in again, and choose'],
  [
    { error: 'access_denied', error_description: 'AADSTS530035' },
    'SIGN_IN_REFUSED',
    'in a browser',
  ],
  [{ code: 'made-up' }, 'SIGN_IN_REFUSED', 'Bad code'],
])('a refusal (%j) is explained, and nothing is saved', async (answer, code, words) => {
  const { host, prompt } = await scenes.signingIn('microsoft');
  expect(await scenes.consent(prompt.url, answer)).toContain(words);
  await expect(host.call('signIn.wait', { id: prompt.id })).rejects.toMatchObject({ code });
  expect(await host.list('accounts.list')).toEqual([]);
});

test('a wrong state is turned away, and the real sign-in goes on', async () => {
  const { host, prompt } = await scenes.signingIn('google');
  const asked = scenes.internet.requests.length;
  expect(await scenes.consent(prompt.url, { state: 'wrong' })).toContain('not the sign-in');
  expect(scenes.internet.requests).toHaveLength(asked);
  await scenes.consent(prompt.url);
  await host.untilState('watching');
});

test('a sign-in can be cancelled, needs a client, and sends no token to another server', async () => {
  const { host, prompt } = await scenes.signingIn('google');
  await host.call('signIn.cancel', { id: prompt.id });
  await expect(host.call('signIn.wait', prompt)).rejects.toMatchObject({
    code: 'SIGN_IN_ABANDONED',
  });
  const start = (more) =>
    host.call('signIn.start', {
      email: 'me@mail.example',
      oauth: { service: 'microsoft' },
      ...more,
    });
  await expect(start()).rejects.toMatchObject({ code: 'CLIENT_REQUIRED' });
  await expect(start({ host: 'imap.other.example' })).rejects.toThrow('is not sent to');
});

test('the command line signs in to Microsoft by device codes, with no engine running', async () => {
  const mailbox = await scenes.mailbox();
  const rulie = new Rulie(scenes.internet.env);
  const server = [
    '--host',
    '127.0.0.1',
    '--port',
    `${scenes.dovecot.tlsPort}`,
    '--webmail',
    'outlook',
  ];
  const client = ['--oauth', 'microsoft', '--client-id', CLIENT.clientId];
  const adding = rulie.spawn([
    'accounts',
    'add',
    '--json',
    '--email',
    mailbox.user,
    ...server,
    ...client,
  ]);
  for (const index of [0, 1]) {
    const [, code] = await until(
      () => [...adding.stderr.matchAll(/enter the code (\w+)\n/g)][index],
    );
    scenes.authority.enterCode(code, mailbox.user);
  }
  await until(() => adding.child.exitCode === 0 && adding.stdout);
  expect(parseLines(adding.stdout)).toMatchObject([{ oauth: { service: 'microsoft' } }]);
  expect(await rulie.json(['accounts', 'test'])).toMatchObject([{ ok: true }]);
  expect(await rulie.json(['accounts', 'test'])).toMatchObject([{ ok: true }]);
});

test('a browser that closes during a refresh does not take the rotated token with it', async () => {
  const { mailbox, relay, rulie, host, user } = await scenes.signedIn('microsoft');
  user.onRefresh = async () => {
    user.onRefresh = undefined;
    await new Promise((resolve) => host.child.stdin.end(resolve));
  };
  scenes.authority.revoke(mailbox.user, [scenes.authority.accessTokens]);
  relay.cut();
  await until(() => host.child.exitCode !== null);
  await (await rulie.host()).untilState('watching');
});

test('the link for an administrator asks for mail access itself', async () => {
  const { host, prompt } = await scenes.signingIn('microsoft');
  await scenes.consent(prompt.url, { error: 'access_denied', error_description: 'AADSTS90094' });
  const { problem } = await host.call('signIn.wait', { id: prompt.id }).catch((error) => error);
  const link = new URL(/https:\S+/.exec(problem.remedy)[0]);
  expect(link.pathname).toBe('/organizations/v2.0/adminconsent');
  expect(Object.fromEntries(link.searchParams)).toEqual({
    client_id: CLIENT.clientId,
    redirect_uri: 'http://localhost',
    scope:
      'https://outlook.office.com/IMAP.AccessAsUser.All offline_access https://graph.microsoft.com/Mail.ReadBasic',
  });
});

async function addingAtTerminal(env, ...flags) {
  const [desktop, mailbox] = [await Desktop.start(), await scenes.mailbox()];
  const rulie = new Rulie({ ...scenes.internet.env, ...desktop.env, ...env });
  const server = ['--email', mailbox.user, '--host', `127.0.0.1:${scenes.dovecot.tlsPort}`];
  const client = ['--oauth', 'microsoft', '--client-id', CLIENT.clientId];
  return {
    desktop,
    terminal: rulie.inTerminal(['accounts', 'add', ...server, ...client, ...flags]),
  };
}

test('at a desktop terminal, the command line signs in to Microsoft by the redirect', async () => {
  const { desktop, terminal } = await addingAtTerminal({ DISPLAY: ':0' });
  await scenes.consent(await until(() => desktop.opened()[0]));
  await until(() => terminal.stdout.includes('Added'));
  expect(terminal.stdout).not.toContain('enter the code');
});

test.each([
  ['with no screen', {}, []],
  ['over SSH', { DISPLAY: ':0', SSH_TTY: '/dev/pts/1' }, []],
  ['for JSON', { DISPLAY: ':0' }, ['--json']],
  ['when asked', { DISPLAY: ':0' }, ['--device-code']],
])('a terminal gets the device code %s', async (_when, env, flags) => {
  const { desktop, terminal } = await addingAtTerminal(env, ...flags);
  await until(() => terminal.stdout.includes('enter the code'));
  expect(desktop.opened()).toEqual([]);
});
