import { expect, test } from 'vitest';
import { decoded, matching, newEngine } from '../support/matching.ts';
import { filter, rule } from '../support/rules.ts';

const onSubject = (word, type) => ({ filters: [filter('subject', 'contains', word, type)] });
const work = (more) => rule('Work', { ...onSubject('work'), stop: true, ...more });
const idOf = (digit) => `${String(digit).repeat(8)}-0000-4000-8000-000000000000`;

test.each([
  ['takes the mail', work(), ['Work']],
  ['takes it outside its hours too', work({ timeframes: [{ type: 'after', time: '9' }] }), []],
  ['takes nothing while it is switched off', work({ enabled: false }), ['All']],
  ['takes nothing in another account', work({ accounts: ['other'] }), ['All']],
  ['leaves what it excludes', work(onSubject('work', 'exclude')), ['All']],
  ['passes the mail on once that is false', work({ stop: false }), ['Work', 'All']],
])('a rule with stop %s', async (_name, above, names) => {
  const rules = [above, rule('All'), rule('Rest', { fallback: true })];
  expect(await matching(rules, { subject: 'Work' }, { accountId: 'mine' })).toEqual(names);
});

test('a rule with stop takes nothing from the rules above it', async () => {
  expect(await matching([rule('All'), work()], { subject: 'Work' })).toEqual(['All', 'Work']);
});

test('a fallback with stop takes mail from the fallbacks below it alone', async () => {
  const rules = [work({ fallback: true }), rule('Rest', { fallback: true })];
  expect(await matching(rules, { subject: 'Work' })).toEqual(['Work']);
  expect(await matching([...rules, rule('All')], { subject: 'Work' })).toEqual(['All']);
});

test.each([
  [
    'wait while it cannot decide',
    [],
    { verdicts: [], undecided: [{ name: 'Text' }, { name: 'All' }] },
  ],
  [
    'do not wait once another surely takes the mail',
    [work()],
    { undecided: [{ name: 'Text' }, { name: 'Work' }], verdicts: [{ outcome: 'claimed' }] },
  ],
])('the rules below one with stop %s', async (_name, between, assessment) => {
  const engine = newEngine();
  const text = rule('Text', { filters: [filter('body', 'contains', 'x')], stop: true });
  engine.import(JSON.stringify([text, ...between, rule('All')]));
  const { headers } = await decoded({ subject: 'Work' });
  expect(engine.assess({ headers, arrivedAt: 0 })).toMatchObject(assessment);
});

function orderAfter(...files) {
  const engine = newEngine();
  for (const rules of files) {
    engine.import(JSON.stringify(rules));
  }
  return engine
    .list()
    .map(({ name }) => name)
    .join(' ');
}

const stopping = (name, more) => rule(name, { stop: true, ...more });
const codes = stopping('Codes', { filters: [filter('kind', 'is', 'code')] });
const [a, b] = [stopping('A', { id: idOf(1) }), stopping('B', { id: idOf(2) })];
const rest = rule('Rest', { id: idOf(3), fallback: true });

test.each([
  ['last where no rule has stop', [rule('A'), rest, rule('B')], 'A B New Rest'],
  ['above the first rule with stop', [rule('Open'), a, b], 'Open New A B'],
  [
    'below urgent rules and those for codes',
    [stopping('Boss', { urgent: true }), codes, a],
    'Boss Codes New A',
  ],
  ['last where all rules with stop are such', [codes, rule('Open')], 'Codes Open New'],
])('a new rule goes %s', (_name, saved, order) => {
  expect(orderAfter(saved, [stopping('New')])).toBe(order);
});

test.each([
  ['new rules keep their order', [stopping('X'), stopping('Y')], 'X Y A B Rest'],
  ['known rules keep their places', [rest, b, { ...a, name: 'A2' }], 'A2 B Rest'],
  ['a rule between known ones stays there', [a, stopping('X'), b], 'A X B Rest'],
  ['a rule at the end of an export goes to the top', [a, b, rest, stopping('X')], 'X A B Rest'],
])('in a file, %s', (_name, file, order) => {
  expect(orderAfter([a, b, rest], file)).toBe(order);
});
