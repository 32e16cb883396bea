import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Engine } from '../support/engine.ts';
import { HOUR, MINUTE } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';

const answerTo = (...parents) => ({ headers: { references: parents.map((each) => `${each}@x`) } });
const threadsIn = async (engine) =>
  new Set((await engine.list('mail.notified')).map(({ mail }) => mail.thread));

test('five mails chained only by In-Reply-To are one thread, for the popup and a mute, in any order', () =>
  holds(
    12,
    fc.shuffledSubarray([1, 2, 3, 4, 5], { minLength: 5 }),
    fc.nat(4),
    async (order, muted) => {
      const engine = await Engine.start();
      const ids = [];
      for (const number of order) {
        ids.push(await engine.receive(`${number}`, number > 1 ? answerTo(number - 1) : {}));
        await engine.wait(MINUTE);
      }
      await engine.receive('Other');
      expect((await threadsIn(engine)).size).toBe(2);
      await engine.act(ids[muted], 'muteThread');
      await engine.receive('6', answerTo(5));
      expect(await engine.listed()).toEqual(['Other']);
      engine.stop();
    },
  ));

test.each([
  [['A', 'Unknown'], 'Unknown'],
  [['Unknown', 'A'], 'Unknown'],
  [['B', 'A'], 'B'],
])(
  'a mail that names %j does not mute the thread of %s along with that of A',
  async (named, other) => {
    const engine = await Engine.start();
    await engine.receive('B');
    await engine.act(await engine.receive('A'), 'muteThread');
    await engine.receive('Both', answerTo(...named));
    await engine.receive('Answer', answerTo(other));
    await engine.wait(MINUTE);
    expect(engine.told.desk).toEqual(['B', 'A', 'Answer']);
  },
);

test("an answer that names only the user's own mail in a muted thread is muted", async () => {
  const engine = await Engine.start();
  await engine.receive('A');
  await engine.act(await engine.receive('B', answerTo('A', 'Mine')), 'muteThread');
  await engine.receive('C', answerTo('Mine'));
  await engine.wait(MINUTE);
  expect(engine.told.desk).toEqual(['A', 'B']);
});

test('a mail that names a muted one is muted, whatever else it names', async () => {
  const engine = await Engine.start();
  await engine.act(await engine.receive('A'), 'muteThread');
  await engine.receive('B', answerTo('Mine'));
  await engine.receive('C', answerTo('A', 'Mine', 'B'));
  await engine.wait(MINUTE);
  expect(engine.told.desk).toEqual(['A', 'B']);
});

test('a muted thread is known again after its mail is forgotten, and no other thread is kept', async () => {
  const engine = await Engine.start();
  await engine.receive('Kept-by-none');
  await engine.act(await engine.receive('A'), 'muteThread');
  await engine.restart(() => engine.clock.leap(8 * 24 * HOUR));
  expect(engine.core.store.database.column('SELECT key FROM thread_keys')).toEqual(['id A@x']);
  await engine.receive('Answer', answerTo('A'));
  expect(engine.told.desk).toEqual(['Kept-by-none', 'A']);
});
