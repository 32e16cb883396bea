import type { Database } from './database.ts';

export type HoldCause = 'pause' | 'quietHours';

/** A pause, or quiet hours that were cut short by a change to them. */
export interface HoldSpan {
  cause: HoldCause;
  since: number;
  until: number;
}

/** A hold is kept after its end, since what it has held is then told as one summary. */
export class HoldStore {
  constructor(private readonly database: Database) {}

  list(): HoldSpan[] {
    return this.database.all('SELECT cause, since, until FROM holds');
  }

  save({ cause, since, until }: HoldSpan): void {
    this.database.run('REPLACE INTO holds VALUES (?, ?, ?)', cause, since, until);
  }

  prune(endedBefore: number): void {
    this.database.run('DELETE FROM holds WHERE until < ?', endedBefore);
  }
}
