import { expect, test } from 'vitest';
import { seededRandom } from '../support/random.ts';
import { lacking } from '../support/relay.ts';
import { digestIn, HOUR, MINUTE } from '../support/rules.ts';
import { useDovecot } from '../support/scene.ts';
import { until } from '../support/until.ts';

const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 12);
const SEED = Number(process.env.FAULT_SEED ?? 20_261_229);
const MAILS = 30;
const FOLDER_OF = { archive: 'Archive', delete: 'Trash', undo: 'INBOX' };
const CHANGE = /^\w+ UID (MOVE|COPY|STORE|EXPUNGE)/;

const scenes = useDovecot();

/** Cuts the link or kills the host at the next change that the server is asked for, or at a later one. */
function strike(scene, random) {
  const { relay, rulie, onReply } = scene;
  const [isKill, isCarriedOut] = [random() < 0.4, random() < 0.7];
  let spared = random() < 0.6 ? 0 : Math.ceil(random() * 2);
  async function hit(link) {
    Object.assign(relay, { onCommand: undefined, onReply });
    scene.struck += 1;
    if (isKill) {
      scene.restart = scene.host.kill().then(async () => {
        scene.host = await rulie.host();
        scene.hosts.push(scene.host);
      });
      await scene.restart;
    }
    link.cut();
    return '';
  }
  relay.onCommand = (line, link) =>
    !isCarriedOut && CHANGE.test(line) && spared-- === 0 ? hit(link) : undefined;
  relay.onReply = (line, link) => {
    const isAnswer = isCarriedOut && CHANGE.test(link.lastCommand) && /^\w+ OK/.test(line);
    return isAnswer && spared-- === 0 ? hit(link) : onReply(line);
  };
}

test.for([[[]], [['MOVE']], [['UIDPLUS']], [['MOVE', 'UIDPLUS']]])(
  `among cuts and kills, each mail lies once where it was last put, on a server without %j (seed ${SEED})`,
  { timeout: 5 * MINUTE + ROUNDS * 10_000 },
  async ([without]) => {
    const random = seededRandom(SEED + without.join().length);
    const onReply = lacking(...without);
    const scene = await scenes.watching({
      rules: [digestIn(HOUR)],
      hooks: { onReply },
      before: ({ mailbox }) => mailbox.createFolders('Archive', 'Trash'),
    });
    Object.assign(scene, { onReply, struck: 0, hosts: [scene.host] });
    const { mailbox, rulie } = scene;
    const subjects = Array.from({ length: MAILS }, (_, index) => `Mail ${index}`);
    for (const [index, subject] of subjects.entries()) {
      mailbox.drop({ subject, headers: index % 5 === 0 ? { 'Message-ID': null } : {} });
    }
    await scene.host.call('mail.check');
    await scene.host.untilPending(...subjects);
    const pending = await scene.host.list('notifications.list');
    const mails = pending.map(({ mail }) => ({ ...mail, folder: 'INBOX' }));
    const expectedIn = (folder) =>
      mails.flatMap((mail) => (mail.folder === folder ? mail.subject : [])).sort();

    for (let round = 0; round < ROUNDS; round += 1) {
      const action = ['archive', 'delete', 'undo'][round === 0 ? 0 : Math.floor(random() * 3)];
      const able = mails.filter(({ folder }) => (folder === 'INBOX') !== (action === 'undo'));
      const chosen = able.filter((_, index) => index === 0 || random() < 0.4);
      if (chosen.length === 0) {
        continue;
      }
      strike(scene, random);
      // A kill may come before the answer does. The action was stored before the server was asked.
      const ids = chosen.map(({ id }) => id);
      await scene.host
        .call('mail.act', { ids, action })
        .catch((error) => expect(error.code).toBe('HOST_UNAVAILABLE'));
      for (const mail of chosen) {
        mail.folder = FOLDER_OF[action];
      }
      await until(async () => {
        // A check ends the wait to reconnect, which grows with every cut.
        await scene.host.call('mail.check').catch(() => {});
        return rulie.query('SELECT 1 FROM actions').length === 0;
      });
      await scene.restart;
      for (const folder of Object.values(FOLDER_OF)) {
        const where = `${folder} after ${action} in round ${round}`;
        expect(await mailbox.subjectsIn(folder), where).toEqual(expectedIn(folder));
      }
    }

    await scene.host.untilPending(...expectedIn('INBOX'));
    expect(scene.hosts.flatMap(({ shown }) => shown)).toEqual([]);
    expect(scene.struck).toBeGreaterThan(ROUNDS / 4);
  },
);
