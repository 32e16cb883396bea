import { expect, test } from 'vitest';
import { decodeWholeMail } from '../../native-host/mail/decode/whole-mail.ts';
import { withWording } from '../../native-host/mail/decode/wording.ts';
import { kindsOf } from '../../native-host/rules/kinds/kinds.ts';
import { composeMail } from '../support/mailbox.ts';
import { HOUR } from '../support/rules.ts';

const STRANGER = { place: 'to', received: 0, answered: 0, flagged: 0 };
const SERVICE = 'Service <no-reply@service.example>';
const LINK = 'https://service.example/t/8f3k';

async function judge(mail, dealings = {}, arrivedAt = 0) {
  const { headers, text } = await decodeWholeMail(Buffer.from(composeMail(mail)));
  const relations = {
    correctedKind() {},
    isFromKnown: () => true,
    isReply: () => false,
    isToOwnAddress: () => true,
    isUpToDate: () => true,
    preferred: () => ({ isVip: true, isFollowed: false }),
    dealings: () => ({ ...STRANGER, ...dealings }),
  };
  return kindsOf({ headers: withWording(headers, text), relations, arrivedAt });
}

test.each([
  'Could you sign the order today',
  'Bitte gib die Rechnung heute noch frei',
  'Peux-tu valider le devis avant midi',
  'Necesito tu firma hoy',
  '明日の会議に来られますか？',
])('a stranger who writes "%s" needs the user, but not one in Cc', async (body) => {
  expect(await judge({ body })).toContain('needsMe');
  const copy = { body, to: 'bo@x.example', headers: { Cc: 'me@mail.example' } };
  expect(await judge(copy, { place: 'cc' })).not.toContain('needsMe');
});

test.each([
  'Thanks, got it!',
  'Danke dir, passt.',
  'Merci, bien reçu.',
  'Gracias, recibido.',
  'Thanks!\n\nOn Monday, Me <me@mail.example> wrote:\n> Can you send it today?',
  'FYI, no action needed. Let me know if you have any questions.',
])('"%s" from someone the user knows can wait', async (body) => {
  expect(await judge({ subject: 'Re: Plan', body }, { isWrittenTo: true })).not.toContain(
    'needsMe',
  );
});

test('a sales pitch can wait only while its sender is a stranger', async () => {
  const body = 'We help teams like yours cut costs. Open to a quick call this week?';
  expect(await judge({ body })).not.toContain('needsMe');
  expect(await judge({ body }, { isWrittenTo: true })).toContain('needsMe');
});

test.each([
  ['Suspicious activity on your card', 'We held a payment of 812 EUR.'],
  ['Ihr Flug wurde annulliert', 'Wir haben Sie umgebucht.'],
  ['Échec du paiement', 'Votre carte a été refusée.'],
  ['Tu contraseña ha sido cambiada', 'Si no fuiste tú, avísanos.'],
  ['Ihr Flug wurde annulliert', 'Wegen der Wetterbedingungen. Ein Ersatzangebot folgt.'],
  ['Your payment failed', 'See how to update your card.\nPrivacy Policy | Terms of use'],
  ['Outage: point of sale is down', 'We are on it.'],
  ['Daily backup job failed', 'Exit code 2.'],
  ['[FIRING] api latency', 'p99 is over two seconds.'],
  ['Comment on "Budget"', 'Bo mentioned you in a comment on the budget.'],
])('"%s" is an alert', async (subject, body) => {
  expect(await judge({ from: SERVICE, subject, body })).toContain('alert');
});

test.each([
  ['Your statement is ready', 'If a payment failed, it is listed there.'],
  ['Security alert: 50% off alarms', 'This offer ends on Sunday.'],
  ['Interest added to your account', 'It is 2.10 EUR.'],
  ['Scheduled maintenance: api unavailable on Sunday', 'It takes an hour.'],
  ['Resolved: api is down', 'All checks pass again.'],
  ['Your booking is confirmed', 'See our cancellation policy.'],
])('"%s" is no alert', async (subject, body) => {
  expect(await judge({ from: SERVICE, subject, body })).not.toContain('alert');
});

test.each([
  ['Your sign-in link', `Use it within ten minutes.\n${LINK}`],
  ['Bitte E-Mail-Adresse bestätigen', LINK],
  ['Réinitialisation de votre mot de passe', LINK],
  ['Confirma tu correo', LINK],
])('"%s" holds a sign-in link, and is no alert', async (subject, body) => {
  const kinds = await judge({ from: SERVICE, subject, body });
  expect([kinds.includes('signInLink'), kinds.includes('alert')]).toEqual([true, false]);
});

test('an invitation is an alert only if its meeting starts within hours', async () => {
  const start = Date.UTC(2027, 0, 12, 15);
  const invitation = {
    subject: 'Debrief',
    headers: { 'Content-Type': 'text/calendar; method=REQUEST' },
    body: 'BEGIN:VCALENDAR\r\nMETHOD:REQUEST\r\nBEGIN:VEVENT\r\nDTSTART:20270112T150000Z\r\nEND:VEVENT\r\nEND:VCALENDAR',
  };
  expect(await judge(invitation, {}, start - HOUR)).toContain('alert');
  expect(await judge(invitation, {}, start - 48 * HOUR)).not.toContain('alert');
});

const FAIL = 'mx.mail.example; spf=fail; dmarc=fail (p=none) header.from=service.example';
const PASS = 'mx.mail.example; dmarc=pass';

test.each([
  [{ subject: 'Can you pay this today?' }],
  [{ from: SERVICE, subject: 'Your card is blocked' }],
  [{ from: SERVICE, subject: 'Reset your password', body: LINK }],
])('forged mail is nothing that it poses as (%j)', async (mail) => {
  const kinds = await judge({ ...mail, headers: { 'Authentication-Results': FAIL } });
  expect(kinds).toContain('forged');
  expect(
    kinds.filter((kind) => ['known', 'vip', 'needsMe', 'alert', 'signInLink'].includes(kind)),
  ).toEqual([]);
});

test.each([
  [
    'Outlook names no server',
    { 'Authentication-Results': 'spf=fail; dmarc=fail action=none' },
    true,
  ],
  [
    'a pass is planted below',
    { 'Authentication-Results': `${FAIL}\r\nAuthentication-Results: ${PASS}` },
    true,
  ],
  [
    'only a lower one fails',
    { 'Authentication-Results': `${PASS}\r\nAuthentication-Results: ${FAIL}` },
    false,
  ],
  ['the words are in a comment', { 'Authentication-Results': `${PASS} (was; dmarc=fail)` }, false],
  [
    'a list has passed it on',
    { 'Authentication-Results': FAIL, 'List-Id': '<l.x.example>' },
    false,
  ],
  ['a forwarder vouches for it', { 'Authentication-Results': `${FAIL}; arc=pass` }, false],
])('forgery is judged rightly where %s', async (_, headers, isForged) => {
  expect((await judge({ headers })).includes('forged')).toBe(isForged);
});

test.each([
  ['Why the markets are down', 'A long read.'],
  ['The game has changed', 'A long read.'],
  ['Sign in to see your new picks', LINK],
  ['Complete your registration for our summer party', `Click here: ${LINK}`],
])('the newsletter "%s" is neither an alert nor a sign-in link', async (subject, body) => {
  const kinds = await judge({
    from: 'news@x.example',
    subject,
    body,
    headers: { 'List-Unsubscribe': '<mailto:a@x.example>' },
  });
  expect(kinds.filter((kind) => kind === 'alert' || kind === 'signInLink')).toEqual([]);
});

test('"sign in to" is a sign-in link only where the link is for one use', async () => {
  const bill = {
    from: SERVICE,
    subject: 'Your statement',
    body: `Sign in to view it. Click here: ${LINK}`,
  };
  expect(await judge(bill)).not.toContain('signInLink');
  const link = {
    from: SERVICE,
    subject: 'Sign in to Service',
    body: `${LINK}\nIt expires in an hour.`,
  };
  expect(await judge(link)).toContain('signInLink');
});

test('an "OK" with news for today is no mere thanks', async () => {
  expect(
    await judge({ subject: 'Re: Plan', body: 'OK, we meet at 2pm today.' }, { isWrittenTo: true }),
  ).toContain('needsMe');
});

test('a calendar with an endless line is read to its end', async () => {
  const headers = { 'Content-Type': 'text/calendar; method=REQUEST' };
  expect(
    await judge({ headers, body: `BEGIN:VEVENT\r\nDTSTART;${'TZID=a'.repeat(5000)}` }),
  ).toContain('invitation');
});
