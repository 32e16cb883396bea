import fc from 'fast-check';
import { expect, test } from 'vitest';
import { maskCodes } from '../../native-host/rules/kinds/codes/mask-code.ts';
import { holds } from '../support/seeded.ts';

const ACME = { name: 'Acme', address: 'no-reply@acme.example' };

const masked = (subject: string, hasCode = false): string =>
  maskCodes({ subject, from: ACME }, hasCode).subject;

test.each([
  ['G-482913 is your Google verification code', 'G-•••••• is your Google verification code'],
  ['Your ACME code: ４８２９１３', 'Your ACME code: ••••••'],
  ['Slack confirmation code: XKQ-ZTR', 'Slack confirmation code: ••••••'],
  ['Code 48\u200B2913 or 7719', 'Code •••••• or ••••••'],
  ['Your verification code is 123-456-789', 'Your verification code is ••••••'],
  ['Your verification code: #482916', 'Your verification code: #••••••'],
  ['Your login code is x7k2m', 'Your login code is ••••••'],
  ['Your login code is tulip', 'Your login code is ••••••'],
  ['abcd-efgh is your login code', '•••••• is your login code'],
  ['Your code is A1B2C3D4E5F6G7H8 (valid 5 min)', 'Your code is •••••• (valid 5 min)'],
  ['Your code: xkqpa. Do not share', 'Your code: ••••••. Do not share'],
  ['Your code: 482·913', 'Your code: ••••••'],
  ['Your code: 482_913', 'Your code: ••••••'],
  ['Enter 2017 in the app', 'Enter •••••• in the app'],
  ['Enter #4821 in the app', 'Enter #•••••• in the app'],
  ['Use MOTA to sign in', 'Use •••••• to sign in'],
  ['Your PIN 2019', 'Your PIN ••••••'],
  ['Login code for order 482913', 'Login code for order ••••••'],
  ['482913', '••••••'],
  ['2019', '••••••'],
  ['> 482913', '> ••••••'],
  ['Acme 482913', 'Acme ••••••'],
  ['Acme 2019 4821', 'Acme ••••••'],
  ['Acme 482.913', 'Acme ••••••'],
  ['Acme 48-29-13', 'Acme ••••••'],
  ['Acme 4 8 2 9', 'Acme ••••••'],
  ['Acme #482913', 'Acme #••••••'],
  ['Acme K7P-2QX', 'Acme ••••••'],
  ['Acme PR4K9X', 'Acme ••••••'],
  ['Acme RS4821', 'Acme ••••••'],
  ['Acme: QXTRB', 'Acme: ••••••'],
  ['Acme ٤٨٢٩١٣', 'Acme ••••••'],
  ['Order 1000: 482913', 'Order 1000: ••••••'],
])('%s is masked as %s', (subject, expected) => {
  expect(masked(subject)).toBe(expected);
});

test.each([
  'Ticket 20391 — “URGENT”',
  'Ticket 20391 is URGENT',
  'Invoice 20391 for ACME',
  'Invoice no. INV-20391',
  'Rechnungsnummer 20391',
  'Order 1000',
  'Fix the HTML export (#4821)',
  'You paid $1250.00 at 10:15',
  'Plans for 2027',
  'Review @ Tue Dec 15, 2026 13:30',
  'Here is your login code',
  'New sign-in on 2026-12-24',
  'Lunch — “today”?',
])('%s is left as it is', (subject) => {
  expect(masked(subject)).toBe(subject);
});

test('a label does not excuse a number in a mail that is known to hold a code', () => {
  expect(masked('Request 482913', true)).toBe('Request ••••••');
});

test.each([
  ['482913', 'no-reply+482913@acme.example', '••••••', 'no-reply+••••••@acme.example'],
  ['Acme', 'login-K7P2QX@acme.example', 'Acme', 'login-••••••@acme.example'],
  ['Acme', 'hi@482913.acme.example', 'Acme', 'hi@••••••.acme.example'],
  ['HSBC', 'info@hsbc.example', 'HSBC', 'info@hsbc.example'],
])('the sender %s <%s> leaves as %s <%s>', (name, address, ...expected) => {
  const { from } = maskCodes({ subject: 'Sign in', from: { name, address } }, false);
  expect([from.name, from.address]).toEqual(expected);
});

test('six digits are masked whatever words and signs stand around them', () => {
  const piece = fc.constantFrom('Acme', 'is', 'コード', ...' \n-_/=+&:.()[]>*"');
  const side = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
  return holds(500, fc.tuple(side, side), ([before, after]) => {
    expect(masked(`${before}482913${after}`)).not.toContain('482913');
  });
});
