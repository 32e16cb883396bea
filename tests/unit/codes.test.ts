import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sourcesOfSavedMail } from '../../native-host/mail/decode/saved-mail.ts';
import { codeOf, readTraits } from '../../native-host/mail/decode/traits.ts';
import { findCode } from '../../native-host/rules/kinds/codes/find-code.ts';
import { decoded } from '../support/matching.ts';
import { holds } from '../support/seeded.ts';
import { sharedFolder } from '../support/shared-files.ts';

const codeIn = async (mail) => codeOf(await decoded(mail)) ?? null;

const html = (subject, body) => ({
  subject,
  body,
  headers: { 'Content-Type': 'text/html; charset=utf-8' },
});

test.each([
  ['482913', { subject: '482913 is your sign-in code' }],
  [
    '482913',
    { subject: 'Sign in', body: 'Your verification code is 482 913. It is good for 10 minutes.' },
  ],
  ['K7P2QX', { subject: 'Chat confirmation code: K7P-2QX', body: 'Confirm your email address.' }],
  [
    '7HT4K',
    {
      subject: 'Access from a new computer',
      body: 'Here is the guard code you need to log in:\n\n7HT4K\n\nBox 1688',
    },
  ],
  [
    '482913',
    html(
      'Verify your email',
      '<p>Enter this code:</p><table><tr><td>482913</td></tr></table><p>© 2026, Town 94103</p>',
    ),
  ],
  [
    '482913',
    html(
      'Your code',
      `<p>To sign in, enter:</p><table><tr>${[...'482913'].map((each) => `<td>${each}</td>`).join('')}</tr></table>`,
    ),
  ],
  [
    '482913',
    { subject: 'Confirm your address', body: 'To verify that it is you, enter this:\n482913' },
  ],
  [
    '48291377',
    {
      subject: 'Launch',
      body: 'Continue signing up by entering the code below:\n\n48291377\n\nOpen https://x.example/?c=111111',
    },
  ],
  [
    '482913',
    {
      subject: 'Payment',
      body: 'OTP for your purchase of $1500.00 with the card ending 4421 is 482913. Call +1 555 010 9999.',
    },
  ],
  [
    '482913',
    {
      subject: 'Account 99120',
      body: 'On 2026-03-01 at 10:15 you asked for a security code.\nSecurity code: 482913',
    },
  ],
  ['4829', { subject: 'Your one-time PIN', body: 'Hi Sam,\n\n*4829*\n\nNever share it.' }],
  ['a8f3k2', { subject: 'Log in', body: 'Your login code: a8f3k2' }],
  ['482913', { subject: '邮箱验证', body: '您的验证码是４８２９１３，5分钟内有效。' }],
  ['482913', { subject: 'رمز التحقق', body: 'رمز التحقق هو ٤٨٢٩١٣' }],
  ['482913', { subject: 'Kirish kodi', body: 'Quyidagini kiriting.\n482-913\nRahmat.' }],
  [
    '482913',
    { subject: 'Ihr Einmalpasswort', body: 'Ihr Einmalpasswort für die Anmeldung lautet 482913.' },
  ],
  [
    null,
    { subject: 'One-time offer', body: 'Use code SAVE20 at checkout for 20% off. Log in to shop.' },
  ],
  [null, { subject: 'Your discount code', body: 'Here it is:\nWELCOME10\nTake 10% off.' }],
  [
    null,
    {
      subject: 'Booking confirmed',
      body: 'Your confirmation code is HM4X2Z. Check-in is from 15:00.',
    },
  ],
  [null, { subject: 'Your parcel', body: 'Pickup code: 482913. Sign in to track it.' }],
  [null, { subject: 'Standup', body: 'Meeting ID: 812 3456 7890\nPasscode: 482913' }],
  [
    null,
    {
      subject: 'New sign-in to your account',
      body: 'We saw a sign-in on 1 March 2026 from postal code 10115.',
    },
  ],
  [
    null,
    {
      subject: 'Verify your email',
      body: 'Click below.\nVERIFY\nIf the code does not work, write to us.',
    },
  ],
  ['482913', { subject: 'Hi', headers: { 'One-Time-Code': 'code=482913; origin=x.example' } }],
  ['482913', { subject: 'Your BET365 verification code', body: 'Your code is 482913.' }],
  ['482913', { subject: 'Verification code for user 88412345', body: 'Your code is 482913.' }],
  ['ABC123', { subject: 'Log in', body: 'The code to sign in to Acme is ABC123' }],
  ['4829', { subject: 'Verification code for Acme: 4829' }],
  ['4829', { subject: '4829 ваш код для входа' }],
  ['482913', { subject: 'Verify your email', body: 'Acme\n482913\nIt expires in 10 minutes.' }],
  [null, { subject: 'Code review for ABC-1234' }],
  [null, { subject: 'Password reset broken since 20481' }],
  [null, { subject: 'Login code changes in PR 4821' }],
  [null, { subject: 'Code 2027 planning' }],
  [null, { subject: 'Fix login token refresh', body: 'The token of AUTH-1234 is renewed.' }],
  [null, { subject: 'Verify your email', body: 'Click the link.\nAcme Ltd\nBangalore\n560001' }],
  [null, { subject: 'Your password was changed', body: 'Not you? Log in.\nSeattle WA\n98101' }],
  [null, { subject: 'Build failed', body: 'Process ended with exit code 1337.' }],
  [null, { subject: 'Order 482913', body: 'Your order number is\n482913\nLog in to see it.' }],
  [null, { subject: 'Re: help', body: 'Did it work?\n> Your verification code is 482913' }],
])('%s in %j', async (code, mail) => {
  expect(await codeIn(mail)).toBe(code);
});

test('a number in the subject does not keep the text from being read', async () => {
  const { headers, wholeHeader } = await decoded({ subject: 'Login code for seat: 88412345' });
  expect(readTraits(headers, wholeHeader).hasCode).toBeUndefined();
});

const LISTED = { 'List-Unsubscribe': '<mailto:off@acme.example>' };
const WRITTEN = { 'User-Agent': 'Mozilla Thunderbird' };

test.each([
  ['482913', 'no-reply', 'Finish signing in', LISTED],
  ['482913', 'no-reply', '482913 - Acme', LISTED],
  ['482913', 'news', 'Welcome to Acme', LISTED],
  ['482913', 'verify', 'Acme', LISTED],
  ['482913', 'ada', 'Your code', WRITTEN],
  ['482913', 'news', 'Back for more?', LISTED],
  [null, 'ada', 'Order 482913', WRITTEN],
])('%s from %s@ with the subject %s and %j', async (code, mailbox, subject, headers) => {
  const body = 'Your sign-in code is 482913.';
  expect(await codeIn({ from: `${mailbox}@acme.example`, subject, headers, body })).toBe(code);
});

test.each([
  [undefined, 20_000],
  [false, 80_000],
])('hasCode is %s by the headers of a newsletter of %i bytes', async (hasCode, size) => {
  const mail = { from: 'news@acme.example', subject: 'Ten walks for 2027', headers: LISTED };
  const { headers, wholeHeader } = await decoded(mail);
  expect(readTraits(headers, wholeHeader, { type: 'text/html', size }).hasCode).toBe(hasCode);
});

test('whatever the text, a code is a short run of letters and digits', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('code', ' is ', '123', '-', '\n', ': ', 'AB', 'log in'),
  );
  return holds(500, fc.array(piece, { maxLength: 30 }), (pieces) => {
    expect(findCode('', { plain: pieces.join(''), html: '' }) ?? '1234').toMatch(
      /^[A-Za-z0-9]{4,24}$/,
    );
  });
});

test.for(['codes', 'kinds'])(
  'in the public %s, nine codes in ten are found, and none is made up',
  async (name, { skip }) => {
    const folder = sharedFolder(name) ?? skip();
    const labels = Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));
    const counts = { found: 0, missed: 0, wrong: 0, rightlyNone: 0 };
    for (const [file, { code }] of labels) {
      const found = await codeIn(sourcesOfSavedMail(readFileSync(join(folder, file)))[0]);
      const right = code ? 'found' : 'rightlyNone';
      const other = found ? 'wrong' : 'missed';
      counts[found === code ? right : other] += 1;
    }
    console.log(name, counts);
    expect(counts.missed).toBeLessThanOrEqual(counts.found / 9);
    expect(counts.wrong).toBe(0);
  },
);
