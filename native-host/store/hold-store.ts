import type { HoldCause } from '../api/pause.ts';
import type { Database } from './database.ts';

/** A pause, or hours that were cut short by a change to them. */
export interface HoldSpan {
  cause: HoldCause;
  since: number;
  until: number;
  /** Empty where it holds the mail of every account. */
  accountId: string;
}

/** A hold is kept after its end, since what it has held is then told as one summary. */
export class HoldStore {
  constructor(private readonly database: Database) {}

  list(): HoldSpan[] {
    return this.database.all('SELECT cause, since, until, account_id AS accountId FROM holds');
  }

  save({ cause, since, until, accountId }: HoldSpan): void {
    this.database.run('REPLACE INTO holds VALUES (?, ?, ?, ?)', cause, since, until, accountId);
  }

  prune(endedBefore: number): void {
    this.database.run('DELETE FROM holds WHERE until < ?', endedBefore);
  }
}
