import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeWholeMail } from '../../native-host/mail/decode/whole-mail.ts';
import { RuleEngine } from '../../native-host/rules/engine/rule-engine.ts';
import { Grams } from '../../native-host/rules/matching/grams.ts';
import { composeMail } from '../support/mailbox.ts';
import { filter, rule } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';
import { utc } from '../support/zones.ts';

const MAIL = composeMail({
  from: '"boss@work.example" <mallory@evil.example>',
  to: 'Ann Lee <ann@a.example>, Team: Bo <bo@b.example>;',
  subject: 'Ｑ３  Straße\u00a0Cafe\u0301 ΟΔΟΣ',
  headers: {
    Cc: 'cy@c.example',
    'List-Id': '=?utf-8?q?Caf=C3=A9_news?= <cafe.lists.example>',
    Bcc: 'di@d.example',
    'Content-Type': 'multipart/alternative; boundary=b',
  },
  body: [
    '--b\r\n\r\nOnly in\r\n plain',
    '--b\r\nContent-Type: text/html\r\n\r\n<style>.secret{}</style><p class="fancy">Only in <b>H</b>TML &amp; more</p><p>Next</p>',
    "--b\r\nContent-Type: application/pdf\r\nContent-Disposition: attachment; filename*=utf-8''R%C3%A9sum%C3%A9.PDF\r\n\r\nx",
    '--b--',
  ].join('\r\n'),
});

async function selects(filters, more, source = MAIL) {
  const engine = new RuleEngine({ list: () => [], save() {}, delete() {} }, utc);
  engine.create(rule('R', { filters, ...more }));
  return engine.check({ ...(await decodeWholeMail(Buffer.from(source))), arrivedAt: 0 }).length > 0;
}

test.each([
  ['from', 'is', 'MALLORY@evil.example', true],
  ['from', 'endsWith', '@evil.example', true],
  ['from', 'endsWith', '@work.example', false],
  ['from', 'contains', 'boss@', false],
  ['from', 'contains', 'boss＠work', false],
  ['from', 'startsWith', 'boss', true],
  ['to', 'is', 'ann lee', true],
  ['to', 'is', 'bo@b.example', true],
  ['to', 'startsWith', 'bo@', true],
  ['to', 'contains', 'a.example, team', false],
  ['to', 'contains', 'cy@', false],
  ['cc', 'is', 'cy@c.example', true],
  ['bcc', 'is', 'di@d.example', true],
  ['subject', 'is', 'q3 STRASSE café οδος', true],
  ['subject', 'startsWith', 'Q3\tstraße', true],
  ['subject', 'endsWith', 'café', false],
  ['subject', 'contains', 'cafe ', false],
  ['subject', 'contains', ['nope', 'CAFÉ'], true],
  ['subject', 'contains', '.*', false],
  ['body', 'is', 'only in plain', true],
  ['body', 'startsWith', 'only in html & more next', true],
  ['body', 'contains', 'secret', false],
  ['body', 'contains', 'fancy', false],
  ['all', 'is', 'di@d.example', true],
  ['all', 'contains', 'in plain', true],
  ['all', 'contains', 'boss@work.example', false],
  ['all', 'contains', 'multipart', false],
  ['body', 'contains', ' plain ', true],
  ['body', 'contains', ' lain ', false],
  ['list', 'is', 'cafe.lists.example', true],
  ['list', 'startsWith', 'café n', true],
  ['attachment', 'is', 'résumé.pdf', true],
  ['all', 'contains', ['résumé', 'lists.example'], false],
  ['subject', 'regex', '^q\\d straße caf\u00e9', true],
  ['subject', 'regex', '^\\D+$', false],
  ['from', 'regex', '^boss@work', false],
  ['attachment', 'regex', '\\.(pdf|docx?)$', true],
])('%s %s %j: %s', async (field, match, query, expected) => {
  expect(await selects([filter(field, match, query)])).toBe(expected);
});

const hit = (type) => filter('subject', 'contains', 'q3', type);
const miss = (type) => filter('subject', 'contains', 'q4', type);

test.each([
  ['no filter', [], undefined, true],
  ['one of two includes', [hit(), miss()], undefined, true],
  ['one of two includes, all needed', [hit(), miss()], 'all', false],
  ['both includes, all needed', [hit(), hit()], 'all', true],
  ['an include and an exclude', [hit(), hit('exclude')], undefined, false],
  ['an exclude alone that misses', [miss('exclude')], undefined, true],
  ['one of two excludes, all needed', [hit('exclude'), miss('exclude')], 'all', false],
])('%s', async (_name, filters, filterMatch, expected) => {
  expect(await selects(filters, { filterMatch })).toBe(expected);
});

test('a pattern that stalls a backtracking engine ends, and a bad one is refused', async () => {
  const source = composeMail({ body: `${'a'.repeat(100_000)}!` });
  expect(await selects([filter('body', 'regex', '^(a+)+$')], {}, source)).toBe(false);
  await expect(selects([filter('body', 'regex', '(?=a)')])).rejects.toThrow(
    /query is not a pattern/,
  );
  await expect(selects([filter('body', 'regex', 'a{999}b{999}c{999}')])).rejects.toThrow(
    /limit of 2,000/,
  );
});

test('the index of a long text never hides a term that is in it', () =>
  holds(
    300,
    fc.string({ unit: 'binary', maxLength: 300 }),
    fc.nat(300),
    fc.nat(20),
    (text, start, length) => {
      expect(new Grams(text).mayHold(text.slice(start, start + length))).toBe(true);
    },
  ));
