import type { AccountChanges } from '../../api/account.ts';
import type { OAuthService } from '../../api/oauth.ts';
import { splitServer } from '../../api/typed-server.ts';
import { problemOf, RulieError } from '../../base/errors.ts';
import { type OutputOptions, printRemark } from '../output/print.ts';
import { canAsk, confirm, readPassword } from './prompt.ts';

/** These options have the name and the value of the account's field. */
type AsInAccount =
  | 'name'
  | 'hours'
  | 'email'
  | 'host'
  | 'security'
  | 'user'
  | 'allFolders'
  | 'webmail'
  | 'primaryOnly';

export interface AccountOptions extends OutputOptions, Pick<AccountChanges, AsInAccount> {
  port?: string;
  folder?: string[];
  fingerprint?: string;
  passwordStdin?: boolean;
  yes?: boolean;
  oauth?: true | OAuthService;
  clientId?: string;
  clientSecretStdin?: boolean;
  tenant?: string;
  redirect?: boolean;
  deviceCode?: true;
  enable?: boolean;
  disable?: boolean;
}

/** The account fields that the options set. Fields that were not given are left out. */
export function changesFrom(options: AccountOptions): AccountChanges {
  const server = options.host === undefined ? undefined : splitServer(options.host);
  if (server?.port && options.port !== undefined && Number(options.port) !== server.port) {
    const message = `--host names the port ${server.port}, and --port another.`;
    throw new RulieError('BAD_REQUEST', message, { remedy: 'Give the port only once.' });
  }
  const { name, hours, email, user, webmail, primaryOnly, port, fingerprint } = options;
  const changes = {
    primaryOnly,
    name,
    hours,
    email,
    host: server?.host,
    // Text that is no number becomes port 0, which the engine refuses with its usual message.
    port: port === undefined ? server?.port : Number(port) || 0,
    security: options.security ?? server?.security,
    user,
    folders: options.folder,
    allFolders: options.allFolders,
    webmail,
    fingerprint: fingerprint === 'none' ? null : fingerprint,
    enabled: options.disable ? false : options.enable,
  };
  return Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
}

/** Saves, and where the refusal is one that the user can answer, asks and tries again. */
export async function withAnswers<Changes extends AccountChanges, Saved>(
  changes: Changes,
  save: (changes: Changes) => Promise<Saved>,
): Promise<Saved> {
  try {
    return await save(changes);
  } catch (error) {
    return withAnswers({ ...changes, ...(await answerRefusal(error, changes)) }, save);
  }
}

async function answerRefusal(error: unknown, changes: AccountChanges): Promise<AccountChanges> {
  const problem = problemOf(error);
  const { code, message, fingerprint } = problem;
  if (code === 'PASSWORD_REQUIRED' && changes.password === undefined) {
    if (!canAsk()) {
      throw RulieError.from({
        ...problem,
        remedy: 'Give the password again with --password-stdin.',
      });
    }
    printRemark(message);
    return { password: await readPassword(false) };
  }
  if (!fingerprint) {
    throw error;
  }
  if (canAsk()) {
    printRemark(message);
  }
  if (await confirm('Is this the fingerprint that your server shows?')) {
    return { fingerprint };
  }
  const remedy = `Check the server name. If the server is yours and shows this fingerprint, add --fingerprint ${fingerprint}`;
  throw RulieError.from({ ...problem, remedy, command: undefined });
}
