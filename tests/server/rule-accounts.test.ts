import { expect, test } from 'vitest';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();

test('a rule follows its address when the account is removed and added again', async () => {
  const { host, mailbox, rulie, accountId } = await scenes.watching({ rules: [] });
  await rulie.importRules(rule('Mine', { accounts: [mailbox.user.toUpperCase()] }));
  expect(await host.list('rules.list')).toMatchObject([{ accounts: [accountId] }]);
  await host.call('accounts.delete', { id: accountId });
  const { id } = await host.call('accounts.create', mailbox.account());
  await mailbox.deliver({ subject: 'Again' });
  await host.untilShown('Again');
  expect(await host.list('rules.list')).toMatchObject([{ accounts: [id] }]);
  expect((await rulie.run(['rules', 'list'])).stdout).toContain(`All mail, in ${mailbox.user}:`);
});

test.each(['before', 'after'])(
  'an export finds its account on another computer, added %s',
  async (when) => {
    const [first, second, mailbox] = [new Rulie(), new Rulie(), await scenes.mailbox()];
    const old = await first.addAccount(mailbox.account());
    await first.importRules(rule('Mine', { accounts: [old.id] }));
    const { stdout } = await first.run(['rules', 'export']);
    expect(JSON.parse(stdout).rules).toMatchObject([
      { accounts: [old.id], accountAddresses: { [old.id]: mailbox.user } },
    ]);
    const early = when === 'before' && (await second.addAccount(mailbox.account()));
    await second.json(['rules', 'import', '-'], stdout);
    const { id } = early || (await second.addAccount(mailbox.account()));
    expect(await second.json(['rules', 'list'])).toMatchObject([{ accounts: [id] }]);
  },
);
