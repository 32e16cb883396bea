import type { Command } from 'commander';
import type { AccountView } from '../../api/account.ts';
import { type Call, listAll } from '../../api/paging.ts';
import { countOf } from '../../base/display-text.ts';
import { problemOf } from '../../base/errors.ts';
import { apiAction, withApi } from '../engine/engine-access.ts';
import { findAccount } from '../engine/look-up.ts';
import { accountJson, accountStateLines } from '../output/account-lines.ts';
import {
  type OutputOptions,
  print,
  printIfEmpty,
  printJson,
  printProblem,
} from '../output/print.ts';
import { addEditCommands } from './accounts-edit.ts';

const ACCOUNT_ARGUMENT = 'its name, address or id';

export function addAccountsCommand(program: Command): void {
  const accounts = program
    .command('accounts')
    .description('add, list, test, change or remove accounts');
  addEditCommands(accounts);
  accounts.command('list').description('list the accounts').action(listAccounts);
  accounts
    .command('test')
    .argument('[account]', `${ACCOUNT_ARGUMENT}; all when left out`)
    .description('sign in and open the watched folders')
    .action(apiAction(testAccounts));
  accounts
    .command('remove')
    .argument('<account>', ACCOUNT_ARGUMENT)
    .description('delete an account with its password and stored mail')
    .action(apiAction(removeAccount));
}

async function listAccounts(options: OutputOptions): Promise<void> {
  const accounts = await withApi((call) => listAll(call, 'accounts.list', {}));
  printIfEmpty(options, accounts, 'No accounts. "rulie accounts add" adds one.');
  for (const account of accounts) {
    const { id, user, host, port, security, folders, allFolders, hours } = account;
    const server = `  ${user} at ${host}:${port} (${security}); ${allFolders ? 'all folders' : 'folders'}: ${folders.join(', ')}`;
    const held = hours ? [`  hours: ${hours}`] : [];
    print(
      options,
      accountJson(account),
      ...accountStateLines(account),
      server,
      ...held,
      `  id ${id}`,
    );
  }
}

async function testAccounts(
  call: Call,
  name: string | undefined,
  options: OutputOptions,
): Promise<void> {
  const accounts = name
    ? [await findAccount(call, name)]
    : await listAll(call, 'accounts.list', {});
  printIfEmpty(options, accounts, 'No accounts to test.');
  for (const account of accounts) {
    await testAccount(call, account, options);
  }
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

async function removeAccount(call: Call, name: string, options: OutputOptions): Promise<void> {
  const { id, email } = await findAccount(call, name);
  await call('accounts.delete', { id });
  print(options, { id, email }, `Removed ${email}.`);
}
