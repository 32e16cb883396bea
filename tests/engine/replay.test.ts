import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, Engine, HOME, WORK } from '../support/engine.ts';
import { filter, HOUR, MINUTE, rule, SECOND } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';

const SENDERS = ['ada', 'bo', 'cy'];
const often = (value) => fc.constantFrom(value, value, undefined);
const rarely = (value) => fc.constantFrom(undefined, undefined, undefined, value);

const anyRule = fc.record({
  filters: fc
    .subarray(SENDERS)
    .map((terms) => (terms.length > 0 ? [filter('from', 'startsWith', terms)] : [])),
  notificationSchedule: fc.constantFrom(
    { type: 'immediately' },
    { type: 'immediately' },
    { type: 'never' },
    { type: 'every', time: '2h' },
    { type: 'at', time: '18:00' },
    { type: 'at', time: ['6:00', '13:00', '23:00'] },
  ),
  timeframes: fc.constantFrom(
    [],
    [],
    [{ type: 'between', time: ['9:00', '17:00'] }],
    [{ type: 'between', time: ['20:00', '2:00'], days: ['tue', 'thu'] }],
  ),
  outside: fc.constantFrom('hold', 'ignore'),
  stop: often(true),
  skipNotified: often(true),
  breaksThrough: rarely(true),
  fallback: rarely(true),
  accounts: rarely([WORK]),
});

const anyMail = fc.record({
  after: fc.constantFrom(0, SECOND, 7 * MINUTE, 53 * MINUTE, 3 * HOUR, 7 * HOUR),
  from: fc.constantFrom(...SENDERS).map((name) => `${name}@x.example`),
  account: fc.constantFrom(WORK, HOME),
});

test('the replay gives the very notifications that live delivery has shown', () =>
  holds(
    30,
    fc.array(anyRule, { minLength: 1, maxLength: 4 }),
    fc.array(anyMail, { minLength: 4, maxLength: 14, size: 'max' }),
    fc.constantFrom('off', '22:00-07:00'),
    fc.constantFrom('off', 'mon-fri 9:00-17:30', 'wed 5:00-12:00'),
    async (shapes, mails, quietHours, hours) => {
      const rules = shapes.map((shape, index) => rule(`R${index}`, shape));
      const engine = await Engine.start({ rules, settings: { quietHours }, startAt: at(8, 11) });
      await engine.call('accounts.update', { id: WORK, hours });
      for (const [index, { after, ...mail }] of mails.entries()) {
        await engine.wait(after + 1);
        await engine.receive(`Mail ${index}`, mail);
      }
      const saved = await engine.list('rules.list');
      const { moments } = await engine.call('rules.replay');
      const previews = await Promise.all(
        saved.map((each) => engine.call('rules.preview', { rule: each })),
      );
      for (
        let status = await engine.call('status');
        status.pending > 0;
        status = await engine.call('status')
      ) {
        await engine.wait(3 * HOUR);
      }
      engine.stop();

      const live = engine.desk.told.filter(({ kind }) => kind !== 'notice');
      expect(moments).toEqual(live.map((each) => each.at));
      for (const [index, { name }] of saved.entries()) {
        const own = live.filter((each) => each.rules.includes(name));
        expect(previews[index].moments, name).toEqual(own.map((each) => each.at));
      }
    },
  ));
