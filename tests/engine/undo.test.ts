import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, Engine } from '../support/engine.ts';
import { filter, HOUR, MINUTE, rule, SECOND } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';
import { toPhone } from '../support/webhook.ts';

const ACTIONS = ['read', 'archive', 'delete', 'snooze', 'muteThread', 'muteSender'];
const quietMorning = { quietHours: '09:00-12:00' };

test.each(ACTIONS)('held mail is told on each channel after %s and its undo', async (action) => {
  const engine = await Engine.start({ rules: [rule('All', toPhone())], settings: quietMorning });
  const id = await engine.receive('Held');
  await engine.wait(20 * MINUTE);
  await engine.act(id, action);
  await engine.wait(SECOND);
  await engine.act(id, 'undo');
  await engine.waitUntil(at(13));
  expect(engine.told).toEqual({ desk: ['Held'], phone: ['Held'] });
});

test('held mail that is read and made unread in a mail program is told, but not after its time', async () => {
  const engine = await Engine.start({ settings: quietMorning });
  for (const subject of ['In time', 'Too late']) {
    await engine.receive(subject);
    await engine.changeElsewhere(subject, 'read');
  }
  await engine.wait(20 * MINUTE);
  await engine.changeElsewhere('In time', 'unread');
  await engine.waitUntil(at(12, 1));
  await engine.changeElsewhere('Too late', 'unread');
  await engine.waitUntil(at(13));
  expect(engine.told.desk).toEqual(['In time']);
});

test('an undo within the hour brings back a mail that its digest has left out', async () => {
  const engine = await Engine.start({
    rules: [rule('Digest', { notificationSchedule: { type: 'at', time: '10:30' } })],
  });
  const [soon, late] = [await engine.receive('Soon'), await engine.receive('Late')];
  await engine.act(soon, 'read');
  await engine.act(late, 'read');
  await engine.waitUntil(at(10, 50));
  await engine.act(soon, 'undo');
  await engine.waitUntil(at(13));
  await engine.act(late, 'undo');
  await engine.wait(HOUR);
  expect(engine.told.desk).toEqual(['Soon']);
  expect(await engine.activityOf('Late')).toMatchObject({
    decisions: [{ fate: { kind: 'read' } }],
  });
});

test("undoing a snooze leaves an urgent rule's repeats running", async () => {
  const engine = await Engine.start({ rules: [rule('All', { urgent: true })] });
  const id = await engine.receive('Fire');
  await engine.act(id, 'snooze');
  await engine.act(id, 'undo');
  await engine.wait(11 * MINUTE);
  expect(engine.desk.told.map((each) => each.at)).toEqual([at(10), at(10, 5), at(10, 10)]);
});

test('undoing a snooze sends no mail to the phone that the user had opened', async () => {
  const engine = await Engine.start({ rules: [rule('All', toPhone(5 * MINUTE))] });
  const id = await engine.receive('Opened');
  await engine.call('mail.open', { id });
  await engine.act(id, 'snooze');
  await engine.act(id, 'undo');
  await engine.wait(2 * HOUR);
  expect(engine.told).toEqual({ desk: ['Opened'], phone: [] });
});

test('an urgent mail repeats once its snooze is cut short, unless it had been opened', async () => {
  const engine = await Engine.start({ rules: [rule('All', { urgent: true })] });
  const [opened, other] = [await engine.receive('Opened'), await engine.receive('Other')];
  await engine.call('mail.open', { id: opened });
  await engine.call('mail.act', { ids: [opened, other], action: 'snooze', until: at(15) });
  await engine.call('notifications.showNow');
  engine.desk.told.length = 0;
  await engine.wait(11 * MINUTE);
  expect(engine.told.desk).toEqual(['Other', 'Other']);
});

test('clearing stored mail also erases what a pause keeps for an undo', async () => {
  const engine = await Engine.start();
  await engine.call('pause.set', { until: at(18) });
  await engine.act(await engine.receive('Read'), 'read');
  await engine.call('mail.clear');
  expect(await engine.list('activity.list')).toEqual([]);
});

test('undoing a second snooze leaves the first', async () => {
  const engine = await Engine.start({ rules: [rule('All', toPhone())] });
  const id = await engine.receive('Later');
  await engine.act(id, 'snooze', { until: at(11) });
  await engine.act(id, 'snooze', { until: at(12) });
  await engine.act(id, 'undo');
  await engine.waitUntil(at(14));
  for (const { told } of [engine.desk, engine.phone]) {
    expect(told.map((each) => each.at)).toEqual([at(10), at(11)]);
  }
});

test('mail that a removed mute has silenced can be snoozed, and then comes', async () => {
  const engine = await Engine.start();
  const id = await engine.receive('Muted');
  await engine.act(id, 'muteSender');
  await expect(engine.act(id, 'snooze')).rejects.toThrow('Muted mail');
  await engine.call('mutes.remove', (await engine.list('mutes.list'))[0]);
  expect(await engine.listed()).toEqual([]);
  await engine.act(id, 'snooze');
  await engine.wait(HOUR);
  expect([engine.told.desk, await engine.listed()]).toEqual([['Muted', 'Muted'], ['Muted']]);
});

const SUBJECTS = ['A', 'B', 'C'];

const anyRule = fc.record({
  filters: fc.subarray(SUBJECTS, { minLength: 1 }).map((some) => [filter('subject', 'is', some)]),
  notificationSchedule: fc.constantFrom(
    { type: 'immediately' },
    { type: 'every', time: 30 * MINUTE },
    { type: 'at', time: '11:00' },
  ),
  urgent: fc.boolean(),
  skipNotified: fc.boolean(),
  alsoSend: fc.constantFrom([], [{ to: 'phone' }], [{ to: 'phone', after: 7 * MINUTE }]),
});

const anyDeed = fc.record({
  subject: fc.constantFrom(...SUBJECTS),
  action: fc.constantFrom('open', 'pause', 'nothing', ...ACTIONS),
  minutes: fc.integer({ min: 1, max: 25 }),
});

/** Plays the deeds, and after the one at `place` the detour. Gives all that was told, and the popup. */
async function play({ rules, isQuiet, deeds }, detour) {
  const settings = { quietHours: isQuiet ? '09:00-10:45' : 'off' };
  const engine = await Engine.start({
    rules: rules.map((each, index) => rule(`R${index}`, each)),
    settings,
  });
  const ids = {};
  for (const subject of SUBJECTS) {
    const from = subject === 'A' ? 'ada@x.example' : 'bob@x.example';
    ids[subject] = await engine.receive(subject, {
      from,
      headers: { references: subject === 'C' ? ['A@x'] : [] },
    });
    await engine.wait(10 * SECOND);
  }
  // What is refused, such as a snooze of read mail, is no action.
  const act = (subject, action) => engine.act(ids[subject], action).catch(() => {});
  for (const [index, { subject, action, minutes }] of deeds.entries()) {
    if (action === 'open') {
      await engine.call('mail.open', { id: ids[subject] });
    } else if (action === 'pause') {
      await engine.call('pause.set', { until: engine.clock.now() + 20 * MINUTE + 17 * SECOND });
    } else if (action !== 'nothing') {
      await act(subject, action);
    }
    await engine.wait(minutes * MINUTE + 11 * SECOND);
    const isHere = detour && index === detour.place % deeds.length;
    const isDone = isHere && (await act(detour.subject, detour.action));
    await engine.wait(SECOND / 2);
    await (isDone && act(detour.subject, 'undo'));
  }
  await engine.waitUntil(at(13));
  const toldOn = ({ told }) =>
    told.map(({ at: time, subjects, rules: names }) => ({ time, subjects, names }));
  const result = {
    desk: toldOn(engine.desk),
    phone: toldOn(engine.phone),
    listed: await engine.listed(),
  };
  engine.stop();
  return result;
}

test('any action followed by its undo leaves what is told unchanged, on every channel', () =>
  holds(
    40,
    fc.record({
      rules: fc.array(anyRule, { minLength: 1, maxLength: 3 }),
      isQuiet: fc.boolean(),
      deeds: fc.array(anyDeed, { minLength: 1, maxLength: 3 }),
    }),
    fc.record({
      subject: fc.constantFrom(...SUBJECTS),
      action: fc.constantFrom(...ACTIONS),
      place: fc.nat(2),
    }),
    async (day, detour) => {
      // Asking for the same thing twice is one action, which one undo takes back.
      fc.pre(
        !day.deeds.some(
          ({ subject, action }) => subject === detour.subject && action === detour.action,
        ),
      );
      expect(await play(day, detour)).toEqual(await play(day));
    },
  ));
