import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../support/rules.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';
import { untilFates, Webhook } from '../support/webhook.ts';
import { loadDataFolder, RELEASES, readRecording, recordingPath } from './recordings.ts';
import { readBusyState } from './stored-state.ts';

const WITH_DESTINATIONS = RELEASES.filter((each) => existsSync(recordingPath(each, 'busy.json')));

describe.each(WITH_DESTINATIONS)('in the busy data folder of %s', (release) => {
  const scenes = useDovecot();
  const { recordedAt, state, ids, servers } = readRecording(release, 'busy.json');

  // A send's wait counts from the desk's showing, which a burst puts off by some seconds.
  for (const send of state.activity.flatMap(({ sends }) => sends)) {
    send.at = expect.closeTo(send.at, -4.3);
  }

  async function open() {
    const { folders, ...user } = servers.mailbox;
    const mailbox = await scenes.mailbox(user);
    await mailbox.restore({ folders });
    // The archived mail has used up a UID of the inbox.
    await mailbox.remove(await mailbox.deliver({ subject: 'Gone' }));
    const rulie = loadDataFolder(new Rulie(), release, 'busy', scenes.dovecot.port);
    rulie.setClock({ offset: recordedAt - Date.now() });
    const [phone, hook] = [await Webhook.start(), await Webhook.start()];
    // The hook keeps failing until the test has compared what is stored.
    hook.answer = () => 502;
    for (const [name, { url }] of Object.entries({ phone, hook })) {
      await rulie.json(['destinations', 'update', name, '--url-stdin'], url);
    }
    const host = await rulie.host();
    await host.untilState('watching');
    return { mailbox, rulie, host, phone, hook };
  }

  test('sends, the snooze, mutes, the correction and the undo all go on', async () => {
    const { mailbox, rulie, host, phone, hook } = await open();
    await host.call('mail.check');
    expect(await readBusyState(host)).toMatchObject(state);
    expect([host.offered, phone.requests]).toEqual([[], []]);

    hook.answer = () => 200;
    await rulie.sleepFor(MINUTE);
    expect(await hook.untilTaken('Stuck')).toMatchObject({ id: ids.hook });

    await host.call('mail.act', { ids: state.lastAction.last.ids, action: 'undo' });
    await until(async () => 'Archived' in (await mailbox.contents()));
    await untilFates(host, 'Archived', 'waiting');

    await mailbox.setRead(1);
    await untilFates(host, 'Sent', 'withdrawn');
    expect(phone.requests).toMatchObject([{ method: 'DELETE', url: `${phone.path}/${ids.phone}` }]);
    await until(() => host.withdrawn.includes(ids.desk));

    await mailbox.deliver({ subject: 'Noise', from: 'loud@x.example' });
    await mailbox.deliver({
      subject: 'Thread goes on',
      headers: { 'In-Reply-To': '<second@thread.example>' },
    });
    await mailbox.deliver({ subject: 'Corrected', from: 'no-reply@shop.example' });
    await host.untilShown('Corrected');

    await rulie.sleepFor(31 * MINUTE);
    await untilFates(host, 'Archived', 'sent');
    await untilFates(host, 'Waiting', 'sent');
    await rulie.sleepFor(90 * MINUTE);
    await untilFates(host, 'Snoozed', 'sent');
    await rulie.sleepFor(HOUR);
    await host.untilPending();
    expect(await host.subjects()).toEqual(['Corrected', 'Snoozed', 'Digest']);
    const sent = phone.taken.filter(Boolean).map(({ message }) => message.split('\n')[0]);
    expect(sent).toEqual(['Waiting', 'Archived', 'Snoozed']);
    expect(hook.subjects).toEqual(['Stuck']);
  });
});
