import type { AccountStatus } from './account.ts';

export const ACCOUNT_STATES: Record<AccountStatus['state'], string> = {
  connecting: 'Connecting',
  watching: 'Watching',
  retrying: 'Not connected, retrying',
  needsSignIn: 'Needs sign-in',
  keychainLocked: 'Keychain locked',
  keychainUnavailable: 'Keychain cannot be used',
  off: 'Switched off',
  notRunning: 'Not being watched',
};
