import { expect, test } from 'vitest';
import { Desktop } from '../support/desktop.ts';
import { Keyring } from '../support/keyring.ts';
import { Rulie } from '../support/rulie.ts';

const WORDS = 'An Application Control policy has blocked this file.';

/** Has Node fail to load these binaries, as it does under Smart App Control. */
function block(rulie, name) {
  const script = `const load = process.dlopen;
    process.dlopen = (module, path, ...rest) => {
      if (!path.includes('${name}')) return load(module, path, ...rest);
      throw Object.assign(new Error('${WORDS}\\r\\n' + path), { code: 'ERR_DLOPEN_FAILED' });
    };`;
  rulie.env.NODE_OPTIONS = `--require=${rulie.file('block.cjs', script)}`;
}

test.each([['rules list'], ['install --browser chromium']])(
  '%s names a blocked SQLite, and how to unblock it',
  async (command) => {
    const rulie = new Rulie();
    block(rulie, 'sqlite');
    const said = await rulie.refusal(command.split(' '));
    expect(said).toContain(WORDS);
    expect(said).toMatch(/zip.*Unblock/);
    expect(said).not.toMatch(/compil|built/i);
  },
);

test('doctor names a blocked link to the keychain, and how to unblock it', async () => {
  const desktop = await Desktop.start();
  const rulie = new Rulie(desktop.env);
  await new Keyring(desktop, rulie.home).startUnlocked();
  block(rulie, 'keyring');
  const { stdout } = await rulie.run(['doctor']);
  expect(stdout).toContain(WORDS);
  expect(stdout).toMatch(/zip.*Unblock/);
});
