import type { AccountFields } from '../../api/account.ts';
import type { AccessToken } from '../oauth/token-keeper.ts';

export type Server = Pick<AccountFields, 'host' | 'port' | 'security' | 'fingerprint'>;

/** A password, or with `token` an access token. */
export interface Auth {
  secret: string;
  token?: Omit<AccessToken, 'value'>;
}

/** A SASL mechanism, or the LOGIN command. */
export type PasswordMethod = 'AUTH=PLAIN' | 'AUTH=LOGIN' | 'LOGIN';

export interface Login extends Server, Auth {
  email: string;
  user: string;
  /** No other is tried after it, if the server offers it. */
  onlyMethod?: PasswordMethod;
}
