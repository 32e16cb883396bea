import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RuleEngine } from '../../native-host/rules/engine/rule-engine.ts';
import { filter, rule } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';
import { utc } from '../support/zones.ts';

const HEADERS = { from: [], to: [], cc: [], bcc: [], subject: 'a', messageId: '' };

function answerOf(written, mail) {
  const engine = new RuleEngine({ list: () => [], save() {}, delete() {} }, utc);
  engine.create(rule('R', written));
  const { verdicts, undecided } = engine.assess({ arrivedAt: 0, headers: HEADERS, ...mail });
  const isMatched = verdicts[0]?.outcome === 'matched';
  return undecided.length > 0 ? 'undecided' : isMatched;
}

const [hit, miss] = [filter('subject', 'is', 'a'), filter('subject', 'is', 'b')];
const body = filter('body', 'contains', 'x');
const except = (each) => ({ ...each, type: 'exclude' });

test.each([
  [{ filters: [body] }, 'undecided'],
  [{ filters: [body, hit] }, true],
  [{ filters: [body, miss] }, 'undecided'],
  [{ filters: [body, miss], filterMatch: 'all' }, false],
  [{ filters: [hit, except(body)] }, 'undecided'],
  [{ filters: [miss, except(body)] }, false],
  [{ filters: [body, except(hit)] }, false],
  [{ filters: [filter('all', 'is', 'a')] }, true],
  [{ filters: [body], enabled: false }, false],
])('without the text, %j gives %s', (written, expected) => {
  expect(answerOf(written, {})).toBe(expected);
});

test('a rule that decides on part of a mail decides as it would on all of it', async () => {
  const word = fc.constantFrom('a', 'b');
  const anyFilter = fc.record({
    type: fc.constantFrom('include', 'exclude'),
    field: fc.constantFrom('subject', 'body', 'all', 'attachment'),
    match: fc.constant('is'),
    query: word,
    joined: fc.boolean(),
  });
  const anyRule = fc.record({
    filters: fc.array(anyFilter, { maxLength: 5 }),
    filterMatch: fc.constantFrom('any', 'all'),
  });
  await holds(1000, anyRule, word, word, (written, plain, name) => {
    const whole = { headers: { ...HEADERS, attachments: [name] }, text: { plain, html: '' } };
    const partial = answerOf(written, { headers: { ...HEADERS, missing: 'attachments' } });
    expect(['undecided', answerOf(written, whole)]).toContain(partial);
  });
});
