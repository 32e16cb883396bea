import { type Command, Option } from 'commander';
import type { Account, AccountChanges, NewAccount } from '../../api/account.ts';
import type { OAuthService } from '../../api/oauth.ts';
import type { Call } from '../../api/paging.ts';
import { needsOwnAddress, type Provider, providerOf } from '../../api/providers.ts';
import { NAMED_WEBMAILS } from '../../api/webmail.ts';
import { hasCode, problemOf, RulieError } from '../../base/errors.ts';
import { isAlwaysQuiet, NO_HOURS, parseAccountHours } from '../../rules/time/account-hours.ts';
import { inEnglish } from '../../words/english.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { findAccount } from '../engine/look-up.ts';
import { accountJson } from '../output/account-lines.ts';
import { explainKeyFile } from '../output/key-file-warning.ts';
import { print, printRemark } from '../output/print.ts';
import { type AccountOptions, changesFrom, withAnswers } from '../prompts/account-questions.ts';
import { ask, canAsk, readPassword } from '../prompts/prompt.ts';
import { findServer } from '../prompts/server-questions.ts';
import { signIn } from '../prompts/sign-in.ts';

/** More wrong passwords in a row could get the account locked. */
const PASSWORD_TRIES = 3;

export function addEditCommands(accounts: Command): void {
  addFieldOptions(accounts.command('add'))
    .option('--yes', 'accept the server that is looked up, without being asked')
    .description('find its server, test the account, then save it; asks for what is missing')
    .action(addAccount);
  addFieldOptions(accounts.command('update').argument('<account>', 'its name, address or id'))
    .addOption(new Option('--enable', 'watch the account again').conflicts('disable'))
    .option('--disable', 'stop watching it, and suspend its pending notifications')
    .description('change an account; with no option, signs in again')
    .action(apiAction(updateAccount));
}

function addFieldOptions(command: Command): Command {
  const collect = (folder: string, folders: string[] = []): string[] => [...folders, folder];
  const security = new Option('--security <kind>', '"none" is for loopback only (default: tls)');
  const oauth = new Option('--oauth [service]', 'sign in with Google or Microsoft, not a password');
  const webmails = `${NAMED_WEBMAILS.join(', ')}, roundcube:URL, sogo:URL`;
  return command
    .option('--email <address>', 'the mail address')
    .option('--name <name>', 'what the account is called wherever it is shown')
    .option('--hours <hours>', 'hold its mail outside these, such as "mon-fri 9:00-17:30"; or off')
    .option('--host <name>', 'the IMAP server (default: looked up from the address)')
    .option('--port <number>', 'its port (default: 993, or 143 without tls)')
    .addOption(security.choices(['tls', 'starttls', 'none']))
    .option('--user <name>', 'the user name (default: the address)')
    .option('--folder <name>', 'a folder to watch; repeat for more (default: INBOX)', collect)
    .addOption(
      new Option(
        '--all-folders',
        'watch every folder, also those made later, but for Sent, Drafts, Junk, Trash and Archive',
      ).conflicts('folder'),
    )
    .option('--no-all-folders', 'keep to the folders that are watched now')
    .option(
      '--webmail <where>',
      `what a click opens: ${webmails}, or a link with {uid} {folder} {messageId} {email}`,
    )
    .option('--primary-only', "watch Gmail's Primary category alone")
    .option('--no-primary-only', 'watch all categories')
    .option(
      '--fingerprint <sha256>',
      'accept only this certificate; "none" goes back to the usual checks',
    )
    .option('--password-stdin', 'read the password from standard input')
    .addOption(oauth.choices(['google', 'microsoft']).conflicts('passwordStdin'))
    .option('--client-id <id>', 'the OAuth app that you have registered')
    .option('--client-secret-stdin', "read Google's client secret from standard input")
    .option('--tenant <id>', 'for a Microsoft app of one organisation')
    .option('--redirect', 'sign in to Microsoft in a browser here (default at a desktop terminal)')
    .addOption(
      new Option(
        '--device-code',
        'sign in to Microsoft by a code, on any device (default elsewhere)',
      ).conflicts('redirect'),
    );
}

async function addAccount(options: AccountOptions): Promise<void> {
  const email = options.email ?? (await ask('Mail address', '--email'));
  await withApi(async (call) => {
    const knowsServer = options.host !== undefined || typeof options.oauth === 'string';
    const server = knowsServer ? {} : await findServer(call, email, options);
    const fields = { ...server, ...changesFrom(options), email };
    const provider = providerOf({ host: '', port: 993, ...fields });
    if (needsOwnAddress(provider, email)) {
      fields.user ||= await ask('Your iCloud address (name@icloud.com)', '--user');
    }
    const service = chooseService(options, provider);
    const { id } = service
      ? await signIn(call, fields, service, options)
      : await addWithPassword(call, fields, provider, options);
    const account = await findAccount(call, id);
    print(options, accountJson(account), `Added ${email}. Mail already there will not notify.`);
    await warnOfHours(call, account);
    await warnOfSetUp(call);
  });
}

async function addWithPassword(
  call: Call,
  fields: AccountChanges,
  provider: Provider | undefined,
  options: AccountOptions,
): Promise<Account> {
  if (provider?.password) {
    printRemark(`${inEnglish(provider.password.advice)} See ${provider.password.page}`);
  }
  // What was confirmed for one try, such as a certificate, holds for the next.
  let known = fields;
  for (let attempt = 1; ; attempt += 1) {
    const input = { ...known, password: await readPassword(options.passwordStdin) } as NewAccount;
    try {
      return await withAnswers(input, (answered) => {
        known = answered;
        return call('accounts.create', answered);
      });
    } catch (error) {
      if (!hasCode(error, 'SIGN_IN_REFUSED') || !canAsk() || attempt === PASSWORD_TRIES) {
        throw error;
      }
      printRemark(`${problemOf(error).message} Try again, or press Ctrl-C.`);
    }
  }
}

async function updateAccount(call: Call, name: string, options: AccountOptions): Promise<void> {
  const before = await findAccount(call, name);
  const { id } = before;
  const changes = changesFrom(options);
  const isBare = Object.keys(changes).length === 0 && !options.passwordStdin;
  const wantsOAuth = options.oauth || options.clientId || (isBare && before.oauth);
  if (wantsOAuth) {
    const known = { oauth: before.oauth?.service ?? providerOf(before)?.oauth };
    const service = chooseService({ oauth: true, ...options }, known) as OAuthService;
    await signIn(call, { ...changes, id }, service, options);
  } else {
    if (isBare && !canAsk()) {
      const remedy = '"rulie accounts update --help" lists what can be changed.';
      throw new RulieError('BAD_REQUEST', 'No change was named.', { remedy });
    }
    if (options.passwordStdin || isBare) {
      if (canAsk()) {
        printRemark(`The password goes to ${changes.host ?? before.host}.`);
      }
      changes.password = await readPassword(options.passwordStdin);
    }
    await withAnswers(changes, (answered) => call('accounts.update', { ...answered, id }));
  }
  const account = await findAccount(call, id);
  print(options, accountJson(account), `Updated ${account.email}.`);
  await warnOfHours(call, account);
}

/** Gives nothing where the account is to have a password. */
function chooseService(
  { oauth, clientId, passwordStdin }: AccountOptions,
  provider: Pick<Provider, 'oauth' | 'password'> | undefined,
): OAuthService | undefined {
  if (typeof oauth === 'string') {
    return oauth;
  }
  if (!oauth && !clientId) {
    return provider?.password || passwordStdin ? undefined : provider?.oauth;
  }
  if (!provider?.oauth) {
    throw new RulieError('BAD_REQUEST', 'This server is not known to take OAuth.', {
      remedy: 'Use a password, or name the service: --oauth google or --oauth microsoft.',
    });
  }
  return provider.oauth;
}

async function warnOfHours(call: Call, { hours = NO_HOURS }: Account): Promise<void> {
  const parsed = parseAccountHours(hours);
  if (parsed && isAlwaysQuiet(parsed, (await call('settings.get', {})).quietHours)) {
    printRemark(`The hours ${hours} lie within your quiet hours, so only the quiet hours count.`);
  }
}

async function warnOfSetUp(call: Call): Promise<void> {
  const { keyStorage, rules } = await call('status', {});
  if (keyStorage === 'file') {
    const { message, remedy } = await explainKeyFile();
    printRemark(`${message} ${remedy}`);
  }
  if (rules === 0) {
    printRemark(
      'There are no rules yet, so Rulie stays silent. Add one in the extension, or import a file.',
    );
  }
}
