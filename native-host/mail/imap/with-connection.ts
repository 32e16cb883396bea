import { SECOND } from '../../base/durations.ts';
import { ImapConnection } from './connection.ts';
import type { Login } from './login.ts';

/** Someone is waiting for the answer. */
const PATIENCE = 15 * SECOND;

export type Errand<Result = unknown> = (connection: ImapConnection) => Promise<Result>;

/** Signs in for one errand, on a connection of its own. */
export async function visit<Result>(login: Login, errand: Errand<Result>): Promise<Result> {
  const connection = new ImapConnection(login, () => PATIENCE);
  try {
    await connection.signIn();
    return await errand(connection);
  } finally {
    connection.close();
  }
}
