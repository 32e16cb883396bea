import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Engine } from '../support/engine.ts';
import { gmailFile, thunderbirdFile } from '../support/filter-files.ts';
import { DAY, filter, HOUR, MINUTE, rule } from '../support/rules.ts';
import { holds } from '../support/seeded.ts';
import { byA, starters } from '../support/starters.ts';

const namesOf = async (engine) => (await engine.list('rules.list')).map(({ name }) => name);
const importing = (engine, rules, more) =>
  engine.call('rules.import', { text: JSON.stringify(rules), ...more });
const anyOrder = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });

test('deletions are undone in any order, and each rule gets its place back', () =>
  holds(25, anyOrder, anyOrder, async (deleted, undone) => {
    const engine = await Engine.start({
      rules: [...'ABCDE'].map((name) => rule(name, { stop: true })),
    });
    const saved = await engine.list('rules.list');
    const revisions = [];
    for (const index of deleted) {
      revisions.push(await engine.call('rules.delete', { id: saved[index].id, undoable: true }));
    }
    await engine.restart();
    for (const index of undone) {
      await engine.call('revisions.revert', { id: revisions[index].revisionId });
    }
    expect(await engine.list('rules.list')).toEqual(saved);
    engine.stop();
  }));

test('undoing a deletion brings back what waited, and after an hour nothing of the rule is kept', async () => {
  const daily = rule('Daily', { notificationSchedule: { type: 'at', time: '18:00' } });
  const engine = await Engine.start({ rules: [daily], settings: { schedulerSeconds: 15 } });
  await engine.receive('Waiting');
  const [{ id }] = await engine.list('rules.list');
  await engine.call('revisions.revert', {
    id: (await engine.call('rules.delete', { id, undoable: true })).revisionId,
  });
  await engine.wait(10 * HOUR);
  expect(engine.told.desk).toEqual(['Waiting']);

  const { revisionId } = await engine.call('rules.delete', { id, undoable: true });
  await engine.wait(HOUR + MINUTE);
  expect(engine.core.store.revisions.list()).toEqual([]);
  await expect(engine.call('revisions.revert', { id: revisionId })).rejects.toThrow('no longer');
});

test('a rule that is there in name and meaning is neither added nor reported as changed', async () => {
  const written = () => ({
    id: crypto.randomUUID(),
    ...rule('A', { filters: [filter('from', 'is', 'a@x')] }),
  });
  const first = written();
  const engine = await Engine.start({ rules: [first] });
  for (const again of [first, written(), { ...written(), enabled: false }]) {
    expect(await importing(engine, [again])).toMatchObject({ added: 0, replaced: 0, unchanged: 1 });
  }
  expect(await importing(engine, [{ ...first, enabled: false }])).toMatchObject({ replaced: 1 });
  expect(await importing(engine, [{ ...written(), name: 'B' }])).toMatchObject({ added: 1 });
});

test('an export takes the place of the untouched starters, and undoing leaves a later edit', async () => {
  const engine = await Engine.start({ rules: starters() });
  const before = await engine.list('rules.list');
  const exported = before.map((each) => ({ ...each, id: crypto.randomUUID(), sound: 'alarm' }));
  const report = await importing(engine, [rule('Mine', { stop: true }), ...exported], {
    undoable: true,
  });
  expect(report).toMatchObject({ added: 1, replaced: before.length });
  expect(await importing(engine, exported)).toMatchObject({ unchanged: before.length });

  await engine.call('rules.update', { rule: { ...before[0], sound: 'pop' } });
  expect(await engine.call('revisions.revert', { id: report.revisionId })).toEqual({
    kept: [before[0].name],
  });
  expect(await engine.list('rules.list')).toEqual([
    { ...before[0], sound: 'pop' },
    ...before.slice(1),
  ]);
});

test("Gmail's hiding filters silence their mail, below its exceptions, and no other mail's timing changes", async () => {
  const boss = rule('Boss', { filters: [filter('from', 'is', 'boss@list.example')], stop: true });
  const engine = await Engine.start({
    rules: [
      boss,
      rule('Now', { filters: [filter('kind', 'is', 'person')], stop: true }),
      rule('Later', { stop: true, notificationSchedule: { type: 'at', time: '18:00' } }),
    ],
  });
  const text = gmailFile(
    { from: '@list.example', shouldArchive: 'true', label: 'List' },
    { from: 'news.example', label: 'News' },
    { doesNotHaveTheWord: 'important', shouldMarkAsRead: 'true', label: 'Nearly all' },
  );
  const { rules } = await engine.call('rules.review', { text });
  const asExcludes = rules.filter((each) => each.shouldExclude).map((each) => each.rule.id);
  await engine.call('rules.import', { text, asExcludes, stop: true });
  for (const from of ['bo@list.example', 'boss@list.example', 'ada@x.example']) {
    await engine.receive(from, { from, ...byA('person') });
  }
  await engine.receive('News', { from: 'a@news.example', ...byA('newsletter') });
  await engine.wait(DAY);
  expect(engine.desk.told.map((each) => `${each.rules}: ${each.subjects}`)).toEqual([
    'Boss: boss@list.example',
    'Now: ada@x.example',
    'Later: News',
  ]);
  const names = await namesOf(engine);
  expect(await engine.call('rules.import', { text, asExcludes })).toMatchObject({ unchanged: 3 });
  expect(await namesOf(engine)).toEqual(names);
});

test('a filter that is off in Thunderbird, or runs only by hand, is not advised', async () => {
  const hiding = (name, more) => ({
    name,
    action: 'Delete',
    condition: `AND (from,contains,${name})`,
    ...more,
  });
  const text = thunderbirdFile(
    hiding('on'),
    hiding('off', { enabled: 'no' }),
    hiding('manual', { type: '16' }),
  );
  const { rules } = await (await Engine.start()).call('rules.review', { text });
  expect(rules.map(({ canExclude, shouldExclude }) => [canExclude, shouldExclude])).toEqual([
    [true, true],
    [true, false],
    [true, false],
  ]);
});
