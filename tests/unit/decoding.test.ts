import fc from 'fast-check';
import { expect, test } from 'vitest';
import { htmlToText } from '../../native-host/mail/decode/html-text.ts';
import { decodeWholeMail } from '../../native-host/mail/decode/whole-mail.ts';
import { AWKWARD_MAIL } from '../support/awkward-mail.ts';
import { composeMail } from '../support/mailbox.ts';
import { holds } from '../support/seeded.ts';

const LIMIT = 256 * 1024;
const samples = Object.values(AWKWARD_MAIL)
  .map(({ source }) => Buffer.from(source))
  .filter(({ length }) => length < 2000);
const TOKENS = [
  '=?',
  '?=',
  '?b?',
  '=?utf-7?q?',
  '=?utf-32?b?',
  '=?hz-gb-2312?q?~{',
  '\r\n',
  '\r\n\r\n',
  '<',
  '"',
  '(',
  ':',
  ';',
  '\0',
  '\x1b$B',
  '--b0.',
  'charset=',
  '&#xFFFFFFF;',
];
const edits = fc.array(
  fc.record({
    at: fc.nat(),
    drop: fc.nat(8),
    insert: fc.oneof(fc.constantFrom(...TOKENS), fc.uint8Array({ maxLength: 6 })),
  }),
  { maxLength: 12 },
);

test('damaged mail never throws, and a sound header before the damage is still read', () =>
  holds(2000, fc.constantFrom(...samples), edits, async (sample, changes) => {
    const damaged = changes.reduce((bytes, { at, drop, insert }) => {
      const place = at % (bytes.length + 1);
      return Buffer.concat([
        bytes.subarray(0, place),
        Buffer.from(insert),
        bytes.subarray(place + drop),
      ]);
    }, sample);
    const { headers } = await decodeWholeMail(
      Buffer.concat([Buffer.from('Subject: Sound\r\nX: y\r\n'), damaged]),
    );
    expect(headers.subject).toBe('Sound');
  }));

test('any text survives being encoded as a subject and a body', () =>
  holds(300, fc.string({ unit: 'grapheme', minLength: 1 }), async (words) => {
    const text = `<${words}>`;
    const encoded = Buffer.from(text).toString('base64');
    const source = composeMail({
      subject: `=?utf-8?b?${encoded}?=`,
      body: encoded,
      headers: { 'Content-Transfer-Encoding': 'base64' },
    });
    expect(await decodeWholeMail(Buffer.from(source))).toMatchObject({
      headers: { subject: text },
      text: { plain: text },
    });
  }));

test.each(['a', '(', '"', '<', 'a:', 'a@b,', '=?a?b?', '=?a?q?b?= ', ' ', '\\', '@ '])(
  'a megabyte of %j in the headers is cut at the limit',
  async (piece) => {
    const flood = piece.repeat(2 ** 20 / piece.length);
    for (const name of ['To', 'Subject', 'Message-ID']) {
      const { headers, text } = await decodeWholeMail(
        Buffer.from(`From: a@b.example\r\n${name}: x${flood}x\r\n\r\nText`),
      );
      expect(headers.from).toEqual([{ name: '', address: 'a@b.example' }]);
      expect(headers.subject.length + headers.messageId.length).toBeLessThanOrEqual(LIMIT);
      expect(text.plain).toBe('Text');
    }
  },
);

test('the first 256 KB of a text are read, and no more', async () => {
  const body = `${'x'.repeat(LIMIT - 4)}lastbeyond`;
  const { text } = await decodeWholeMail(Buffer.from(composeMail({ body })));
  expect(text.plain.slice(-6)).toBe('xxlast');
});

test.each(
  [
    ['<p>a</p><p>b<br>c</p>', 'a\n\nb\nc'],
    ['<td>a</td><td>b</td>', 'a b'],
    ['in<span>line</span><!-- no --><script>no</script>', 'inline'],
    ['<p hidden>no<p>yes</p><style>.no{}</style>', 'yes'],
    ['<ul><li hidden>no<li>yes</li></ul><script>no</script>', 'yes'],
    ['<span hidden><style/>.no{}</style>', ''],
    ['<div style="display: none"><div>no</div>no</div>yes', 'yes'],
    ['&lt;b&gt; &euro;&#8364;', '<b> €€'],
    [`${'<div>'.repeat(50_000)}deep`, 'deep'],
  ].map(([html, text]) => ({ html, text })),
)('HTML reads as $text', ({ html, text }) => {
  expect(htmlToText(html)).toBe(text);
});

test('a name with no address does not become one', async () => {
  const { headers } = await decodeWholeMail(Buffer.from('From: "boss@work.example" <>\r\n\r\n'));
  expect(headers.from).toEqual([{ name: 'boss@work.example', address: '' }]);
});

test.each([
  ['related', 'image/png; name=logo.png', undefined],
  ['mixed', 'image/png; name=photo.png', ['photo.png']],
  ['mixed', 'message/rfc822', ['']],
  ['mixed', 'application/pdf\r\nContent-Disposition: attachment', ['']],
])('the attachments of a multipart/%s with %j are %j', async (kind, type, names) => {
  const source = `Content-Type: multipart/${kind}; boundary=b\r\n\r\n--b\r\n\r\nText\r\n--b\r\nContent-Type: ${type}\r\n\r\nx\r\n--b--`;
  expect((await decodeWholeMail(Buffer.from(source))).headers.attachments).toEqual(names);
});

test.each([
  ['signed', 'application/pkcs7-signature', 'smime.p7s', undefined],
  ['signed', 'application/pgp-signature', 'any.sig', undefined],
  ['mixed', 'application/pgp-signature', 'signature.asc', undefined],
  ['mixed', 'application/pgp-signature', 'app.zip.asc', ['app.zip.asc']],
])('in multipart/%s, %s named %s gives the attachments %j', async (kind, type, name, names) => {
  const source = composeMail({
    headers: { 'Content-Type': `multipart/${kind}; boundary=b` },
    body: `--b\r\n\r\nHi\r\n--b\r\nContent-Type: ${type}; name=${name}\r\n\r\nx\r\n--b--`,
  });
  expect((await decodeWholeMail(Buffer.from(source))).headers.attachments).toEqual(names);
});

test('ISO-2022-JP needs no label', async () => {
  const source = composeMail({ subject: '\x1b$B$3$s$K$A$O\x1b(B' });
  expect((await decodeWholeMail(Buffer.from(source))).headers.subject).toBe('こんにちは');
});

test('ISO-2022-KR is read, in a subject and a body', async () => {
  const encoded = 'GyQpQw4+SDNnDyAOR088PD9kDyBLaW0=';
  const source = composeMail({
    subject: `=?ISO-2022-KR?B?${encoded}?=`,
    headers: { 'Content-Type': 'text/plain; charset=iso-2022-kr' },
    body: atob(encoded),
  });
  expect(await decodeWholeMail(Buffer.from(source))).toMatchObject({
    headers: { subject: '안녕 하세요 Kim' },
    text: { plain: '안녕 하세요 Kim' },
  });
});

test.each(['Café', 'Grüße'])('%s in Latin-1 is read with no label to go by', async (subject) => {
  const source = Buffer.from(`Subject: ${subject}\r\n\r\n`, 'latin1');
  expect((await decodeWholeMail(source)).headers.subject).toBe(subject);
});

test('UTF-8 that the limit cuts in mid-character is still read as UTF-8', async () => {
  const body = `x${'é'.repeat(LIMIT)}`;
  const { text } = await decodeWholeMail(Buffer.from(composeMail({ body })));
  expect(text.plain.slice(0, 3)).toBe('xéé');
});
