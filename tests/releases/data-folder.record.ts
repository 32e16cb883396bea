import { expect, test } from 'vitest';
import { CLIENT } from '../support/authority.ts';
import { useOAuth } from '../support/oauth-scene.ts';
import { Relay } from '../support/relay.ts';
import { digestIn, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { until } from '../support/until.ts';
import { execute, releaseToRecord, saveDataFolder } from './recordings.ts';
import { readStoredState } from './stored-state.ts';

const scenes = useOAuth();
const subjectIs = (...subjects) => [filter('subject', 'is', subjects)];

const SETTINGS = {
  mailCheckSeconds: 120,
  schedulerSeconds: 5,
  theme: 'dark',
  hideSubjects: true,
  buttons: 'read,snooze',
};

function rulesFor(accountId) {
  const everyKey = {
    enabled: false,
    accounts: [accountId],
    filters: [
      filter('from', 'endsWith', ['@family.example', '@büro.example']),
      { ...filter('to', 'startsWith', 'me@'), joined: true },
      filter('cc', 'is', 'team@work.example'),
      filter('bcc', 'contains', ' me ', 'exclude'),
      { ...filter('all', 'contains', 'sale', 'exclude'), joined: true },
      filter('list', 'is', 'cafe.lists.example', 'exclude'),
      filter('attachment', 'regex', '\\.zip$', 'exclude'),
    ],
    filterMatch: 'all',
    timeframes: [
      { type: 'between', time: ['22:00', '06:00'], days: ['fri', 'sat'] },
      { type: 'notBetween', time: ['12:00', '13:00'] },
      { type: 'before', time: '08:00' },
      { type: 'after', time: '18:30', days: ['sun'] },
    ],
    timeframeMatch: 'any',
    outside: 'hold',
    notificationSchedule: { type: 'every', time: 30 * MINUTE },
    sound: 'chime',
    urgent: true,
  };
  return [
    rule('Every key', everyKey),
    rule('At once', { filters: [filter('subject', 'startsWith', ['Shown', 'Snoozed', 'Held'])] }),
    rule('Urgent', { filters: subjectIs('Urgent'), urgent: true, sound: 'alarm' }),
    digestIn(3 * HOUR, 'Digest', { filters: subjectIs('Pending 1', 'Pending 2') }),
    rule('Body', { filters: [filter('body', 'contains', 'marmalade')] }),
  ];
}

async function addAccounts(host, relay) {
  const ada = await scenes.mailbox({ user: 'ada@mail.example', password: 'pässword 1' });
  const grace = await scenes.mailbox({ user: 'grace@mail.example' });
  await ada.createFolders('Büro');
  await ada.deliver({ subject: 'Already there' }, { arrivedAt: Date.now() - HOUR });
  const more = { folders: ['INBOX', 'Büro'], webmail: 'https://mail.example/{folder}/{uid}' };
  const { id } = await host.call('accounts.create', ada.account({ port: relay.port, ...more }));

  const { password: _, ...fields } = grace.account({ port: relay.port });
  const oauth = { service: 'google', ...CLIENT };
  await scenes.consent((await host.call('signIn.start', { ...fields, oauth })).url);
  await host.untilState('watching', 1);
  return { ada, grace, adaId: id };
}

test('record a data folder', async () => {
  const { release, program } = releaseToRecord();
  const rulie = Object.assign(new Rulie(scenes.internet.env), { program });
  const relay = await Relay.start(scenes.dovecot.port);
  const host = await rulie.host();
  const { ada, grace, adaId } = await addAccounts(host, relay);
  await host.call('settings.set', SETTINGS);
  await host.call('rules.import', { text: JSON.stringify(rulesFor(adaId)) });

  async function show(mailbox, mail, where) {
    await mailbox.deliver(mail, where);
    await host.settle();
    return (await host.list('mail.notified')).find((each) => each.mail.subject === mail.subject);
  }
  await show(ada, { subject: 'Shown' });
  await show(ada, { subject: 'Shown in Büro' }, { folder: 'Büro' });
  await show(ada, { subject: 'Shown with no id', headers: { 'Message-ID': null } });
  await show(grace, { subject: 'Shown by token' });
  await show(ada, { subject: 'Urgent' });
  const toRead = await show(ada, { subject: 'Shown, then read offline' });
  const toSnooze = await show(ada, { subject: 'Snoozed' });
  const snooze = { action: 'snooze', until: Date.now() + 4 * HOUR };
  await host.call('mail.act', { ids: [toSnooze.mail.id], ...snooze });
  await ada.deliver({ subject: 'Pending 1' });
  await grace.deliver({ subject: 'Pending 2' });

  await host.call('pause.set', { until: Date.now() + 2 * HOUR });
  await ada.deliver({ subject: 'Held by the pause' });
  await host.call('mail.check');

  // A mail that cannot be judged stays undecided.
  const fail = "BEFORE INSERT ON decisions BEGIN SELECT raise(ABORT, 'refused'); END";
  execute(rulie, `CREATE TRIGGER fail ${fail}`);
  await ada.deliver({ subject: 'Unhandled', body: 'Quince marmalade' });
  await until(() => rulie.query('SELECT 1 FROM undecided').length > 0);

  relay.isRefusing = true;
  relay.cut();
  await host.untilState('retrying');
  await host.call('mail.act', { ids: [toRead.mail.id], action: 'read' });
  const state = await readStoredState(host);
  expect(state.pending).toHaveLength(5);
  await host.kill('SIGTERM');
  execute(rulie, 'DROP TRIGGER fail');

  const servers = {
    mailboxes: [await ada.snapshot('INBOX', 'Büro'), await grace.snapshot('INBOX')],
    refreshTokens: [...scenes.authority.refreshTokens],
  };
  saveDataFolder(rulie, release, 'data', { state, servers });
});
