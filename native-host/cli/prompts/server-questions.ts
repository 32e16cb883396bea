import type { AccountChanges } from '../../api/account.ts';
import type { Call } from '../../api/paging.ts';
import { domainOf, PROVIDERS } from '../../api/providers.ts';
import { splitServer } from '../../api/typed-server.ts';
import { RulieError } from '../../base/errors.ts';
import { printRemark } from '../output/print.ts';
import type { AccountOptions } from './account-questions.ts';
import { ask, canAsk, confirm } from './prompt.ts';

const SOURCES = {
  autoconfig: 'its published settings',
  mx: 'its MX record',
  srv: 'its SRV record',
};

type Server = AccountChanges & { host: string };

/** Finds the server of an address, and shows it before any password is asked for. */
export async function findServer(
  call: Call,
  email: string,
  options: AccountOptions,
): Promise<Server> {
  const { source, server, provider: providerId } = await call('accounts.discover', { email });
  if (!source || !server) {
    printRemark(`No mail server was found for ${domainOf(email)}.`);
    return askForServer(options);
  }
  const provider = PROVIDERS.find(({ id }) => id === providerId);
  const { host, port, security } = server;
  const how = source === 'built-in' ? '' : `, found by ${SOURCES[source]}`;
  printRemark(
    `Server: ${host}:${port} (${security})${provider ? ` of ${provider.name}` : ''}${how}.`,
  );
  if (source === 'built-in' || options.yes || (await confirm('Sign in there?'))) {
    return { ...server, webmail: provider?.webmail };
  }
  if (!canAsk()) {
    const message = 'A password goes to a server that was looked up only once you have seen it.';
    const remedy = `If ${host} is right, add --yes. Otherwise name the server with --host.`;
    throw new RulieError('BAD_REQUEST', message, { remedy });
  }
  return askForServer(options);
}

async function askForServer(options: AccountOptions): Promise<Server> {
  const server = splitServer(await ask('IMAP server', '--host'));
  const knowsPort = server.port || options.port || options.security;
  const port = knowsPort ? '' : await ask('Port [993]', '--port');
  return port ? { ...server, port: Number(port) || 0 } : server;
}
