import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tagOf, without } from '../support/relay.ts';
import { digestIn, filter, HOUR, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();
const withOldMail = ({ mailbox }) => mailbox.deliver({ subject: 'Old' });

function demandId(line, link) {
  link.hasId ||= / ID /.test(line);
  if (/ EXAMINE /.test(line) && !link.hasId) {
    link.say(`${tagOf(line)} NO EXAMINE Unsafe Login\r\n`);
    return '';
  }
}

function refuseIdle(line, link) {
  if (/ IDLE\r/.test(line)) {
    link.say(`${tagOf(line)} BAD Unknown command\r\n`);
    return '';
  }
}

test.each([
  ['gives no UIDNEXT', { onReply: (line) => (line.includes('[UIDNEXT') ? '' : line) }],
  [
    'has no extensions',
    {
      onReply: without(
        'IDLE',
        'CONDSTORE',
        'QRESYNC',
        'ESEARCH',
        'NAMESPACE',
        'UIDPLUS',
        'LIST-EXTENDED',
        'SPECIAL-USE',
        'ID',
      ),
    },
  ],
  ['demands ID', { onCommand: demandId }],
  ['offers IDLE and then refuses it', { onCommand: refuseIdle }],
  ['ignores a limit on size', { onCommand: (line) => line.replace(/<0\.\d+>/g, '') }],
])('a server that %s is watched', async (_name, hooks) => {
  const { mailbox, host } = await scenes.watching({
    hooks,
    before: withOldMail,
    settings: { mailCheckSeconds: 5 },
  });
  await mailbox.deliver({ subject: 'New' });
  await host.untilShown('New');
  expect(await host.settle()).toEqual(['New']);
});

test('"n:*" giving the last old mail notifies of nothing', async () => {
  const { mailbox, host, relay } = await scenes.watching({ before: withOldMail });
  await mailbox.deliver({ subject: 'New' });
  await host.untilShown('New');
  await until(() => relay.idlers === 1);
  [...relay.links][0].say('* 3 EXISTS\r\n');
  await until(() => relay.count(/FETCH 3:\*/) > 0);
  expect(await host.settle()).toEqual(['New']);
});

test('mail that arrives during a fetch is not left behind', async () => {
  const { mailbox, host, relay } = await scenes.watching();
  relay.onReply = async (line) => {
    if (line.includes('Subject: First')) {
      relay.onReply = undefined;
      await mailbox.deliver({ subject: 'Second' });
    }
  };
  await mailbox.deliver({ subject: 'First' });
  await host.untilShown('Second');
  expect(await host.settle()).toEqual(['First', 'Second']);
});

test('mail that arrives together with an expunge is found, though the count is unchanged', async () => {
  const { mailbox, host, relay } = await scenes.watching({ before: withOldMail });
  await until(() => relay.idlers === 1);
  relay.onReply = (line) => (/^\* \d+ (EXISTS|RECENT)/.test(line) ? '' : line);
  await mailbox.deliver({ subject: 'Swapped in' });
  await mailbox.remove(1);
  await host.untilShown('Swapped in');
});

test('a changed UIDVALIDITY neither floods nor loses what came meanwhile', async () => {
  const digest = digestIn(HOUR, 'Digest', {
    filters: [filter('subject', 'is', ['Told', 'Deleted'])],
  });
  const { mailbox, host, rulie } = await scenes.watching({
    rules: [rule(), digest],
    before: ({ mailbox }) => mailbox.deliver({ subject: 'Old' }, { arrivedAt: Date.now() - HOUR }),
  });
  await mailbox.deliver({ subject: 'Told' });
  const deleted = await mailbox.deliver({ subject: 'Deleted' });
  expect(await host.settle()).toEqual(['Told', 'Deleted']);
  await host.kill();

  await mailbox.remove(deleted);
  const before = (await mailbox.imap('INBOX')).mailbox.uidValidity;
  await scenes.dovecot.halt();
  for (const name of readdirSync(mailbox.maildir).filter((each) =>
    /^dovecot(-uidlist|\.index|\.list)/.test(each),
  )) {
    rmSync(join(mailbox.maildir, name));
  }
  mailbox.drop({ subject: 'Meanwhile' });
  await scenes.dovecot.resume();
  expect((await mailbox.imap('INBOX')).mailbox.uidValidity).not.toBe(before);

  const restarted = await rulie.host();
  await restarted.untilState('watching');
  expect(await restarted.settle()).toEqual(['Meanwhile']);
  expect(await restarted.pending()).toEqual(['Told']);
});

test.each([
  ['left out of every answer', () => ''],
  ['fatal to the connection', (link) => link.cut() && ''],
])('a mail that is %s blocks no other, and is shown once it can be had', async (_name, strike) => {
  const { mailbox, host, relay } = await scenes.watching();
  relay.onReply = (line, link) => (line.includes('Subject: Poison') ? strike(link) : line);
  await mailbox.deliver({ subject: 'Poison' });
  await mailbox.deliver({ subject: 'Next' });
  await host.untilShown('Next');
  relay.onReply = undefined;
  await host.untilShown('Poison');
  expect(await host.settle()).toEqual(['Next', 'Poison']);
});

test('a mail whose structure cannot be parsed is matched on its source', async () => {
  const rules = [rule('Body', { filters: [filter('body', 'contains', 'needle')] })];
  const hooks = { onReply: (line) => line.replace('BODYSTRUCTURE (', 'BODYSTRUCTURE ((("') };
  const { mailbox, host } = await scenes.watching({ rules, hooks });
  await mailbox.deliver({ subject: 'Garbled', body: 'A needle.' });
  await host.untilShown('Garbled');
});

test('a mail whose text is withheld is still matched on its headers', async () => {
  const filters = [filter('body', 'contains', 'needle'), filter('subject', 'is', 'Withheld')];
  const { mailbox, host, relay } = await scenes.watching({ rules: [rule('Either', { filters })] });
  relay.onCommand = (line, link) => {
    if (/FETCH 1 .*BODY\.PEEK\[1?\]/.test(line)) {
      link.say(`${tagOf(line)} NO [SERVERBUG] Cannot read it\r\n`);
      return '';
    }
  };
  await mailbox.deliver({ subject: 'Withheld' });
  await host.untilShown('Withheld');
});
