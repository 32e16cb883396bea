import { describe, expect, test } from 'vitest';
import { at, Engine } from '../support/engine.ts';
import { HOUR, MINUTE, rule, SECOND } from '../support/rules.ts';
import { toPhone } from '../support/webhook.ts';

const timesOn = ({ told }) => told.map((each) => each.at);

describe.each([
  ['while Rulie runs', (engine) => engine.clock.leap(-2 * HOUR)],
  ['while it is off', (engine) => engine.restart(() => engine.clock.leap(-2 * HOUR))],
])('when the clock is set back two hours %s', (_name, setBack) => {
  async function withMail(more, act) {
    const engine = await Engine.start({ rules: [rule('All', more)] });
    const id = await engine.receive('Mail');
    await act?.(engine, id);
    await setBack(engine);
    return engine;
  }

  test('repeats and the phone keep their waits', async () => {
    const engine = await withMail(toPhone(8 * MINUTE, { urgent: true }));
    await engine.wait(11 * MINUTE);
    expect(timesOn(engine.desk)).toEqual([at(10), at(8, 5), at(8, 10)]);
    expect(timesOn(engine.phone)).toEqual([at(8, 8)]);
  });

  test('the phone does not wait for the time of a digest that has been shown', async () => {
    const digest = { notificationSchedule: { type: 'at', time: '10:30' } };
    const engine = await withMail(toPhone(8 * MINUTE, digest), (each) =>
      each.waitUntil(at(10, 30)),
    );
    await engine.wait(4 * HOUR);
    expect([timesOn(engine.desk), timesOn(engine.phone)]).toEqual([[at(10, 30)], [at(8, 38)]]);
  });

  test.each([
    ['an hour keeps its length', undefined, at(9)],
    ['a chosen time keeps that', at(11), at(11)],
  ])('a snooze of %s', async (_what, until, end) => {
    const engine = await withMail({}, (each, id) => each.act(id, 'snooze', { until }));
    await engine.wait(4 * HOUR);
    expect(timesOn(engine.desk)).toEqual([at(10), end]);
  });

  test('a digest keeps its time of day', async () => {
    const engine = await withMail({ notificationSchedule: { type: 'at', time: '11:00' } });
    await engine.wait(4 * HOUR);
    expect(timesOn(engine.desk)).toEqual([at(11)]);
  });

  test('a pause goes on to its end', async () => {
    const engine = await withMail({}, (each) => each.call('pause.set', { until: at(11) }));
    await engine.receive('Held');
    await engine.wait(4 * HOUR);
    expect(timesOn(engine.desk)).toEqual([at(10), at(11)]);
  });
});

test('a pause that was over does not begin again', async () => {
  const engine = await Engine.start();
  await engine.call('pause.set', { until: at(10, 30) });
  await engine.waitUntil(at(11));
  engine.clock.leap(-45 * MINUTE);
  await engine.wait(5 * SECOND);
  await engine.receive('Mail');
  expect(engine.told.desk).toEqual(['Mail']);
});

test('a wait that is longer than the change keeps its length too', async () => {
  const engine = await Engine.start({ rules: [rule('All', toPhone(6 * HOUR))] });
  await engine.receive('Mail');
  await engine.wait(3 * HOUR);
  engine.clock.leap(-2 * HOUR);
  await engine.wait(6 * HOUR);
  expect(timesOn(engine.phone)).toEqual([at(14)]);
});
