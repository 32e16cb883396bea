import type { Database } from './database.ts';

/** The keys by which each thread is known: Message-IDs, and Gmail's thread ids. */
export class ThreadStore {
  constructor(private readonly database: Database) {}

  find(key: string): string | undefined {
    return this.database.cell<string>('SELECT thread FROM thread_keys WHERE key = ?', key);
  }

  isMuted(key: string): boolean {
    const query =
      "SELECT 1 FROM thread_keys JOIN mutes ON target = thread WHERE key = ? AND kind = 'thread'";
    return this.database.get(query, key) !== undefined;
  }

  keysOf(thread: string): string[] {
    return this.database.column('SELECT key FROM thread_keys WHERE thread = ?', thread);
  }

  /** A key stays with the thread that has it already. */
  addKeys(thread: string, keys: string[]): void {
    for (const key of keys) {
      this.database.run('INSERT OR IGNORE INTO thread_keys VALUES (?, ?)', key, thread);
    }
  }

  merge(thread: string, into: string): void {
    this.database.run('UPDATE thread_keys SET thread = ? WHERE thread = ?', into, thread);
    this.database.run('UPDATE mails SET thread = ? WHERE thread = ?', into, thread);
    const ofMutes = "UPDATE mutes SET target = ? WHERE kind = 'thread' AND target = ?";
    this.database.run(ofMutes, into, thread);
    const ofFollowed = "UPDATE preferences SET target = ? WHERE kind = 'follow' AND target = ?";
    this.database.run(ofFollowed, into, thread);
  }

  /** Forgets the threads that have no stored mail, and are neither muted nor followed. */
  prune(): void {
    this.database.run(
      `DELETE FROM thread_keys WHERE thread NOT IN (
         SELECT thread FROM mails WHERE thread IS NOT NULL
         UNION SELECT target FROM mutes UNION SELECT target FROM preferences)`,
    );
  }
}
