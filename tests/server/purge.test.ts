import { mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { Keyring } from '../support/keyring.ts';
import { Rulie } from '../support/rulie.ts';
import { useDovecot } from '../support/scene.ts';

const scenes = useDovecot();
const purge = (rulie) => rulie.run(['uninstall', '--purge']);
const signsIn = async (rulie) => (await rulie.run(['accounts', 'test'])).code === 0;

async function withKey() {
  const desktop = await Desktop.start();
  const rulie = new Rulie(desktop.env);
  await new Keyring(desktop, rulie.home).startUnlocked();
  await rulie.addAccount((await scenes.mailbox()).account());
  return rulie;
}

function onOtherDisk() {
  const parent = mkdtempSync('/dev/shm/rulie-test-');
  onTestFinished(() => rmSync(parent, { recursive: true }));
  return join(parent, 'data');
}

function rename(rulie) {
  renameSync(rulie.folder, `${rulie.folder}-moved`);
  return rulie.at(`${rulie.folder}-moved`);
}

function moveToOtherDisk(rulie) {
  const moved = rulie.copy(onOtherDisk());
  rmSync(rulie.folder, { recursive: true });
  return moved;
}

test.each([
  ['stays', (rulie) => rulie],
  ['is renamed', rename],
  ['moves to another disk', moveToOtherDisk],
])(
  'where the original %s, purging it erases the key, and purging a copy does not',
  async (_, move) => {
    const first = await withKey();
    const [early, witness] = [first.copy(), first.copy()];
    const original = move(first);
    expect(await signsIn(original)).toBe(true);
    for (const copy of [early, original.copy(), original.copy(onOtherDisk())]) {
      expect(await signsIn(copy)).toBe(true);
      const { code, stderr } = await purge(copy);
      expect([code, await signsIn(original)]).toEqual([0, true]);
      expect(stderr).toContain('stays in the keychain');
    }
    await purge(original);
    expect(await witness.refusal(['accounts', 'test'])).toContain('no longer in the keychain');
  },
);

test.each([rename, moveToOtherDisk])(
  'a purge straight after a move erases the key (%#)',
  async (move) => {
    const rulie = await withKey();
    const witness = rulie.copy();
    await purge(move(rulie));
    expect(await signsIn(witness)).toBe(false);
  },
);
