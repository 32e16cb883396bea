import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NAMED_WEBMAILS } from '../../native-host/api/webmail.ts';
import { RulieError } from '../../native-host/base/errors.ts';
import { inProviderTerms } from '../../native-host/mail/imap/provider-terms.ts';
import { targetOf } from '../../native-host/mail/links/targets.ts';
import { holds } from '../support/seeded.ts';

function linkOf(
  webmail,
  { messageId = 'a+b/c%@x.example', sender = 'ada@x.example', folder = 'Büro/A&B' } = {},
) {
  const account = { webmail, email: 'me@own.example', user: 'me', host: 'imappro.zoho.eu' };
  const mail = { id: 'id', headers: { messageId, from: [{ name: '', address: sender }] } };
  const target = targetOf(account, mail, { folder, uid: 7 });
  return target.url ?? target.route;
}

test.each([
  ['fastmail', 'https://app.fastmail.com/mail/search:msgid:a%2Bb%2Fc%25%40x.example'],
  ['yahoo', 'https://mail.yahoo.com/d/search/keyword=from:ada%40x.example'],
  ['zoho', 'https://mail.zoho.eu/zm/'],
  ['thunderbird', 'mid:a+b/c%25@x.example'],
  ['apple-mail', 'message://%3Ca%2Bb%2Fc%25%40x.example%3E'],
  [
    'roundcube:https://own.example/mail/?_task=mail',
    'https://own.example/mail/?_task=mail&_action=show&_mbox=B%26APw-ro%2FA%26-B&_uid=7',
  ],
  [
    'sogo:https://own.example/SOGo/',
    'https://own.example/SOGo/so/me/Mail/view#!/Mail/0/B%25C3%25BCro%252FA%2526B/7',
  ],
])('%s', (webmail, link) => {
  expect(linkOf(webmail)).toBe(link);
});

test('with no Message-ID the inbox or the reader opens', () => {
  expect(linkOf('fastmail', { messageId: '' })).toBe('https://app.fastmail.com/mail/Inbox');
  expect(linkOf('thunderbird', { messageId: '' })).toBe('/mail/id');
});

test("nothing in a mail changes a link's scheme or host", () => {
  const tricks = fc.constantFrom(
    '//',
    '..',
    '@',
    '\\',
    '#',
    '?',
    ':',
    '\n',
    '\ud800',
    '%2F',
    '{uid}',
    'other.example',
  );
  const text = fc
    .array(fc.oneof(tricks, fc.string({ unit: 'binary' })))
    .map((parts) => parts.join(''));
  const webmails = [
    ...NAMED_WEBMAILS,
    'roundcube:https://own.example',
    'sogo:https://own.example',
    'https://own.example/{messageId}',
  ];
  const originOf = (link) => /^(https:\/\/[^/]+|mid:|message:\/\/%3C|\/mail\/id)/.exec(link)?.[0];
  return holds(
    500,
    fc.constantFrom(...webmails),
    fc.record({ messageId: text, sender: text, folder: text }),
    (webmail, mail) => {
      const link = linkOf(webmail, mail);
      expect([originOf(linkOf(webmail)), '/mail/id']).toContain(originOf(link));
      expect(link).toMatch(/^[!-~]+$/);
    },
  );
});

test.each([
  ['me@gmail.com', 'imap.gmail.com', 993, 'SIGN_IN_REFUSED', /2-Step Verification.*apppasswords/],
  ['me@me.com', 'imap.mail.me.com', 993, 'SIGN_IN_REFUSED', /app-specific password/],
  ['me@hotmail.com', 'outlook.office365.com', 993, 'SERVER_BUSY', /switch IMAP on/],
  ['me@own.example', 'outlook.office365.com', 993, 'SERVER_BUSY', /administrator/],
  ['me@pm.me', '127.0.0.1', 1143, 'CONNECTION_FAILED', /Start Proton Mail Bridge/],
  ['me@gmail.com', 'imap.other.example', 993, 'SIGN_IN_REFUSED', /^Check the user name/],
])("%s at %s is told the remedy in its provider's terms", (email, host, port, code, remedy) => {
  const fault = inProviderTerms(new RulieError(code, 'It failed.'), { email, host, port });
  expect(fault.problem.remedy).toMatch(remedy);
});
