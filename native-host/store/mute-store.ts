import type { Mute } from '../api/mutes.ts';
import type { Database } from './database.ts';

const SELECT = 'SELECT id, kind, name, created_at AS createdAt FROM mutes';

/** Muted threads and senders. A mute's target is the thread, or the sender's address. */
export class MuteStore {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  list(): Mute[] {
    return this.database.all(`${SELECT} ORDER BY rowid DESC`);
  }

  targetOf(id: string): string | undefined {
    return this.database.cell<string>('SELECT target FROM mutes WHERE id = ?', id);
  }

  idsOn(kind: Mute['kind'], target: string): string[] {
    return this.database.column('SELECT id FROM mutes WHERE target = ? AND kind = ?', target, kind);
  }

  ofMail(mailId: string): Mute[] {
    return this.database.all(
      `${SELECT} WHERE id IN (SELECT mute_id FROM events WHERE mail_id = ? AND NOT is_undone)`,
      mailId,
    );
  }

  mutedMailIds(): Set<string> {
    const query = `SELECT mail_id FROM events
      WHERE mute_id IN (SELECT id FROM mutes) AND NOT is_undone`;
    return new Set(this.database.column<string>(query));
  }

  add({ id, kind, name, createdAt }: Mute, target: string): void {
    this.database.insert('mutes', { id, kind, name, createdAt, target });
  }

  /** Gives false when there is no such mute. */
  delete(id: string): boolean {
    return this.database.run('DELETE FROM mutes WHERE id = ?', id) > 0;
  }
}
