import { DAY } from '../base/durations.ts';
import { stableId } from '../system/stable-id.ts';
import type { Database } from './database.ts';

/** How many mails came from a sender, and what the user did with them. */
export interface Counts {
  received: number;
  answered: number;
  flagged: number;
  /** How long the user usually took to answer, where that is known. */
  answerTime?: number;
}

/** One sender's counts for one day. The address is in lower case. */
export interface DayCounts extends Counts {
  sender: string;
  /** From `fullNameOf`. Only that of a sender whom the user has answered is kept. */
  name?: string;
  day: number;
}

export function dayOf(time: number): number {
  return Math.floor(time / DAY);
}

/** Counts of the received mail, under hashes of its senders. They go when the account's sent mail is forgotten. */
export class SenderCountStore {
  constructor(private readonly database: Database) {}

  countedAt(accountId: string): number | undefined {
    const query = 'SELECT counted_at FROM sent_folders WHERE account_id = ?';
    return this.database.cell(query, accountId);
  }

  replace(accountId: string, counts: DayCounts[], countedAt: number): void {
    this.database.transaction(() => {
      const query = 'UPDATE sent_folders SET counted_at = ? WHERE account_id = ?';
      const isKept = this.database.run(query, countedAt, accountId) > 0;
      this.database.run('DELETE FROM sender_counts WHERE account_id = ?', accountId);
      for (const { sender, name, day, received, answered, flagged, answerTime } of isKept
        ? counts
        : []) {
        const hashes = { sender: stableId(sender), name: name && stableId(name) };
        const row = { accountId, ...hashes, day, received, answered, flagged, answerTime };
        this.database.insert('sender_counts', row);
      }
    });
  }

  /** In all accounts, and with `before` only on the days before that time. */
  of(sender: string, before = Number.MAX_SAFE_INTEGER): Counts {
    const query = `SELECT received, answered, flagged, answer_time AS answerTime
      FROM sender_counts WHERE sender = ? AND day < ?`;
    return sumOf(this.database.all(query, stableId(sender), dayOf(before)));
  }

  hasName(name: string): boolean {
    const query = 'SELECT 1 FROM sender_counts WHERE name = ?';
    return this.database.get(query, stableId(name)) !== undefined;
  }
}

/** The answer time is the median. */
export function sumOf(counts: Counts[]): Counts {
  const total = (key: 'received' | 'answered' | 'flagged'): number =>
    counts.reduce((sum, each) => sum + each[key], 0);
  const times = counts.flatMap(({ answerTime }) => answerTime ?? []).sort((a, b) => a - b);
  return {
    received: total('received'),
    answered: total('answered'),
    flagged: total('flagged'),
    answerTime: times[Math.floor((times.length - 1) / 2)],
  };
}
