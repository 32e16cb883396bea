import type { Mute } from '../api/mutes.ts';
import type { Database } from './database.ts';

/** True for a muted row of `mails`. Such a mail is left out and not deleted, so that undo restores it. */
export const IS_MUTED = 'EXISTS (SELECT 1 FROM muted_mails WHERE muted_mails.mail_id = mails.id)';

const SELECT = 'SELECT id, kind, name, created_at AS createdAt FROM mutes';

export class MuteStore {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  list(): Mute[] {
    return this.database.all(`${SELECT} ORDER BY rowid DESC`);
  }

  find(id: string): Mute | undefined {
    return this.database.get(`${SELECT} WHERE id = ?`, id);
  }

  withAnyKey(keys: string[]): Mute[] {
    return this.database.all(
      `${SELECT} WHERE id IN (SELECT mute_id FROM mute_keys WHERE key IN (SELECT value FROM json_each(?)))`,
      JSON.stringify(keys),
    );
  }

  ofMail(mailId: string): Mute[] {
    return this.database.all(
      `${SELECT} WHERE id IN (SELECT mute_id FROM muted_mails WHERE mail_id = ?)`,
      mailId,
    );
  }

  mutedMailIds(): Set<string> {
    return new Set(this.database.column<string>('SELECT mail_id FROM muted_mails'));
  }

  add({ id, kind, name, createdAt }: Mute): void {
    this.database.run('INSERT INTO mutes VALUES (?, ?, ?, ?)', id, kind, name, createdAt);
  }

  keysOf(muteId: string): string[] {
    return this.database.column('SELECT key FROM mute_keys WHERE mute_id = ?', muteId);
  }

  addKeys(muteId: string, keys: Iterable<string>): void {
    for (const key of keys) {
      this.database.run('INSERT OR IGNORE INTO mute_keys VALUES (?, ?)', key, muteId);
    }
  }

  addMail(muteId: string, mailId: string): void {
    this.database.run('INSERT OR IGNORE INTO muted_mails VALUES (?, ?)', mailId, muteId);
  }

  /** Its mail is pending and listed again, as it was before. */
  undo(id: string): void {
    this.database.run('DELETE FROM mutes WHERE id = ?', id);
  }

  /** Ends it for mail to come. The mail that it has silenced stays silent. */
  remove(id: string): void {
    const mailIds = 'SELECT mail_id FROM muted_mails WHERE mute_id = ?';
    this.database.transaction(() => {
      this.database.run(
        `UPDATE decisions SET fate = 'muted', fate_at = schedule.due FROM schedule
         WHERE fate IS NULL AND schedule.mail_id = decisions.mail_id
           AND schedule.rule_id = decisions.rule_id AND schedule.mail_id IN (${mailIds})`,
        id,
      );
      this.database.run(`DELETE FROM schedule WHERE mail_id IN (${mailIds})`, id);
      this.database.run(`UPDATE mails SET is_listed = 0 WHERE id IN (${mailIds})`, id);
      this.undo(id);
    });
  }
}
