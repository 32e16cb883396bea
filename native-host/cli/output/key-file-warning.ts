import { keychainUnavailable, systemKeychain } from '../../system/keychain.ts';

const RISK =
  'the key to your passwords is in a file that only you can read. ' +
  'Anyone with a copy of the whole data folder can decrypt them.';
const MOVE = 'enter each password again to move the key there.';

/** Why the key is not in the keychain, and how to get it there. */
export async function explainKeyFile(): Promise<{ message: string; remedy: string }> {
  const state = await systemKeychain.state();
  if (state === 'unavailable') {
    const { message, remedy } = keychainUnavailable().problem;
    return { message: `${message} So ${RISK}`, remedy: `${remedy} Afterwards, ${MOVE}` };
  }
  const step =
    state === 'absent'
      ? 'Start a keychain (GNOME Keyring, KWallet or KeePassXC), then'
      : 'A keychain is here now:';
  return { message: `No keychain was found, so ${RISK}`, remedy: `${step} ${MOVE}` };
}
