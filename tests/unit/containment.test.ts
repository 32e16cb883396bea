import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRule } from '../../native-host/rules/files/parse-rule.ts';
import { surelyExcludes, surelySelects } from '../../native-host/rules/matching/containment.ts';
import { FoldedMail } from '../../native-host/rules/matching/folded-mail.ts';
import { compileFilters } from '../../native-host/rules/matching/matching.ts';
import { rule } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';
import { utc } from '../support/zones.ts';

const anyRule = fc
  .record({
    filterMatch: fc.constantFrom('any', 'all'),
    filters: fc.array(
      fc.record({
        type: fc.constantFrom('include', 'include', 'exclude'),
        field: fc.constantFrom('from', 'from', 'subject', 'all'),
        match: fc.constantFrom('contains', 'contains', 'is', 'startsWith', 'endsWith', 'word'),
        query: fc.subarray(
          ['bo', 'BÖ', 'bo@w.example', '@w.example', '*@w.example', 'w.ex', 'bo '],
          { minLength: 1, maxLength: 2 },
        ),
        joined: fc.boolean(),
      }),
      { maxLength: 2 },
    ),
  })
  .map(({ filters, filterMatch }) => {
    const mayJoin = (each, index) => index > 0 && filters[0].type === each.type && each.joined;
    const written = filters.map((each, index) => ({ ...each, joined: mayJoin(each, index) }));
    return parseRule(rule('R', { filters: written, filterMatch }), utc);
  });

const TEXTS = ['', 'bo', 'Bö', 'bob', 'to bo now', 'bo@w.example'];
const MAILS = [
  'bo@w.example',
  'bö@w.example',
  'jimbo@w.example',
  'bo@w.example.org',
  'cy@x.example',
].flatMap((address) =>
  TEXTS.flatMap((name) =>
    TEXTS.map((subject) => {
      const headers = { from: [{ name, address }], to: [], cc: [], bcc: [], subject };
      return new FoldedMail({ headers, text: { plain: '', html: '' } });
    }),
  ),
);

function mailsOf(each) {
  const select = compileFilters(each);
  return MAILS.filter((mail) => select(mail) && !select(mail).excludedBy);
}

test('what is said to be sure of two rules holds for every mail', async () => {
  let claims = 0;
  await holds(3000, anyRule, anyRule, (one, other) => {
    const [isWider, isApart] = [surelySelects(one, other), surelyExcludes(one, other)];
    if (isWider || isApart) {
      const selected = new Set(mailsOf(one));
      const wrong = mailsOf(other).filter((mail) => (selected.has(mail) ? isApart : isWider));
      expect(wrong.length).toBe(0);
      claims += Number(one.filters.length > 0);
    }
  });
  expect(claims).toBeGreaterThan(50);
});
