import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { Dovecot } from './dovecot.ts';
import { Relay } from './relay.ts';
import { rule } from './rules.ts';
import { Rulie } from './rulie.ts';

/** One Dovecot for the tests of a file, and ways to set a test's scene on it. */
export function useDovecot(options) {
  const scenes = {
    async mailbox(user) {
      const mailbox = await scenes.dovecot.newMailbox(user);
      onTestFinished(() => mailbox.close());
      return mailbox;
    },

    /** A running host that watches a new mailbox through a relay. */
    async watching({
      rules = [rule()],
      folders = ['INBOX'],
      account,
      settings,
      hooks,
      before,
      env,
      presents,
    } = {}) {
      const mailbox = await scenes.mailbox();
      await mailbox.createFolders(...folders.filter((name) => name !== 'INBOX'));
      const relay = await Relay.start(scenes.dovecot.port, hooks);
      const rulie = new Rulie(env);
      await before?.({ mailbox, rulie, relay });
      const host = await rulie.host({ presents });
      // An hour between checks leaves IDLE as the only way to hear of mail.
      await host.call('settings.set', { mailCheckSeconds: 3600, ...settings });
      await host.call('rules.import', { text: JSON.stringify(rules) });
      const fields = mailbox.account({ port: relay.port, folders, ...account });
      const { id: accountId } = await host.call('accounts.create', fields);
      await host.untilState('watching');
      return { mailbox, relay, rulie, host, accountId };
    },
  };
  beforeAll(async () => {
    scenes.dovecot = await Dovecot.start(options);
  });
  afterAll(() => scenes.dovecot?.halt());
  return scenes;
}

/** A `before` for a scene whose clock is to be moved. */
export const withClock = ({ rulie }) => rulie.setClock({});
