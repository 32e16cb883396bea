import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  judgeLive,
  readAlerts,
  readRealMailbox,
  readSharedWeek,
  readWrittenWeek,
} from '../support/labelled-mail.ts';
import { useDovecot } from '../support/scene.ts';
import { PROJECT } from '../support/scratch.ts';
import { sharedFolder } from '../support/shared-files.ts';

// Each sample but the real mailboxes has a part to tune on and a part that is kept aside. Do not read the mail of the second.
// All labels are model-labelled, except those of the real mailboxes, which are their owners' answers.

const scenes = useDovecot();
const [week, mailboxes, alerts] = ['week', 'mailboxes', 'alerts'].map(sharedFolder);

const isAtOnce = ({ activity }) => activity.isAtOnce;
const labelled =
  (...labels) =>
  ({ label }) =>
    labels.includes(label);

/** Prints the share of the `among` mails that are `counted`, for each part, and gives that of both together. */
function shareOf(heading, mails, among, counted) {
  const shareIn = (some) => {
    const [part, whole] = [some.filter(among).filter(counted).length, some.filter(among).length];
    return {
      text: whole > 0 ? `${part}/${whole} ${Math.round((100 * part) / whole)}%` : 'none',
      value: part / whole,
    };
  };
  const parts = [
    mails.filter((each) => !each.isAside),
    mails.filter((each) => each.isAside),
    mails,
  ];
  const [tuning, aside, both] = parts.map(shareIn);
  console.log(
    `${heading.padEnd(48)} tuning ${tuning.text}, kept aside ${aside.text}, both ${both.text}`,
  );
  return both.value;
}

function measureWeek(name, mails) {
  return {
    found: shareOf(`${name}: of "now", told at once`, mails, labelled('now'), isAtOnce),
    wanted: shareOf(`${name}: of told at once, "now"`, mails, isAtOnce, labelled('now')),
  };
}

test.skipIf(!week)('on the shared week, what cannot wait rings, and little else', async () => {
  const mails = readSharedWeek(week).map((mail, index) => ({ ...mail, isAside: index % 2 === 1 }));
  const { found, wanted } = measureWeek('Shared week', await judgeLive(scenes, mails));
  expect(found).toBeGreaterThanOrEqual(0.85);
  expect(wanted).toBeGreaterThanOrEqual(0.55);
});

test('on six weeks of other trades and languages, it does the same', async () => {
  const judged = [];
  for (const part of ['tuning', 'kept-aside']) {
    const folder = join(PROJECT, 'tests/inputs/weeks', part);
    for (const file of readdirSync(folder)) {
      const mails = await judgeLive(scenes, readWrittenWeek(join(folder, file)));
      judged.push(...mails.map((mail) => ({ ...mail, isAside: part === 'kept-aside' })));
    }
  }
  const { found, wanted } = measureWeek('Six weeks', judged);
  expect(found).toBeGreaterThanOrEqual(0.85);
  expect(wanted).toBeGreaterThanOrEqual(0.55);
});

test.skipIf(!mailboxes)(
  'in real mailboxes, the mail that was answered rings, and at most half of all',
  async () => {
    const judged = [];
    for (const owner of ['hendrickson', 'king', 'pereira', 'rapp']) {
      const mails = await judgeLive(scenes, readRealMailbox(mailboxes, owner));
      judged.push(...mails);
    }
    const found = shareOf(
      'Real mailboxes: of answered, told at once',
      judged,
      labelled('answered'),
      isAtOnce,
    );
    const ringing = shareOf('Real mailboxes: of all, told at once', judged, () => true, isAtOnce);
    expect(found).toBeGreaterThanOrEqual(0.85);
    expect(ringing).toBeLessThanOrEqual(0.5);
  },
);

test.skipIf(!alerts)('alerts and sign-in links are found, and routine mail waits', async () => {
  const mails = readAlerts(alerts)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((mail, index) => ({ ...mail, isAside: index % 2 === 1 }));
  const judged = await judgeLive(scenes, mails);
  const isOfItsKind = ({ label, activity }) => activity.decisions[0].filters[0]?.query === label;
  const urgent = labelled('alert', 'signInLink');
  const found = shareOf('Alerts and links: told at once', judged, urgent, isAtOnce);
  shareOf('Alerts and links: as the right one of the two', judged, urgent, isOfItsKind);
  const ringing = shareOf('Routine mail: told at once', judged, labelled('routine'), isAtOnce);
  expect(found).toBeGreaterThanOrEqual(0.85);
  expect(ringing).toBeLessThanOrEqual(0.15);
});
