import { SECOND } from '../../base/durations.ts';
import type { Clock } from '../../system/clock.ts';
import { ImapConnection } from './connection.ts';
import type { Login } from './login.ts';

/** Short, because the user is waiting for the answer. */
const TIMEOUT = 15 * SECOND;

export type ImapTask<Result = unknown> = (connection: ImapConnection) => Promise<Result>;

/** Signs in for one task, on a connection of its own. */
export async function withConnection<Result>(
  login: Login,
  clock: Clock,
  task: ImapTask<Result>,
): Promise<Result> {
  const connection = new ImapConnection(login, clock, () => TIMEOUT);
  try {
    await connection.signIn();
    return await task(connection);
  } finally {
    connection.close();
  }
}
