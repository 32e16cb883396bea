import type { Destination } from '../api/destination.ts';
import { isSameName } from '../api/destination-kinds.ts';
import { type Problem, RulieError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { wordLimit } from '../base/validation.ts';
import { phrase } from '../words/words.ts';
import type { Database } from './database.ts';

/** A destination's failures in a row. */
export interface Trouble {
  problem: Problem;
  since: number;
  failures: number;
  /** The server has said that the URL is gone for good. */
  isStopped?: boolean;
  isReported?: boolean;
}

export interface StoredDestination extends Destination {
  /** Empty for a destination from a backup. */
  sealedSecret: string;
  trouble: Trouble | null;
  /** When the watchdog's message, which waits on the ntfy server, goes off. */
  alarmAt: number | null;
}

export class DestinationStore {
  constructor(private readonly database: Database) {}

  list(): StoredDestination[] {
    return this.database.json(`SELECT json_object('id', id, 'name', name, 'type', type, 'share', share,
      'sealedSecret', sealed_secret, 'trouble', json(trouble), 'watchdog', watchdog, 'alarmAt', alarm_at)
      FROM destinations ORDER BY rowid`);
  }

  find(id: string): StoredDestination | undefined {
    return this.list().find((each) => each.id === id);
  }

  findByName(name: string): StoredDestination | undefined {
    return this.list().find((each) => isSameName(each.name, name));
  }

  save(destination: Omit<StoredDestination, 'trouble' | 'alarmAt'>): void {
    const { id, name, type, share, sealedSecret, watchdog = null } = destination;
    if (!this.find(id) && this.list().length >= LIMITS.destinations) {
      const message = phrase('error_oneTooMany', wordLimit(LIMITS.destinations, 'destinations'));
      throw new RulieError('LIMIT_EXCEEDED', message);
    }
    this.database.upsert('destinations', { id, name }, { type, share, sealedSecret, watchdog });
  }

  setAlarm(id: string, alarmAt: number | null): void {
    this.database.run('UPDATE destinations SET alarm_at = ? WHERE id = ?', alarmAt, id);
  }

  setTrouble(id: string, trouble: Trouble | null): void {
    const query = 'UPDATE destinations SET trouble = ? WHERE id = ?';
    this.database.run(query, trouble && JSON.stringify(trouble), id);
  }

  delete(id: string): void {
    this.database.transaction(() => {
      this.database.run('DELETE FROM destinations WHERE id = ?', id);
      for (const table of ['deliveries', 'messages', 'events']) {
        this.database.run(`DELETE FROM ${table} WHERE channel = ?`, id);
      }
    });
  }
}

export function awaitsSecret({ name }: Pick<Destination, 'name'>): RulieError {
  return new RulieError('PASSWORD_REQUIRED', phrase('error_awaitsUrl', name), {
    remedy: phrase('remedy_awaitsUrl'),
    command: 'rulie destinations update',
  });
}
