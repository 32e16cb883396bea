import { afterAll, beforeAll } from 'vitest';
import { rule } from '../../support/rules.ts';
import { Rulie } from '../../support/rulie.ts';

export function useServer(server) {
  beforeAll(() => server.start());
  afterAll(() => server.stop());
}

/** A running host that watches the mailbox, which the command line has added. */
export async function watching(mailbox, { rules = [rule()], folders } = {}) {
  const rulie = new Rulie();
  await rulie.addAccount(mailbox.account({ folders }));
  await rulie.importRules(...rules);
  const host = await rulie.host();
  // An hour between checks leaves IDLE as the only way to hear of mail.
  await host.call('settings.set', { mailCheckSeconds: 3600 });
  await host.untilState('watching');
  return { rulie, host };
}
