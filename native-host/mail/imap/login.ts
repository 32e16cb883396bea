import type { AccountFields } from '../../api/account.ts';
import type { AccessToken } from '../oauth/token-keeper.ts';

export type Server = Pick<AccountFields, 'host' | 'port' | 'security' | 'fingerprint'>;

/** A password, or with `token` an access token. */
export interface Auth {
  secret: string;
  token?: Omit<AccessToken, 'value'>;
}

export interface Login extends Server, Auth {
  email: string;
  user: string;
}
