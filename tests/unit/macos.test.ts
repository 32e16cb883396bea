import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  bundledNotifier,
  homebrewNotifier,
} from '../../native-host/notifications/channels/desk/desktop/terminal-notifier-desktop.ts';
import { AppleKeychain } from '../../native-host/system/apple-keychain.ts';
import { ENGLISH } from '../../native-host/words/english.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/until.ts';

describe.skipIf(process.platform === 'win32')("with a stand-in for Apple's security", () => {
  function keychainWith(script) {
    const folder = scratchFolder('security');
    const program = join(folder, 'security');
    writeFileSync(program, `#!/bin/sh\ncd ${folder}\necho "$@" >> calls\n${script}`, {
      mode: 0o755,
    });
    const calls = () => readFileSync(join(folder, 'calls'), 'utf8');
    return { keychain: new AppleKeychain('Rulie', program), calls };
  }

  test('a key is kept, read and erased, and is never an argument', async () => {
    const { keychain, calls } = keychainWith(`case $1 in
      -i) read -r _ _ _ _ _ name _ value; echo "$value" > "$name";;
      find-*) cat "$5" || exit 44;;
      delete-*) rm "$5" || exit 44;;
    esac`);
    await keychain.write('a.key', 'c2VjcmV0+/=');
    expect(await keychain.read('a.key')).toBe('c2VjcmV0+/=');
    await keychain.erase('a.key');
    expect(await keychain.read('a.key')).toBeNull();
    expect(calls()).not.toContain('c2VjcmV0');
  });

  test('a refusal is not taken for a missing key, nor a lost write for done', async () => {
    await expect(keychainWith('exit 51').keychain.read('a.key')).rejects.toThrow('51');
    const { keychain } = keychainWith('[ "$1" = -i ] || exit 44');
    await expect(keychain.write('a.key', 'x')).rejects.toThrow('did not keep');
  });
});

describe.skipIf(process.platform === 'win32')('with a stand-in for terminal-notifier', () => {
  const words = { title: '482913 · bank', message: '-open (a, b) "é"' };
  const notification = { id: 'id', ...words, count: 1, actions: ['read', 'archive'], sound: null };

  function notifierWith(script = '') {
    const program = join(scratchFolder('notifier'), 'notifier');
    const noting = `printf '%s\\n' "$@" > $0.arguments; cat > $0.piped`;
    writeFileSync(program, `#!/bin/sh\n${noting}\n${script}`, { mode: 0o755 });
    return { program, given: (what) => readFileSync(`${program}.${what}`, 'utf8').trimEnd() };
  }

  test.each([
    [{ activationType: 'contentsClicked' }, undefined],
    [{ activationType: 'actionClicked', activationValue: 'Archive' }, 'archive'],
  ])('the bundled one gets no text as an argument, and reports %o', async (answer, button) => {
    const { program, given } = notifierWith(`echo '${JSON.stringify(answer, null, 2)}'`);
    const clicks = [];
    const desktop = bundledNotifier((...click) => clicks.push(click), program);
    expect(await desktop.show(notification, ENGLISH)).toBe(true);
    expect(await until(() => clicks[0])).toEqual(['id', button]);
    expect(given('arguments').replaceAll('\n', '|')).toBe(
      '-group|id|-title|Rulie|-actions|Mark read,Archive|-timeout|3600|-json',
    );
    expect(given('piped')).toBe(`${words.title}\n${words.message}`);
  });

  test('one that cannot start has not shown it', async () => {
    expect(await bundledNotifier(() => {}, '/missing').show(notification, ENGLISH)).toBe(false);
  });

  test("Homebrew's gets no text as an argument, and a command for the click", async () => {
    const { program, given } = notifierWith();
    await homebrewNotifier([program], ['printf', '%s|', "Zoë O'Neil $HOME"]).show(
      notification,
      ENGLISH,
    );
    const args = given('arguments').split('\n');
    expect(args.slice(0, -1)).toEqual(['-group', 'id', '-title', 'Rulie', '-execute']);
    expect(execSync(args.at(-1)).toString()).toBe("Zoë O'Neil $HOME|notifications|open|id|");
    expect(given('piped')).toBe(`${words.title}\n${words.message}`);
  });
});
