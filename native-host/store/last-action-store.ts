import type { MailAction } from '../api/actions.ts';
import type { Database } from './database.ts';

export interface LastAction {
  action: Exclude<MailAction, 'undo'>;
  /** The mute that it made, where there was none before. */
  muteId?: string;
}

/** The last thing that the user did to each mail, for undo. */
export class LastActionStore {
  constructor(private readonly database: Database) {}

  note(mailId: string, last: LastAction): void {
    this.database.run('REPLACE INTO last_actions VALUES (?, ?)', mailId, JSON.stringify(last));
  }

  find(mailId: string): LastAction | undefined {
    const [detail] = this.database.column<string>(
      'SELECT detail FROM last_actions WHERE mail_id = ?',
      mailId,
    );
    return detail === undefined ? undefined : JSON.parse(detail);
  }

  forget(mailId: string): void {
    this.database.run('DELETE FROM last_actions WHERE mail_id = ?', mailId);
  }
}
