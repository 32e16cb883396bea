import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { RulieError } from '../base/errors.ts';
import { DATABASE_FILE, PRIVATE_FILE, prepareDataFolder } from '../system/data-folder.ts';
import { SqliteHandle } from '../system/sqlite.ts';
import { asStorageError } from '../system/storage-error.ts';
import { phrase } from '../words/words.ts';
import { MIGRATIONS } from './migrations/migrations.ts';

type Value = string | number | null;
type Bindings = Value[] | [Record<string, Value>];

const CHECKPOINT_WAIT_MS = 100;
const BUSY_WAIT_MS = 5000;

/** The SQLite file, with faults turned into errors that name a remedy. */
export class Database {
  private constructor(
    private readonly sqlite: SqliteHandle,
    readonly path: string,
  ) {}

  static open(folder: string): Database {
    prepareDataFolder(folder);
    const path = join(folder, DATABASE_FILE);
    let sqlite: SqliteHandle | undefined;
    try {
      if (existsSync(path)) {
        inspectReadOnly(path, refuseNewerFormat);
      } else {
        // SQLite gives its side files the mode of the main one.
        closeSync(openSync(path, 'a', PRIVATE_FILE));
      }
      sqlite = new SqliteHandle(path);
      configure(sqlite);
      migrate(sqlite);
      return new Database(sqlite, path);
    } catch (error) {
      sqlite?.close();
      throw asStorageError(error, path);
    }
  }

  /** Reads the whole file, so that damage is found before anything is written on top of it. */
  static verify(folder: string): void {
    const path = join(folder, DATABASE_FILE);
    if (!existsSync(path)) {
      return;
    }
    inspectReadOnly(path, (sqlite) => {
      refuseNewerFormat(sqlite);
      if (sqlite.statement('PRAGMA quick_check(1)').pluck().get() !== 'ok') {
        throw new RulieError('DATABASE_DAMAGED', phrase('error_databaseDamaged', path));
      }
    });
  }

  /** The format of the stored data, where there is any that can be read. Migrates nothing. */
  static storedFormat(folder: string): number | undefined {
    try {
      return inspectReadOnly(join(folder, DATABASE_FILE), formatOf);
    } catch {
      return undefined;
    }
  }

  /** Differs after any write, of this process or another. */
  revision(): string {
    const query = "SELECT total_changes() || '/' || data_version FROM pragma_data_version";
    return this.column<string>(query).join();
  }

  all<Row>(sql: string, ...bindings: Bindings): Row[] {
    return this.guard(() => this.sqlite.statement(sql).all(...bindings) as Row[]);
  }

  /** For a query of one column. */
  column<Cell>(sql: string, ...bindings: Bindings): Cell[] {
    const statement = () => this.sqlite.statement(sql).pluck();
    return this.guard(() => statement().all(...bindings) as Cell[]);
  }

  /** For a query of one value. */
  cell<Cell>(sql: string, ...bindings: Bindings): Cell | undefined {
    const statement = () => this.sqlite.statement(sql).pluck();
    return this.guard(() => statement().get(...bindings) as Cell | null) ?? undefined;
  }

  /** For a query of one column of JSON. For wide rows this is several times faster than `all`. */
  json<Row>(sql: string, ...bindings: Bindings): Row[] {
    return this.column<string>(sql, ...bindings).map((text) => JSON.parse(text));
  }

  get<Row>(sql: string, ...bindings: Bindings): Row | undefined {
    return this.guard(() => this.sqlite.statement(sql).get(...bindings) as Row | undefined);
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...bindings: Bindings): number {
    return this.guard(() => this.sqlite.statement(sql).run(...bindings).changes);
  }

  /** A key like `mailId` names the column `mail_id`, and an object is stored as JSON. Gives the row's id. */
  insert(table: string, row: object, onConflict = ''): number {
    const columns = columnsOf(row);
    const values = Object.values(row).map((value) =>
      value && typeof value === 'object' ? JSON.stringify(value) : (value ?? null),
    );
    const sql = `INSERT INTO ${table} (${columns}) VALUES (${columns.map(() => '?')}) ${onConflict}`;
    return Number(this.guard(() => this.sqlite.statement(sql).run(...values).lastInsertRowid));
  }

  /** Inserts the row, or else sets the `values` in the one that has this key. */
  upsert(table: string, key: object, values: object): void {
    const changes = columnsOf(values).map((column) => `${column} = excluded.${column}`);
    const action = changes.length > 0 ? `UPDATE SET ${changes}` : 'NOTHING';
    this.insert(table, { ...key, ...values }, `ON CONFLICT DO ${action}`);
  }

  /** Inside another transaction this is a savepoint, and fails alone. */
  transaction<Result>(work: () => Result): Result {
    return this.guard(() => this.sqlite.transaction(work));
  }

  /** Until the write-ahead log is emptied, the main file lacks what is new and both keep what was deleted. */
  checkpoint(): void {
    // Another program may be reading, and must not hold up the engine. The next checkpoint makes up for it.
    this.sqlite.execute(`PRAGMA busy_timeout = ${CHECKPOINT_WAIT_MS}`);
    try {
      this.guard(() => this.sqlite.execute('PRAGMA wal_checkpoint(TRUNCATE)'));
    } finally {
      this.sqlite.execute(`PRAGMA busy_timeout = ${BUSY_WAIT_MS}`);
    }
  }

  close(): void {
    this.sqlite.close();
  }

  private guard<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw asStorageError(error, this.path);
    }
  }
}

function columnsOf(row: object): string[] {
  return Object.keys(row).map((key) => key.replace(/[A-Z]/g, '_$&').toLowerCase());
}

/** A connection that may write would fold the write-ahead log into the file as it closes. */
function inspectReadOnly<Result>(path: string, inspect: (sqlite: SqliteHandle) => Result): Result {
  let sqlite: SqliteHandle | undefined;
  try {
    sqlite = new SqliteHandle(path, { readonly: true });
    return inspect(sqlite);
  } catch (error) {
    throw asStorageError(error, path);
  } finally {
    sqlite?.close();
  }
}

function formatOf(sqlite: SqliteHandle): number {
  return sqlite.statement('PRAGMA user_version').pluck().get() as number;
}

function refuseNewerFormat(sqlite: SqliteHandle): void {
  const format = formatOf(sqlite);
  if (format > MIGRATIONS.length) {
    throw new RulieError(
      'DATABASE_TOO_NEW',
      phrase('error_databaseTooNew', sqlite.path, format, MIGRATIONS.length),
    );
  }
}

function configure(sqlite: SqliteHandle): void {
  sqlite.execute('PRAGMA journal_mode = WAL');
  // A commit must outlive a power cut too, or a confirmed notification would come again.
  sqlite.execute('PRAGMA synchronous = FULL');
  sqlite.execute('PRAGMA foreign_keys = ON');
  sqlite.execute('PRAGMA secure_delete = ON');
  // In kilobytes: the system caches the file too, and the driver's 16 MB would stay taken after a burst.
  sqlite.execute('PRAGMA cache_size = -1000');
  // In pages. With the usual 1,000, every other batch of a backlog would be written twice.
  sqlite.execute('PRAGMA wal_autocheckpoint = 5000');
  sqlite.execute('PRAGMA temp_store = MEMORY');
}

function migrate(sqlite: SqliteHandle): void {
  if (formatOf(sqlite) === MIGRATIONS.length) {
    return;
  }
  sqlite.transaction(() => {
    // Read again under the write lock: another process may have got here first.
    refuseNewerFormat(sqlite);
    for (const migration of MIGRATIONS.slice(formatOf(sqlite))) {
      sqlite.execute(migration);
    }
    sqlite.execute(`PRAGMA user_version = ${MIGRATIONS.length}`);
  });
}
