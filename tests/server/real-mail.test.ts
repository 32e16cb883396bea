import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { AWKWARD_MAIL } from '../support/awkward-mail.ts';
import { digestIn, filter, HOUR } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { sharedFolder } from '../support/shared-files.ts';

const scenes = useDovecot();
const shared = sharedFolder('mail');

function readPublicMail() {
  const expected = JSON.parse(readFileSync(join(shared, 'expected.json'), 'utf8'));
  return Object.entries(expected).map(([name, values]) => [
    name,
    { ...values, source: readFileSync(join(shared, name)) },
  ]);
}

/** A rule for each value, named after its mail and field. */
function rulesFor(mails) {
  return mails.flatMap(([name, { source: _, ...values }]) =>
    Object.entries(values).map(([field, value]) =>
      digestIn(HOUR, `${name}: ${field}`, {
        filters: [filter(field, field === 'from' ? 'is' : 'contains', value)],
      }),
    ),
  );
}

function describeSamples(readMails, valueCount) {
  test(`all ${valueCount} values match by "rulie check"`, async () => {
    const mails = readMails();
    const rulie = new Rulie();
    await rulie.importRules(...rulesFor(mails));
    const results = await rulie.json([
      'check',
      ...mails.map(([, { source }], index) => rulie.file(`${index}.eml`, source)),
    ]);
    const matched = results.flatMap(({ matches }, index) =>
      matches.map(({ rule }) => rule).filter((rule) => rule.startsWith(`${mails[index][0]}: `)),
    );
    expect(matched).toEqual(rulesFor(mails).map(({ name }) => name));
    expect(matched).toHaveLength(valueCount);
  });

  test(`all ${valueCount} values match through Dovecot`, async () => {
    const mails = readMails();
    const { host } = await scenes.watching({ rules: rulesFor(mails) });
    const matched = [];
    // Some samples share their Message-ID, sender, subject and date, and so need an account each.
    for (const [name, { source }] of mails) {
      const mailbox = await scenes.mailbox();
      const { id } = await host.call('accounts.create', mailbox.account());
      await mailbox.deliver(source);
      await host.call('mail.check');
      const pending = await host.list('notifications.list', { accountId: id });
      matched.push(
        ...pending.map(({ rule }) => rule).filter((rule) => rule.startsWith(`${name}: `)),
      );
      await host.call('accounts.delete', { id });
      mailbox.close();
    }
    expect(matched).toEqual(rulesFor(mails).map(({ name }) => name));
  });
}

describe('awkward mail', () => describeSamples(() => Object.entries(AWKWARD_MAIL), 23));
describe.skipIf(!shared)('public mail', () => describeSamples(readPublicMail, 232));
