import { type Command, Option } from 'commander';
import type { AccountChanges, AccountView } from '../../api/account.ts';
import { KEY_FILE_WARNING } from '../../api/account-wording.ts';
import { countOf } from '../../api/display-text.ts';
import { problemOf, RulieError } from '../../api/errors.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { accountJson, accountStateLines } from '../account-lines.ts';
import { type AccountOptions, changesFrom, withAnswers } from '../account-questions.ts';
import { withApi } from '../engine-access.ts';
import { findAccount } from '../look-up.ts';
import {
  type OutputOptions,
  print,
  printIfEmpty,
  printJson,
  printProblem,
  printRemark,
} from '../output.ts';
import { ask, readPassword } from '../prompt.ts';

const ACCOUNT_ARGUMENT = 'its address or id';

export function addAccountsCommand(program: Command): void {
  const accounts = program
    .command('accounts')
    .description('add, list, test, change or remove accounts');
  addFieldOptions(accounts.command('add'))
    .description('test an account, then save it; asks for what is missing')
    .action(addAccount);
  accounts.command('list').description('list the accounts').action(listAccounts);
  accounts
    .command('test')
    .argument('[account]', `${ACCOUNT_ARGUMENT}; all when left out`)
    .description('sign in and open the watched folders')
    .action(testAccounts);
  addFieldOptions(accounts.command('update').argument('<account>', ACCOUNT_ARGUMENT))
    .addOption(new Option('--enable', 'watch the account again').conflicts('disable'))
    .option('--disable', 'stop watching it, and suspend its pending notifications')
    .description('change an account; with no option, asks for a new password')
    .action(updateAccount);
  accounts
    .command('remove')
    .argument('<account>', ACCOUNT_ARGUMENT)
    .description('delete an account with its password and stored mail')
    .action(removeAccount);
}

function addFieldOptions(command: Command): Command {
  const collect = (folder: string, folders: string[] = []): string[] => [...folders, folder];
  const security = new Option('--security <kind>', '"none" is for loopback only (default: tls)');
  return command
    .option('--email <address>', 'the mail address')
    .option('--host <name>', 'the IMAP server')
    .option('--port <number>', 'its port (default: 993, or 143 without tls)')
    .addOption(security.choices(['tls', 'starttls', 'none']))
    .option('--user <name>', 'the user name (default: the address)')
    .option('--folder <name>', 'a folder to watch; repeat for more (default: INBOX)', collect)
    .option(
      '--webmail <where>',
      'what a click opens: reader, or a link with {uid} {folder} {messageId} {email}',
    )
    .option(
      '--fingerprint <sha256>',
      'accept only this certificate; "none" goes back to the usual checks',
    )
    .option('--password-stdin', 'read the password from standard input');
}

async function addAccount(options: AccountOptions): Promise<void> {
  const email = options.email ?? (await ask('Mail address', '--email'));
  const host = options.host ?? (await ask('IMAP server', '--host'));
  const password = await readPassword(options.passwordStdin);
  const input = { ...changesFrom(options), email, host, password };
  await withApi(async (call) => {
    const account = await withAnswers(input, (answered) => call('accounts.create', answered));
    print(
      options,
      accountJson(account),
      `Added ${account.email}. Mail already there will not notify.`,
    );
    await warnOfSetUp(call);
  });
}

async function warnOfSetUp(call: Call): Promise<void> {
  const { keyStorage, rules } = await call('status', {});
  if (keyStorage === 'file') {
    printRemark(KEY_FILE_WARNING);
  }
  if (rules === 0) {
    printRemark(
      'There are no rules yet, so Rulie stays silent. Add one in the extension, or import a file.',
    );
  }
}

async function listAccounts(options: OutputOptions): Promise<void> {
  const accounts = await withApi((call) => listAll(call, 'accounts.list', {}));
  printIfEmpty(options, accounts, 'No accounts. "rulie accounts add" adds one.');
  for (const account of accounts) {
    const { id, user, host, port, security, folders } = account;
    const server = `  ${user} at ${host}:${port} (${security}); folders: ${folders.join(', ')}`;
    print(options, accountJson(account), ...accountStateLines(account), server, `  id ${id}`);
  }
}

function testAccounts(name: string | undefined, options: OutputOptions): Promise<void> {
  return withApi(async (call) => {
    const accounts = name
      ? [await findAccount(call, name)]
      : await listAll(call, 'accounts.list', {});
    printIfEmpty(options, accounts, 'No accounts to test.');
    for (const account of accounts) {
      await testAccount(call, account, options);
    }
  });
}

async function testAccount(
  call: Call,
  { id, email }: AccountView,
  options: OutputOptions,
): Promise<void> {
  try {
    const result = await call('accounts.test', { id });
    const speed = result.idle ? 'new mail is announced at once' : 'new mail is polled for';
    const line = `${email} works: ${countOf(result.folders.length, 'folder')}, and ${speed}.`;
    print(options, { id, email, ok: true, ...result }, line);
  } catch (error) {
    const problem = problemOf(error);
    if (options.json) {
      printJson({ id, email, ok: false, problem });
    }
    printProblem({ ...problem, message: `${email}: ${problem.message}` });
    process.exitCode = 1;
  }
}

function updateAccount(name: string, options: AccountOptions): Promise<void> {
  return withApi(async (call) => {
    const { id } = await findAccount(call, name);
    const changes: AccountChanges = changesFrom(options);
    const hasChanges = Object.values(changes).some((value) => value !== undefined);
    if (!hasChanges && !options.passwordStdin && !process.stdin.isTTY) {
      const remedy = '"rulie accounts update --help" lists what can be changed.';
      throw new RulieError('BAD_REQUEST', 'No change was named.', { remedy });
    }
    if (options.passwordStdin || !hasChanges) {
      changes.password = await readPassword(options.passwordStdin);
    }
    const account = await withAnswers(changes, (answered) =>
      call('accounts.update', { ...answered, id }),
    );
    print(options, accountJson(account), `Updated ${account.email}.`);
  });
}

function removeAccount(name: string, options: OutputOptions): Promise<void> {
  return withApi(async (call) => {
    const { id, email } = await findAccount(call, name);
    await call('accounts.delete', { id });
    print(options, { id, email }, `Removed ${email}.`);
  });
}
