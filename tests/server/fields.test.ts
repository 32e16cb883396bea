import { expect, test } from 'vitest';
import { composeMail } from '../support/mailbox.ts';
import { filter, rule } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const scenes = useDovecot();

function previewOf(host, filters) {
  return until(async () => {
    const preview = await host.call('rules.preview', { rule: rule('R', { filters }) });
    return preview.total > 0 && preview.texts.awaited === 0 && preview;
  });
}

test('each occurrence of a header is a value, and no header is stored', async () => {
  const reason = { ...filter('header', 'is', 'mentión'), name: 'x-github-reason: ' };
  const { mailbox, host, rulie } = await scenes.watching({
    rules: [rule('R', { filters: [reason] })],
  });
  const headers = { 'X-GitHub-Reason': 'subscribed', 'X-Private': 'kept-nowhere' };
  await mailbox.deliver({ subject: 'Other', headers });
  await mailbox.deliver(
    `X-GitHub-Reason: =?utf-8?q?menti=C3=B3n?=\r\n${composeMail({ subject: 'Mine', headers })}`,
  );
  await host.untilShown('Mine');
  expect(await host.settle()).toEqual(['Mine']);
  const other = { ...filter('header', 'contains', 'nowhere'), name: 'X-Private' };
  expect(await previewOf(host, [other])).toMatchObject({ matched: 2 });
  expect(rulie.storedBytes().includes('kept-nowhere')).toBe(false);
});
