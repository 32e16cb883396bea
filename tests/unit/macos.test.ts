import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { argumentsFor } from '../../native-host/notifications/channels/desk/desktop/terminal-notifier-desktop.ts';
import { AppleKeychain } from '../../native-host/system/apple-keychain.ts';
import { scratchFolder } from '../support/scratch.ts';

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

test('terminal-notifier gets text as text, and a command for the click', () => {
  const notification = { id: 'id', title: '-open', message: '(a, b)', sound: null };
  const words = argumentsFor(notification, ['printf', '%s|', "Zoë O'Neil $HOME"]);
  const shown = ['-group', 'id', '-title', '\u2060-open', '-message', '\u2060(a, b)'];
  expect(words.slice(0, -1)).toEqual([...shown, '-execute']);
  expect(execSync(words.at(-1)).toString()).toBe("Zoë O'Neil $HOME|notifications|open|id|");
});
