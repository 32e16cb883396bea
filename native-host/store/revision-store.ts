import type { Backup } from '../api/backup.ts';
import type { Part, Revision } from '../api/revisions.ts';
import type { Settings } from '../api/settings.ts';
import { UNDO_WITHIN } from '../base/limits.ts';
import type { Author } from '../rules/mail.ts';
import type { Rule } from '../rules/model.ts';
import type { Database } from './database.ts';

/** The key is an id, but a destination's name, a setting's name and a sender's address. */
export interface PartValues {
  account: Backup['accounts'][number];
  destination: Backup['destinations'][number];
  rule: Rule;
  setting: Settings[keyof Settings];
  mute: Backup['mutes'][number];
  preference: Backup['preferences'][number];
  sender: Author;
}

/** Without `before` it adds, and without `after` it removes. */
export interface Change<P extends Part = Part> {
  part: P;
  key: string;
  /** What to call it. */
  name: string;
  before?: PartValues[P];
  after?: PartValues[P];
}

export interface Edit {
  changes: Change[];
  /** The ids of the rules: in an edit to be made as they are to stand, and in a stored one as they stood. */
  order: string[];
}

/** The changes of the set-up that can still be undone. */
export class RevisionStore {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  list(): Revision[] {
    return this.database.json(
      `SELECT json_patch('{}', json_object('id', id, 'at', at, 'cause', cause, 'name', name))
       FROM revisions ORDER BY id DESC`,
    );
  }

  editOf(id: number): Edit | undefined {
    return this.database.json<Edit>('SELECT edit FROM revisions WHERE id = ?', id)[0];
  }

  latestOrder(): string[] {
    const query = "SELECT edit -> 'order' FROM revisions ORDER BY id DESC LIMIT 1";
    return this.database.json<string[]>(query)[0] ?? [];
  }

  /** Gives its id. */
  add({ at, cause, name }: Omit<Revision, 'id'>, edit: Edit): number {
    this.database.insert('revisions', { at, cause, name: name ?? null, edit });
    return this.database.cell<number>('SELECT max(id) FROM revisions') ?? 0;
  }

  delete(id: number): void {
    this.database.run('DELETE FROM revisions WHERE id = ?', id);
  }

  /** Gives true when one has run out. One from the future was made before the clock was set back. */
  prune(now: number): boolean {
    const expired = this.list().filter(({ at }) => Math.abs(now - at) >= UNDO_WITHIN);
    for (const { id } of expired) {
      this.delete(id);
    }
    return expired.length > 0;
  }
}
