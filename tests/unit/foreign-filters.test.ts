import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RulieError } from '../../native-host/base/errors.ts';
import { convertFilters } from '../../native-host/import/convert.ts';
import { FoldedMail } from '../../native-host/rules/matching/folded-mail.ts';
import { compileFilters } from '../../native-host/rules/matching/matching.ts';
import { gmailFile, thunderbirdFile } from '../support/filter-files.ts';
import { holds } from '../support/seeded.ts';

const fromGmail = (properties) =>
  convertFilters(gmailFile(properties), 'gmail', ['me@own.example']);
const fromThunderbird = (condition, more) =>
  convertFilters(thunderbirdFile({ condition, ...more }), 'thunderbird', []);

/** A mail in short, such as "from Ada a@x.example; subject one two". */
function selects(rule, short) {
  const fields = Object.fromEntries(
    short.split('; ').map((part) => /^(\w+) (.*)/.exec(part).slice(1)),
  );
  const addresses = (written) => {
    const [, name = '', address] = /^(?:(.*) )?(.*)/.exec(written ?? '');
    return address ? [{ name, address }] : [];
  };
  const { from, to, cc, list, subject = '', file, body = '' } = fields;
  const headers = {
    from: addresses(from),
    to: addresses(to),
    cc: addresses(cc),
    bcc: [],
    list: addresses(list),
    subject,
    attachments: file ? [file] : [],
    folders: [fields.folder ?? 'INBOX'],
  };
  const wholeHeader = { valuesOf: (name) => [fields[name.replace('-', '_')]].filter(Boolean) };
  const selection = compileFilters(rule)(
    new FoldedMail({ headers, wholeHeader, text: { plain: body, html: '' } }),
  );
  return selection !== undefined && !selection.excludedBy;
}

function expectMeaning({ converted, leftOut }, matching, others) {
  expect(leftOut).toEqual([]);
  expect([...matching, ...others].filter((mail) => selects(converted[0].rule, mail))).toEqual(
    matching,
  );
}

describe('a Gmail filter', () => {
  test.each([
    [{ from: 'a@x.example' }, ['from a@x.example'], ['from ba@x.example']],
    [
      { from: '*@x.example, @y.example|b@z.example' },
      ['from q@x.example', 'from q@y.example', 'from b@z.example'],
      ['from q@ax.example', 'from q@x.example.net'],
    ],
    [{ from: '*@*.edu' }, ['from a@cs.uni.edu'], ['from a@uni.education']],
    [{ from: '(@x.example) -boss@x.example' }, ['from a@x.example'], ['from boss@x.example']],
    [
      { to: 'me', subject: 'Re: plan' },
      ['to me@own.example; subject Re: the plan', 'cc me@own.example; subject Re: plan'],
      ['to me@own.example', 'subject Re: plan'],
    ],
    [
      { subject: '(one OR two) three OR four -five' },
      ['subject one four'],
      ['subject one two', 'subject one four five'],
    ],
    [
      { subject: '{one "two three"} - & e-mail' },
      ['subject two three e-mail'],
      ['subject three two e-mail', 'subject one'],
    ],
    [
      { hasTheWord: 'list:(<dev.lists.example>) OR list:ops@lists.example' },
      ['list dev.lists.example', 'list ops.lists.example'],
      ['body dev.lists.example'],
    ],
    [
      { hasTheWord: 'from:(a@x.example OR b@x.example) OR subject:"one two"' },
      ['from b@x.example', 'subject one two'],
      ['body one two'],
    ],
    [
      { hasTheWord: '(from:a@x.example subject:one) OR (from:b@x.example subject:two)' },
      ['from a@x.example; subject one'],
      ['from a@x.example; subject two'],
    ],
    [
      { hasTheWord: 'one -(two three) -from:a@x.example' },
      ['body one two'],
      ['body one two three', 'body one; from a@x.example'],
    ],
    [
      { hasTheWord: 'https://x.example/a filename:pdf', hasAttachment: 'true' },
      ['body see https://x.example/a; file a.pdf'],
      ['body https://x.example/a'],
    ],
    [{ doesNotHaveTheWord: 'one two' }, ['body three'], ['body one', 'subject two']],
    [{ hasTheWord: 'one -list:* -cc:*' }, ['body one'], ['body one; list d.x', 'body one; cc a@x']],
    [{ hasTheWord: 'list:(*) filename:*' }, ['list d.x; file a'], ['list d.x', 'file a']],
    [{ hasTheWord: 'list:<dev.x.example>' }, ['list dev.x.example'], ['list webdev.x.example']],
    [{ hasTheWord: 'list:dev.*.example' }, ['list dev.x.example'], ['list dev.example']],
    [{ subject: '"Order * shipped"' }, ['subject Order 5 shipped'], ['subject Order 5']],
    [{ to: '+news@x.example' }, ['to a+news@x.example'], ['to news@x.example']],
    [{ to: '+news' }, ['to a+news@x.example'], ['to news@x.example']],
    [{ from: 'noreply@' }, ['from comments-noreply@x.example'], ['from a@noreply.example']],
    [{ from: 'a@x.example; b@y.example' }, ['from a@x.example', 'from b@y.example'], []],
    [
      { from: '"Lee, Ada" <a@x.example>, Bo Kim <b@x.example>' },
      ['from Lee, Ada a@x.example', 'from Bo Kim b@x.example'],
      ['from Bo Kim a@x.example'],
    ],
    [{ hasTheWord: 'label:work-big-clients' }, ['folder Work/Big clients'], ['folder Work']],
    [{ hasTheWord: 'one -is:important' }, ['body one'], ['body one; folder Important']],
    [
      { hasTheWord: 'deliveredto:a@x.example OR replyto:b@x.example' },
      ['Delivered_To a@x.example', 'Reply_To B <b@x.example>'],
      ['Delivered_To b@x.example'],
    ],
    [{ hasTheWord: 'invite.ics' }, ['file invite.ics', 'body invite.ics'], ['file a.pdf']],
    [{ hasTheWord: 'one -in:spam -in:trash -label:chats' }, ['body one'], ['body two']],
  ])('%j', (properties, matching, others) =>
    expectMeaning(fromGmail(properties), matching, others),
  );

  test('with two lists of alternatives is one switched-off rule with two filters', () => {
    const { converted } = fromGmail({
      from: '(a OR b)',
      hasTheWord: 'x OR "y z"',
      label: 'R&D <1>',
    });
    const filters = [
      { field: 'from', query: ['a', 'b'] },
      { field: 'all', query: ['x', 'y z'] },
    ];
    expect(converted).toMatchObject([
      { rule: { name: 'R&D <1>', enabled: false, filterMatch: 'all', filters } },
    ]);
  });

  test('with thousands of senders still converts', () => {
    const from = Array.from({ length: 3000 }, (_, index) => `*@d${index}.example`).join(' OR ');
    expectMeaning(
      fromGmail({ from, subject: 'job' }),
      ['from a@d2999.example; subject job'],
      ['from a@d2999.example'],
    );
  });

  test.each([
    [{ from: 'a', size: '5' }, 'size'],
    [{ hasTheWord: 'one OR category:social' }, 'category:social'],
    [{ hasTheWord: 'one -is:unread' }, '-is:unread'],
    [{ hasTheWord: 'one OR in:spam' }, 'in:spam'],
    [{ hasTheWord: 'one label:*' }, 'label:*'],
    [{ hasTheWord: 'one AROUND 5 two' }, 'AROUND'],
    [{ hasTheWord: 'one OR -two' }, 'lacks another'],
    [{ subject: '!!!' }, 'no word'],
    [{ label: 'Only an action' }, 'no criteria'],
    [{ subject: 'x'.repeat(1001) }, 'limit of 1,000'],
    [{ hasTheWord: '('.repeat(99_999) }, 'too deeply'],
  ])('that cannot be expressed is left out, with the reason (%#)', (properties, reason) => {
    expect(fromGmail(properties)).toMatchObject({
      converted: [],
      leftOut: [{ reason: expect.stringContaining(reason) }],
    });
  });

  const WORDS = ['aa', 'bb', 'cc', 'dd'];
  const { search } = fc.letrec((tie) => {
    const joined = (write, test) =>
      fc.array(tie('search'), { minLength: 1, maxLength: 3 }).map((parts) => ({
        text: write(parts.map(({ text }) => text)),
        isTrue: (mail) => parts[test](({ isTrue }) => isTrue(mail)),
      }));
    const word = fc
      .tuple(fc.constantFrom('from', 'filename'), fc.constantFrom(...WORDS))
      .map(([field, text]) => ({
        text: `${field}:${text}`,
        isTrue: (mail) => mail[field].includes(text),
      }));
    return {
      search: fc.oneof(
        { maxDepth: 3 },
        word,
        tie('search').map(({ text, isTrue }) => ({
          text: `-(${text})`,
          isTrue: (mail) => !isTrue(mail),
        })),
        joined((texts) => `(${texts.join(' ')})`, 'every'),
        tie('search').map(({ text, isTrue }) => ({
          text: `NOT ${text}`,
          isTrue: (mail) => !isTrue(mail),
        })),
        joined((texts) => `{${texts.join(' AND ')}}`, 'every'),
        joined((texts) => `(${texts.join(' OR ')})`, 'some'),
        joined((texts) => `{${texts.join(' ')}}`, 'some'),
      ),
    };
  });

  test('is never widened or narrowed', () => {
    const words = fc.subarray(WORDS);
    return holds(
      1500,
      search,
      fc.array(fc.record({ from: words, filename: words })),
      ({ text, isTrue }, mails) => {
        const { converted, leftOut } = fromGmail({ hasTheWord: text, shouldArchive: 'true' });
        expect(converted.length + leftOut.length).toBe(1);
        for (const { rule } of converted) {
          for (const mail of mails) {
            const short = `from _${mail.from}; file _${mail.filename}`;
            expect(selects(rule, short)).toBe(isTrue(mail));
          }
        }
      },
    );
  });
});

describe('a Thunderbird filter', () => {
  test.each([
    [
      "AND (from,is,Ada <a@x.example>) AND (subject,doesn't contain,one, two)",
      ['from Ada a@x.example; subject one'],
      ['from Ada a@x.example; subject one, two', 'from Bo a@x.example'],
    ],
    ['AND (from,contains,<bo@x.example>)', ['from bo@x.example'], ['from jimbo@x.example']],
    ['AND (from,contains,@x.example>)', ['from bo@x.example'], ['from bo@x.example.net']],
    ['AND ("List-Id",contains,<dev.x)', ['list dev.x.example'], ['list webdev.x.example']],
    [
      'OR (subject,begins with,(AB-) OR (subject,ends with,"(x) \\"y\\"")',
      ['subject (AB-1)', 'subject a (x) "y"'],
      ['subject AB-1'],
    ],
    [
      'AND (to or cc,contains,team@) AND ("List-Id",contains,<dev.x>)',
      ['cc team@x.example; list dev.x'],
      ['cc team@x.example'],
    ],
    [
      'AND (all addresses,contains,a@x) AND (has attachment status,is,true)',
      ['from a@x.example; file a.pdf'],
      ['from a@x.example'],
    ],
    [
      'OR ("X-Spam",contains,yes) OR ("X-Level",contains,high)',
      ['X_Spam Yes', 'X_Level high'],
      ['X_Spam high'],
    ],
    ['AND (subject,is empty,)', ['body one'], ['subject one']],
    ['ALL', ['subject any'], []],
  ])('%s', (condition, matching, others) =>
    expectMeaning(fromThunderbird(condition), matching, others),
  );

  test.each([
    ['OR (subject,contains,a) OR (size,is greater than,5)', {}, 'size is greater than'],
    ['AND (from,is in ab,moz-abmdbdirectory://abook.mab)', {}, 'is in ab'],
    ['AND (tag,contains,$label1)', {}, 'tag contains'],
    ['AND (subject,contains', {}, 'cannot be read'],
    ['ALL', { type: '64' }, 'mail that you send'],
    ['ALL', { type: '80' }, 'mail that you send'],
  ])('%s is left out', (condition, more, reason) => {
    expect(fromThunderbird(condition, more).leftOut).toMatchObject([
      { reason: expect.stringContaining(reason) },
    ]);
  });

  test.each([
    ['ALL', { type: '16' }, 'does not run on new mail'],
    ['AND (from,contains,@ada)', {}, 'never in names'],
  ])('%s %j comes with a warning', (condition, more, warning) => {
    expect(fromThunderbird(condition, more)).toMatchObject({
      converted: [{}],
      warnings: [expect.stringContaining(warning)],
    });
  });
});

test('any damage to a file gives rules, reasons or a named refusal', () => {
  const files = {
    gmail: gmailFile({ from: '{a@x.example "b c"} -*@*.y', hasTheWord: 'to:(me) OR list:<d>' }),
    thunderbird: thunderbirdFile({ condition: 'OR (subject,is,"a)") OR ("List-Id",isn\'t,b)' }),
  };
  const scrap = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('(', '{', '"', '-', ' OR ', '\\', '&#0;', '\n', '*', 'constructor:', ','),
  );
  const edits = fc.array(fc.tuple(fc.nat(500), fc.nat(4), scrap), { maxLength: 8 });
  return holds(3000, fc.constantFrom('gmail', 'thunderbird'), edits, (format, changes) => {
    const text = changes.reduce(
      (all, [at, length, put]) =>
        all.slice(0, at % all.length) + put + all.slice((at % all.length) + length),
      files[format],
    );
    try {
      expect(convertFilters(text, format, []).converted.filter(({ rule }) => rule.enabled)).toEqual(
        [],
      );
    } catch (error) {
      expect(error).toBeInstanceOf(RulieError);
    }
  });
});
