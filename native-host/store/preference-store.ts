import type { Preference } from '../api/preferences.ts';
import type { Database } from './database.ts';

/** Its target is the thread, or the sender's address. */
export type StoredPreference = Preference & { target: string };

/** What the user has said of senders and threads. Lists are newest first, and leave out what was replaced. */
export class PreferenceStore {
  constructor(private readonly database: Database) {}

  list(): StoredPreference[] {
    return this.select('true');
  }

  /** Those on any of these senders and threads, and on the threads that have any of these keys. */
  on(targets: string[], threadKeys: string[] = []): StoredPreference[] {
    return this.select(
      `target IN (SELECT value FROM json_each(?)
         UNION ALL SELECT thread FROM json_each(?) JOIN thread_keys ON thread_keys.key = value)`,
      JSON.stringify(targets),
      JSON.stringify(threadKeys),
    );
  }

  /** `mailId` is that of the mail on which it was said. */
  add(preference: StoredPreference, replaced: Preference[], mailId?: string): void {
    const { id, kind, target, name, sort, createdAt } = preference;
    this.database.insert('preferences', { id, kind, target, name, sort, createdAt, mailId });
    for (const each of replaced) {
      this.database.run('UPDATE preferences SET replaced_by = ? WHERE id = ?', id, each.id);
    }
  }

  lastSaidOn(mailId: string, kind: Preference['kind']): string | undefined {
    const query = 'SELECT id FROM preferences WHERE mail_id = ? AND kind = ? ORDER BY rowid DESC';
    return this.database.cell(query, mailId, kind);
  }

  /** What it has replaced takes its place again. */
  undo(id: string): void {
    this.database.run(
      `UPDATE preferences SET replaced_by = (SELECT replaced_by FROM preferences WHERE id = @id)
       WHERE replaced_by = @id`,
      { id },
    );
    this.delete(id);
  }

  /** What it has replaced goes with it. */
  delete(id: string): void {
    this.database.run('DELETE FROM preferences WHERE id = ?', id);
  }

  has(id: string): boolean {
    return this.database.get('SELECT 1 FROM preferences WHERE id = ?', id) !== undefined;
  }

  private select(condition: string, ...bindings: string[]): StoredPreference[] {
    return this.database.json(
      `SELECT json_patch('{}', json_object('id', id, 'kind', kind, 'target', target, 'name', name,
         'sort', json(sort), 'createdAt', created_at))
       FROM preferences WHERE replaced_by IS NULL AND ${condition} ORDER BY +rowid DESC`,
      ...bindings,
    );
  }
}
