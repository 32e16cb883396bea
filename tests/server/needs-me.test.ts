import { expect, test } from 'vitest';
import { composeMail } from '../support/mailbox.ts';
import { refuse } from '../support/relay.ts';
import { DAY, HOUR, MINUTE } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { starters } from '../support/starters.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const ADA = 'Ada Lovelace <ada@family.example>';
const ago = (time) => ({ arrivedAt: Date.now() - time, flags: ['\\Seen'] });
const dated = { Date: null };

/** The user has answered Ada within minutes and Cy within hours, flagged Di, and never answered Bo. */
async function withHistory({ mailbox }) {
  await mailbox.createFolders('Sent', 'Archive');
  const from = `Kim Reyes <${mailbox.user}>`;
  for (let age = 10; age < 19; age += 1) {
    await mailbox.deliver({ from: 'Bo Chen <bo@firm.example>', headers: dated }, ago(age * DAY));
  }
  for (const [to, delay] of [
    [ADA, 5 * MINUTE],
    ['cy@firm.example', 3 * HOUR],
  ]) {
    for (const age of [10, 20]) {
      const messageId = `${age}-${delay}@x`;
      await mailbox.deliver(
        { from: to, messageId, headers: dated },
        { ...ago(age * DAY), folder: 'Archive' },
      );
      const answer = {
        from,
        to,
        subject: 'Re: Hello',
        headers: { ...dated, 'In-Reply-To': `<${messageId}>` },
      };
      await mailbox.deliver(answer, { ...ago(age * DAY - delay), folder: 'Sent' });
    }
  }
  for (const age of [11, 12]) {
    await mailbox.deliver(
      { from: 'ed@far.example', headers: dated },
      { ...ago(age * DAY), flags: ['\\Answered'] },
    );
  }
}

async function watching(options) {
  const scene = await scenes.watching({ rules: starters(), before: withHistory, ...options });
  await until(() => scene.rulie.query('SELECT 1 FROM sender_counts').length > 0);
  return scene;
}

async function judged({ host, mailbox }, mail) {
  await mailbox.deliver({ to: mailbox.user, ...mail });
  return until(async () =>
    (await host.list('activity.list')).find(
      (each) =>
        each.mail.subject === mail.subject &&
        each.decisions.length > 0 &&
        each.undecidedRules.length === 0,
    ),
  );
}

test('the history of the first day decides between mails that read alike', async () => {
  const scene = await watching();
  const reasonsFor = async (from, more) =>
    (await judged(scene, { from, subject: `News ${crypto.randomUUID()}`, ...more })).decisions[0]
      .attention;
  expect(await reasonsFor(ADA, { body: 'Are you in?' })).toEqual({
    isNeeded: true,
    reasons: ['asks', 'usuallyAnswered'],
  });
  expect(await reasonsFor('ed@far.example')).toMatchObject({ isNeeded: true });
  expect(await reasonsFor('fay@far.example')).toMatchObject({ isNeeded: false });
  expect(await reasonsFor('bo@firm.example')).toEqual({
    isNeeded: false,
    reasons: ['neverAnswered'],
  });
  const toAll = { to: 'team@firm.example', headers: { Cc: scene.mailbox.user } };
  expect(
    await reasonsFor('cy@firm.example', { ...toAll, body: 'Kim, is the room booked?' }),
  ).toMatchObject({ isNeeded: true });
  expect(
    await reasonsFor('cy@firm.example', { ...toAll, body: 'Is the room booked?' }),
  ).toMatchObject({ isNeeded: false });
});

test('the history is kept as counts under hashes, and is cleared with the stored mail', async () => {
  const { host, rulie } = await watching();
  expect(await host.call('vips.suggest')).toEqual([
    { name: 'Ada Lovelace', address: 'ada@family.example', answered: 2, answerTime: 5 * MINUTE },
    { name: '', address: 'cy@firm.example', answered: 2, answerTime: 3 * HOUR },
  ]);
  expect(`${rulie.storedBytes()}`).not.toMatch(/lovelace|reyes|firm\.example|far\.example/i);
  await host.call('rules.delete', {
    id: (await host.list('rules.list')).find(({ name }) => name === 'needsMe').id,
  });
  await host.call('mail.clear');
  expect(rulie.query('SELECT 1 FROM sender_counts')).toEqual([]);
});

test('text is fetched only where it can change the verdict', async () => {
  const scene = await watching();
  const { host, relay } = scene;
  const fetchesText = async (mail) => {
    const before = relay.count(/BODY\.PEEK\[1\]/);
    await judged(scene, mail);
    return relay.count(/BODY\.PEEK\[1\]/) > before;
  };
  const headers = { 'User-Agent': 'Mutt' };
  const news = { 'List-Unsubscribe': '<mailto:leave@x.example>' };
  expect(await fetchesText({ subject: 'One', headers })).toBe(true);
  await host.call('vips.add', { addresses: ['ada@family.example'] });
  expect(await fetchesText({ subject: 'Two', headers })).toBe(false);
  const long = 'Some news.\r\n'.repeat(4000);
  expect(
    await fetchesText({ from: 'news@x.example', subject: 'Three', headers: news, body: long }),
  ).toBe(false);
});

test('mail is not held up by a history that the server does not hand over', async () => {
  const before = async (scene) => {
    await withHistory(scene);
    scene.relay.onCommand = refuse(/EXAMINE "?(Sent|Archive)/, 'NO [UNAVAILABLE] later');
  };
  const scene = await scenes.watching({ rules: starters(), before });
  const { host, mailbox } = scene;
  await mailbox.deliver({ to: mailbox.user, subject: 'Can you come?' });
  await host.untilShown('Can you come?');
  const { mail, decisions } = await judged(scene, { subject: 'Photos' });
  expect([mail.unreadable, decisions[0].rule]).toEqual([undefined, 'people']);
});

test('warnings go with the mail, an alert shows its address, and a forged code is not offered', async () => {
  const { host, mailbox, rulie } = await watching();
  const to = mailbox.user;
  await mailbox.deliver({
    to,
    from: '"Lovelace, Ada" <ada@evil.example>',
    subject: 'Can you buy gift cards?',
    headers: { 'Reply-To': 'ada@worse.example' },
  });
  expect(
    (await host.untilShown('Can you buy gift cards?')).message.split('\n').slice(1, 3),
  ).toEqual([
    '⚠ You know this name, but not this address.',
    '⚠ A reply would go to worse.example.',
  ]);
  await mailbox.deliver({
    to,
    from: ADA,
    subject: 'Lunch?',
    headers: { 'Reply-To': 'ada@lists.family.example' },
  });
  expect((await host.untilShown('Lunch?')).mails[0].cautions).toBeUndefined();

  const headers = { 'Authentication-Results': 'mx.example; dmarc=fail' };
  const from = 'Bank <no-reply@bank.example>';
  await mailbox.deliver({ to, from, subject: 'Sign in', body: 'Your code is 482913.', headers });
  await host.untilPending('Sign in');
  await host.call('notifications.showNow');
  const forged = await host.untilShown('Sign in');
  expect([forged.title, forged.canCopyCode]).toEqual(['Bank · no-reply@bank.example', undefined]);
  expect(forged.message).toContain('⚠ The sender may be forged.');

  const link = { to, from, subject: 'Reset your password', body: 'https://bank.example/reset' };
  await mailbox.deliver(link);
  const shown = await host.untilShown(link.subject);
  expect(JSON.stringify([shown, await host.call('notifications.open', shown)])).not.toContain(
    '/reset',
  );
  expect((await rulie.json(['check', '-'], composeMail(link)))[0].kinds).toContain('signInLink');
});

test('the report names each miss, and each sender who is never answered', async () => {
  const scene = await watching();
  const { host, mailbox, rulie } = scene;
  await judged(scene, { from: ADA, subject: 'Lunch?', messageId: 'lunch@x' });
  await judged(scene, { from: 'gus@loud.example', subject: 'Any news?' });
  await host.untilShown('Any news?');
  await judged(scene, {
    from: 'hal@far.example',
    to: 'all@far.example',
    subject: 'Minutes',
    messageId: 'minutes@x',
  });
  await mailbox.deliver(
    { from: mailbox.user, headers: { 'In-Reply-To': '<lunch@x>' } },
    { folder: 'Sent' },
  );
  await (await mailbox.imap('INBOX')).messageFlagsAdd('*', ['\\Answered']);

  const report = await until(async () => {
    const [now] = await rulie.json(['report']);
    return now.answered === 2 && now;
  });
  expect(report).toMatchObject({
    mails: 3,
    answeredAtOnce: 1,
    misses: [{ subject: 'Minutes', cause: 'waited', isCorrected: false }],
    unanswered: [{ from: 'gus@loud.example', count: 1, isCorrected: false }],
  });
  expect((await rulie.run(['report'])).stdout).toMatch(
    /^3 mails, [23] interruptions\. You answered 2, and I told you of 1 at once\. Here is the other:\n.*hal@far\.example: Minutes/,
  );
});

test('a reply to all that quotes the user answers them, though it names no reference', async () => {
  const scene = await watching();
  const to = `Kim Reyes <${scene.mailbox.user}>, a@firm.example, b@firm.example, c@firm.example, d@firm.example`;
  const quoting = async (name) => {
    const body = `My comments are in.\n\n-----Original Message-----\nFrom: ${name}\nSent: Monday\n\nHere is the draft.`;
    const { decisions } = await judged(scene, {
      from: 'cy@firm.example',
      to,
      subject: `RE: Draft of ${name}`,
      body,
    });
    return decisions[0].rule;
  };
  expect([await quoting('Reyes, Kim'), await quoting('Chen, Bo')]).toEqual(['needsMe', 'people']);
});
