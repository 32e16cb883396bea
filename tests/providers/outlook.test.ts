import { expect, test } from 'vitest';
import { GRAPH } from '../support/authority.ts';
import { useOAuth } from '../support/oauth-scene.ts';

import { rule } from '../support/rules.ts';
import { until } from '../support/until.ts';
import { toPhone, Webhook } from '../support/webhook.ts';

const scenes = useOAuth();
const LINK = 'https://outlook.office365.com/owa/?ItemID=AAMk%2BA%3D&exvsurl=1';
const found = (...value) => Response.json({ value });

async function clickWith(answers, scene) {
  const { mailbox, host } =
    scene ?? (await scenes.signedIn('microsoft', { webmail: 'microsoft365' }));
  const filters = [];
  scenes.internet.pages.set(GRAPH, ({ url, headers }) => {
    const token = scenes.authority.valid(headers.authorization.replace('Bearer ', ''));
    filters.push(url.searchParams.get('$filter'));
    return token?.scope.includes('Mail.ReadBasic')
      ? answers.shift()()
      : new Response('', { status: 401 });
  });
  await mailbox.deliver({ subject: 'Click', messageId: "o'neil+a&b@x.example" });
  const { id } = await host.untilShown('Click');
  expect(filters).toEqual([]);
  const { url } = await host.call('notifications.open', { id });
  return { url, filters, hint: `login_hint=${encodeURIComponent(mailbox.user)}` };
}

test('a click asks Graph for the link of the copy that arrived then', async () => {
  const sentCopy = { webLink: `${LINK}&other`, receivedDateTime: '2020-01-01T00:00:00Z' };
  const { url, filters, hint } = await clickWith([
    () => found(sentCopy, { webLink: LINK, receivedDateTime: new Date().toISOString() }),
  ]);
  expect(filters).toEqual(["internetMessageId eq '<o''neil+a&b@x.example>'"]);
  expect(url).toBe(`${LINK}&${hint}`);
});

test('a short throttling is waited out', async () => {
  const throttled = () => new Response('', { status: 429, headers: { 'retry-after': '0' } });
  expect((await clickWith([throttled, () => found({ webLink: LINK })])).url).toContain(LINK);
});

test.each([
  ['finds nothing', () => found()],
  ['throttles for long', () => new Response('', { status: 429, headers: { 'retry-after': '60' } })],
  ['does not answer', () => new Promise(() => {})],
  ['answers nonsense', () => new Response('<html>')],
  ['names another host', () => found({ webLink: 'https://outlook.live.com.other.example/' })],
])("when Graph %s, that account's inbox opens", async (_name, answer) => {
  const { url, hint } = await clickWith([answer]);
  expect(url).toBe(`https://outlook.office.com/mail/?${hint}`);
});

test('with the second consent declined, the account still works and opens the inbox', async () => {
  const scene = await scenes.signingIn('microsoft', { webmail: 'outlook' });
  const page = await scenes.consent(scene.prompt.url, { second: { error: 'access_denied' } });
  expect(page).toContain('A click will open your inbox');
  await scene.host.untilState('watching');
  expect((await clickWith([], scene)).url).toContain('https://outlook.live.com/mail/?');
  expect(scene.host.notices).toEqual([]);
});

test.each([
  ['subject', 1],
  ['sender', 0],
])(
  "a destination that shares the %s has Graph asked %i times for the mail's own link",
  async (share, times) => {
    const { mailbox, host } = await scenes.signedIn('microsoft', { webmail: 'microsoft365' });
    const webhook = await Webhook.start();
    await host.call('destinations.create', {
      name: 'phone',
      type: 'webhook',
      url: webhook.url,
      share,
    });
    await host.call('rules.create', { rule: rule('Sent on', toPhone()) });
    let asked = 0;
    scenes.internet.pages.set(GRAPH, () => {
      asked += 1;
      return found({ webLink: LINK });
    });
    await mailbox.deliver({ subject: 'Tap' });
    const json = await until(() => webhook.taken[0]);
    expect([asked, json.mails[0].url]).toEqual([
      times,
      times ? expect.stringContaining(LINK) : null,
    ]);
  },
);
