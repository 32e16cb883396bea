import type { AccountStatus } from './account.ts';

export const ACCOUNT_STATES: Record<AccountStatus['state'], string> = {
  connecting: 'Connecting',
  watching: 'Watching',
  retrying: 'Not connected, retrying',
  needsSignIn: 'Needs sign-in',
  keychainLocked: 'Keychain locked',
  off: 'Switched off',
  notRunning: 'Not being watched',
};

export const KEY_FILE_WARNING =
  'No keychain was found, so the key to your passwords is in a file that only you can read. ' +
  'Anyone with a copy of the whole data folder can decrypt them.';
