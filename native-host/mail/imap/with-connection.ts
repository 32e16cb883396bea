import { SECOND } from '../../base/durations.ts';
import { ImapConnection } from './connection.ts';
import type { Login } from './login.ts';

/** Short, because the user is waiting for the answer. */
const TIMEOUT = 15 * SECOND;

export type ImapTask<Result = unknown> = (connection: ImapConnection) => Promise<Result>;

/** Signs in for one task, on a connection of its own. */
export async function withConnection<Result>(
  login: Login,
  task: ImapTask<Result>,
): Promise<Result> {
  const connection = new ImapConnection(login, () => TIMEOUT);
  try {
    await connection.signIn();
    return await task(connection);
  } finally {
    connection.close();
  }
}
