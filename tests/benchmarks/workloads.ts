import { STARTERS, starterRule } from '../../native-host/rules/files/starter-rules.ts';
import { seededRandom } from '../support/random.ts';
import { filter, rule } from '../support/rules.ts';

const random = seededRandom(7);
const LETTERS = 'eeeeettttaaaaoooiiinnnssshhrrddllcumwfgypbvk';
const word = () =>
  Array.from(
    { length: 3 + random() * 7 },
    () => LETTERS[Math.floor(random() * LETTERS.length)],
  ).join('');
const WORDS = Array.from({ length: 3000 }, word);

/** Words with the letter frequencies of English, the common ones coming up again and again. */
export function prose(length) {
  let text = '';
  while (text.length < length) {
    text += `${WORDS[Math.floor(random() ** 3 * WORDS.length)]}${random() < 0.1 ? '.\r\n' : ' '}`;
  }
  return text;
}

/** Each looks for a sender and for two phrases in the whole mail, and so has to read its body. */
export function searchingRules(count) {
  const phrase = () => `${word()} ${word()}`;
  return Array.from({ length: count }, (_, index) =>
    rule(`Rule ${index}`, {
      filters: [
        filter('from', 'endsWith', `@${word()}.example`),
        filter('all', 'contains', [phrase(), phrase()]),
      ],
    }),
  );
}

export function dropMails(mailbox, count, arrivalOf = () => undefined) {
  for (let index = 0; index < count; index += 1) {
    const from = `Sender ${index % 300} <sender${index % 300}@${WORDS[index % 40]}.example>`;
    mailbox.drop(
      { from, subject: prose(40).replaceAll('\r\n', ' '), body: prose(1000) },
      { arrivedAt: arrivalOf(index) },
    );
  }
}

export const plainMail = () => ({
  subject: `New ${crypto.randomUUID().slice(0, 8)}`,
  body: 'Some text to read.',
});

const STYLE =
  'font-family:Arial,Helvetica,sans-serif;font-size:14px;line-height:20px;color:#222222';
const quotedPrintable = (text) => text.replaceAll('=', '=3D').replace(/.{70}(?<!=|=3)/g, '$&=\r\n');

/** A text and its HTML version, in the tables and inline styles that make that many times as long. */
function htmlMail(fields, text, headers) {
  const rows = text
    .split('\r\n')
    .map(
      (line) => `<tr><td style="${STYLE}"><p style="margin:0 0 12px">${line}&nbsp;</p></td></tr>`,
    );
  const parts = {
    plain: text,
    html: `<html><body><table width="600">\r\n${rows.join('\r\n')}</table></body></html>`,
  };
  const body = Object.entries(parts).map(
    ([type, content]) =>
      `--part\r\nContent-Type: text/${type}; charset=utf-8\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n${quotedPrintable(content)}\r\n`,
  );
  const signature = `v=1; a=rsa-sha256; d=mail.example; b=${'A1b2C3d4'.repeat(43)}`;
  const transit = {
    Received: `from out.mail.example by mx.mail.example with ESMTPS id ${crypto.randomUUID()}`,
    'DKIM-Signature': signature,
    'ARC-Seal': signature,
    'ARC-Message-Signature': signature,
    'Authentication-Results': 'mx.mail.example; dkim=pass; spf=pass; dmarc=pass',
    'MIME-Version': '1.0',
    'Content-Type': 'multipart/alternative; boundary=part',
  };
  return { ...fields, body: `${body.join('')}--part--`, headers: { ...transit, ...headers } };
}

const subject = () => prose(30).replaceAll('\r\n', ' ');
export const sentIdOf = (index) => `sent-${index}@mail.example`;

/** What the first run's rules tell of at once. */
export const WANTED = {
  'from a person': () =>
    htmlMail({ subject: subject() }, `Can you look at this today?\r\n${prose(1500)}`),
  'a reply': () =>
    htmlMail({ subject: `Re: ${subject()}` }, `Is Monday too late?\r\n${prose(1500)}`, {
      'In-Reply-To': `<${sentIdOf(1)}>`,
    }),
  'an alert': () =>
    htmlMail(
      { from: 'Air <no-reply@air.example>', subject: 'Your flight is cancelled' },
      prose(1500),
    ),
  'a sign-in code': () =>
    htmlMail(
      { from: 'Shop <no-reply@shop.example>', subject: 'Sign in to your account' },
      `Your verification code is ${100_000 + Math.floor(random() * 900_000)}.\r\n${prose(600)}`,
    ),
};

/** Someone unknown, whose question has 14 KB of HTML. Sent has to be asked about them, too. */
export const strangersMail = () =>
  htmlMail(
    { from: `Someone <${word()}@${word()}.example>`, subject: subject() },
    `Can you call me today?\r\n${prose(4200)}`,
  );

/** What they keep for a digest. */
export const DIGESTED = [
  () =>
    htmlMail({ from: 'The Brief <brief@news.example>', subject: subject() }, prose(15_000), {
      'List-Unsubscribe': '<mailto:leave@news.example>',
    }),
  () => htmlMail({ from: 'Shop <no-reply@shop.example>', subject: 'Your receipt' }, prose(6000)),
];

export async function fillSent(mailbox, count) {
  await mailbox.createFolders('Sent');
  for (let index = 0; index < count; index += 1) {
    const mail = {
      from: mailbox.user,
      to: `friend${index % 500}@family.example`,
      messageId: sentIdOf(index),
    };
    mailbox.drop({ ...mail, subject: subject() }, { folder: 'Sent', isRead: true });
  }
  // The server indexes them now, as it has long done for a real account.
  await (await mailbox.imap('Sent')).fetchAll('1:*', { internalDate: true, headers: true });
  mailbox.close();
}

export const firstRunRules = () => STARTERS.map((starter) => starterRule(starter, starter));
