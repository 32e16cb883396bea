import type { AccountChanges, AccountView, Security } from '../../../native-host/api/account.ts';
import { READER } from '../../../native-host/api/webmail.ts';

/** An account as its form holds it. */
export interface AccountDraft {
  email: string;
  password: string;
  host: string;
  port: string;
  security: Security;
  user: string;
  folders: string[];
  webmail: string;
  fingerprint: string | null;
}

export interface SectionProps {
  draft: AccountDraft;
  change: (changes: Partial<AccountDraft>) => void;
}

export const USUAL_PORTS: Record<Security, string> = { tls: '993', starttls: '143', none: '143' };

export const NEW_ACCOUNT_DRAFT: AccountDraft = {
  email: '',
  password: '',
  host: '',
  port: USUAL_PORTS.tls,
  security: 'tls',
  user: '',
  folders: ['INBOX'],
  webmail: READER,
  fingerprint: null,
};

export function draftOf(account: AccountView): AccountDraft {
  const { email, host, port, security, user, folders, webmail, fingerprint } = account;
  const fields = { email, host, security, user, folders, webmail, fingerprint };
  return { ...fields, port: String(port), password: '' };
}

export function fieldsOf(draft: AccountDraft): AccountChanges {
  return {
    ...draft,
    port: Number(draft.port),
    user: draft.user.trim() || draft.email.trim(),
    password: draft.password || undefined,
  };
}
