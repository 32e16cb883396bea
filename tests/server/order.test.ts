import { expect, test } from 'vitest';
import { composeMail } from '../support/mailbox.ts';
import { rule } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';

async function withRules(...rules) {
  const rulie = new Rulie();
  await rulie.importRules(...rules);
  const mail = rulie.file('mail.eml', composeMail({ subject: 'Hello' }));
  const order = async () => (await rulie.json(['rules', 'list'])).map(({ name }) => name).join('');
  const check = async (...options) => (await rulie.json(['check', mail, ...options]))[0];
  return { rulie, mail, order, check };
}

const LETTERS = [
  rule('R', { fallback: true }),
  ...[...'ABC'].map((name) => rule(name, { stop: true })),
];

test('moving a rule changes which one takes a mail, and fallbacks stay last', async () => {
  const { rulie, order, check } = await withRules(...LETTERS);
  expect([await order(), (await check()).matches]).toMatchObject(['ABCR', [{ rule: 'A' }]]);
  expect(await rulie.json(['rules', 'move', 'c', '--to', '1'])).toMatchObject([{ place: 1 }]);
  expect([await order(), (await check()).matches]).toMatchObject(['CABR', [{ rule: 'C' }]]);
  const { stdout } = await rulie.run(['rules', 'move', 'C', '--to', '4']);
  expect(stdout).toContain('is now rule 3, since fallback rules come last');
  await rulie.json(['rules', 'move', 'R', '--to', '1']);
  expect(await order()).toBe('ABCR');
});

test('a place that the list does not have is refused', async () => {
  const { rulie, order } = await withRules(...LETTERS);
  for (const place of ['0', '5', '1.5', 'top']) {
    expect(await rulie.refusal(['rules', 'move', 'B', '--to', place])).toContain('from 1 to 4');
  }
  expect(await order()).toBe('ABCR');
});
