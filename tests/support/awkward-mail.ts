import iconv from 'iconv-lite';
import { composeMail } from './mailbox.ts';

const inCharset = (charset, fields) => iconv.encode(composeMail(fields), charset);
const typed = (type, more) => ({ 'Content-Type': type, ...more });
const base64 = (text, charset) => iconv.encode(text, charset).toString('base64');

function nested(depth) {
  const opening = Array.from(
    { length: depth },
    (_, level) => `--b${level}.\r\nContent-Type: multipart/mixed; boundary="b${level + 1}."\r\n`,
  );
  return `--b0.\r\n\r\nOn top\r\n${opening.join('\r\n')}`;
}

/** One sample for each kind of fault that real mail has, with values that must be read from it. */
export const AWKWARD_MAIL = {
  'windows-1252 labelled as Latin-1': {
    source: inCharset('windows-1252', {
      subject: '=?iso-8859-1?q?=93Price=94_=805?=',
      body: 'It’s €5',
      headers: typed('text/plain; charset=iso-8859-1'),
    }),
    subject: '“Price” €5',
    body: 'It’s €5',
  },
  'raw 8-bit headers in the charset of the body': {
    source: inCharset('euc-kr', {
      subject: '안녕하세요',
      body: '반갑습니다',
      headers: typed('text/plain; charset=ks_c_5601-1987'),
    }),
    subject: '안녕하세요',
    body: '반갑습니다',
  },
  'a boundary that is never met': {
    source: composeMail({
      subject: 'Lost parts',
      body: 'Still readable',
      headers: typed('multipart/mixed; boundary=x'),
    }),
    subject: 'Lost parts',
    body: 'Still readable',
  },
  'an alternative with a file name': {
    source: composeMail({
      subject: 'Named',
      body: '--x\r\n\r\nPlain\r\n--x\r\nContent-Type: text/html; name=message.html\r\n\r\n<p>Only in HTML\r\n--x--',
      headers: typed('multipart/alternative; boundary=x'),
    }),
    subject: 'Named',
    body: 'Only in HTML',
  },
  'no charset at all': {
    source: inCharset('windows-1251', {
      subject: 'Приглашение на встречу выпускников',
      body: 'Ждём вас в субботу вечером около школы',
      headers: typed(null),
    }),
    subject: 'Приглашение на встречу',
    body: 'в субботу вечером',
  },
  'UTF-8 labelled as something else': {
    source: composeMail({
      body: 'Grüße aus Köln',
      headers: typed('text/plain; charset=iso-8859-1'),
    }),
    body: 'Grüße aus Köln',
  },
  'Latin-1 labelled as UTF-8': {
    source: inCharset('latin1', { body: 'Un café à Paris' }),
    body: 'café à Paris',
  },
  'a character split over two encoded words': {
    source: composeMail({ subject: '=?utf-8?q?Gr=C3?=\r\n =?utf-8?q?=BCn?=' }),
    subject: 'Grün',
  },
  'HTML only, in base64 and Shift JIS': {
    source: composeMail({
      body: base64('<title>x</title><p>請求<b>書</b>&nbsp;です</p>', 'shift_jis'),
      headers: typed('text/html; charset=shift_jis', { 'Content-Transfer-Encoding': 'base64' }),
    }),
    body: '請求書 です',
  },
  'flowed text with a word split over lines': {
    source: composeMail({
      body: 'An extra \r\nordinary day',
      headers: typed('text/plain; format=flowed; delsp=yes'),
    }),
    body: 'extraordinary day',
  },
  'a group as sender, and a comma in an encoded name': {
    source: composeMail({ from: 'Board: =?utf-8?q?Lee=2C_Ann?= <Ann@Board.example>;' }),
    from: 'ann@board.example',
  },
  'no headers but one': {
    source: 'X-Note: bare\r\n\r\nStill readable\r\n',
    body: 'Still readable',
  },
  'an unknown charset and broken base64': {
    source: composeMail({
      subject: '=?x-none?b?UmVhZGFibGU*?=',
      body: '!!!',
      headers: typed('text/plain; charset=x-none', { 'Content-Transfer-Encoding': 'base64' }),
    }),
    subject: 'Readable',
  },
  'a boundary that never comes': {
    source: composeMail({
      subject: 'Unbounded',
      headers: typed('multipart/mixed; boundary=missing'),
    }),
    subject: 'Unbounded',
  },
  'parts nested 5,000 deep': {
    source: composeMail({
      subject: 'Deep',
      body: nested(5000),
      headers: typed('multipart/mixed; boundary="b0."'),
    }),
    subject: 'Deep',
    body: 'On top',
  },
  '2 MB of recipients': {
    source: composeMail({
      subject: 'Crowded',
      body: 'Below the crowd',
      headers: { Cc: 'someone@crowd.example,\r\n '.repeat(80_000) },
    }),
    subject: 'Crowded',
    body: 'Below the crowd',
  },
};
