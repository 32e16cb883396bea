import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sourcesOfSavedMail } from '../../native-host/mail/decode/saved-mail.ts';
import { composeMail } from './mailbox.ts';
import { HOUR, SECOND } from './rules.ts';
import { Rulie } from './rulie.ts';
import { until } from './until.ts';

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** Each of these gives mails as `{ account, label, source, age }`, oldest first. The user's own are labelled `sent`. */
export function readSharedWeek(folder) {
  return Object.entries(readJson(folder, 'expected.json')).map(
    ([name, { account, label, secondsAgo }]) => ({
      name,
      account,
      label,
      age: secondsAgo * SECOND,
      source: readFileSync(join(folder, name)),
    }),
  );
}

export function readRealMailbox(folder, owner) {
  const { address: account, answered } = readJson(folder, 'expected.json')[owner];
  const sourcesIn = (box) => sourcesOfSavedMail(readFileSync(join(folder, `${owner}-${box}.mbox`)));
  return [
    ...sourcesIn('sent').map((source) => ({ account, label: 'sent', source })),
    ...sourcesIn('inbox').map((source, index) => ({
      account,
      source,
      label: answered.includes(index) ? 'answered' : 'unanswered',
    })),
  ];
}

export function readAlerts(folder) {
  return Object.entries(readJson(folder, 'expected.json')).map(([name, label]) => ({
    name,
    account: 'me@mail.example',
    label,
    source: readFileSync(join(folder, name)),
  }));
}

export function readWrittenWeek(file) {
  const { addresses, mails } = readJson(file);
  const byId = new Map(mails.map((mail) => [mail.id, mail]));
  const chainOf = (id) => (id ? [...chainOf(byId.get(id)?.re), `<${id}@week.example>`] : []);
  return mails.map(({ id, hoursAgo, label, from, to, cc = '', re, subject, headers, text }) => {
    const parties = label === 'sent' ? from : `${to} ${cc}`;
    const age = hoursAgo * HOUR;
    const more = {
      Date: new Date(Date.now() - age).toUTCString(),
      Cc: cc || null,
      References: chainOf(re).join(' ') || null,
      ...headers,
    };
    const messageId = `${id}@week.example`;
    return {
      name: id,
      account: addresses.find((address) => parties.includes(address)) ?? addresses[0],
      label,
      age,
      source: composeMail({ from, to, subject, body: text, messageId, headers: more }),
    };
  });
}

/**
 * Delivers the mails to a running Rulie that has the first run's rules, so that each is judged before the
 * user's answer to it exists. Gives each received mail with its `activity`.
 */
export async function judgeLive(scenes, mails) {
  const rulie = new Rulie();
  const host = await rulie.host();
  await host.call('rules.import', { text: (await rulie.run(['rules', 'starter'])).stdout });
  const mailboxes = new Map();
  for (const email of new Set(mails.map(({ account }) => account))) {
    const mailbox = await scenes.mailbox();
    await mailbox.createFolders('Sent');
    mailboxes.set(email, mailbox);
  }
  const firstReceived = mails.findIndex(({ label }) => label !== 'sent');
  const send = ({ account, source, age = 0 }) =>
    mailboxes.get(account).deliver(source, { folder: 'Sent', arrivedAt: Date.now() - age });
  for (const mail of mails.slice(0, firstReceived)) {
    await send(mail);
  }
  for (const [index, [email, mailbox]] of [...mailboxes].entries()) {
    await host.call('accounts.create', mailbox.account({ email, user: mailbox.user }));
    await host.untilState('watching', index);
  }

  const received = [];
  const start = Math.ceil(Date.now() / SECOND) * SECOND;
  const untilJudged = () =>
    until(async () => {
      const all = await host.list('activity.list');
      const isDone =
        all.length === received.length && all.every((each) => each.undecidedRules.length === 0);
      return isDone && all;
    });
  for (const mail of mails.slice(firstReceived)) {
    if (mail.label === 'sent') {
      await untilJudged();
      await send(mail);
    } else {
      // Its time of arrival says which mail it is.
      const arrivedAt = start + received.push(mail) * SECOND;
      await mailboxes.get(mail.account).deliver(mail.source, { arrivedAt });
    }
  }
  const judged = (await untilJudged()).toReversed();
  return received.map((mail, index) => ({ ...mail, activity: judged[index] }));
}
