import type { SenderKind } from '../api/insight.ts';
import type { Author } from '../rules/mail.ts';
import type { Database } from './database.ts';

/** The senders whose kind the user has corrected. Addresses are in lower case. */
export class SenderKindStore {
  constructor(private readonly database: Database) {}

  list(): SenderKind[] {
    return this.database.all('SELECT address, kind FROM sender_kinds ORDER BY address');
  }

  find(address: string): Author | undefined {
    return this.database.cell('SELECT kind FROM sender_kinds WHERE address = ?', address);
  }

  /** Null takes the correction back. */
  set(address: string, kind: Author | null): void {
    if (kind) {
      this.database.run('REPLACE INTO sender_kinds VALUES (?, ?)', address, kind);
    } else {
      this.database.run('DELETE FROM sender_kinds WHERE address = ?', address);
    }
  }
}
