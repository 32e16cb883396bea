import type { Problem } from '../base/errors.ts';
import type { Database } from './database.ts';

/** The sign-ins of an account that were refused in a row. */
export interface Refusals {
  count: number;
  firstAt: number;
  lastAt: number;
}

type Column = 'refusals' | 'back_off';

/** What holds an account's sign-ins back. It is stored so that a restart does not hurry them. */
export class SignInStore {
  constructor(private readonly database: Database) {}

  refusals(accountId: string): Refusals | undefined {
    return this.read('refusals', accountId);
  }

  saveRefusals(accountId: string, refusals: Refusals | undefined): void {
    this.write('refusals', accountId, refusals);
  }

  /** The problem by which the server has asked for a wait, until that wait is over. */
  backOff(accountId: string, now: number): Problem | undefined {
    const problem = this.read<Problem>('back_off', accountId);
    return (problem?.retryAt ?? 0) > now ? problem : undefined;
  }

  saveBackOff(accountId: string, problem: Problem): void {
    this.write('back_off', accountId, problem);
  }

  /** For when a sign-in has succeeded outside the watching. */
  clear(accountId: string): void {
    this.write('refusals', accountId, undefined);
    this.write('back_off', accountId, undefined);
  }

  private read<Value>(column: Column, accountId: string): Value | undefined {
    const query = `SELECT ${column} FROM accounts WHERE id = ? AND ${column} NOT NULL`;
    return this.database.json<Value>(query, accountId)[0];
  }

  private write(column: Column, accountId: string, value: object | undefined): void {
    const json = value ? JSON.stringify(value) : null;
    this.database.run(`UPDATE accounts SET ${column} = ? WHERE id = ?`, json, accountId);
  }
}
