import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { asBlockedFile } from './blocked-file.ts';
import { COMPILED_SQLITE, PREBUILT_SQLITE, SQLITE_PACKAGES } from './sqlite-packages.ts';
import { collectGarbage } from './v8-tuning.ts';

export const CLOSED_HANDLES_KEPT = 100;

const opened = new Set<SqliteHandle>();
const closed: SqliteHandle[] = [];
let Driver: typeof Sqlite | undefined;

/**
 * The only user of better-sqlite3, whose objects must never be left to the garbage collector.
 *
 * Compiled for Node 24.19 or later, version 12 aborts the process when a connection or statement is
 * collected while no script runs (nodejs/node#65446). Version 13 does not, but runs on fewer systems.
 * `pragma()` and `iterate()` make such objects in passing, which is why neither is offered here.
 */
export class SqliteHandle {
  private readonly sqlite: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement<unknown[]>>();

  constructor(
    readonly path: string,
    options?: Sqlite.Options,
  ) {
    Driver ??= loadDriver();
    this.sqlite = new Driver(path, options);
    opened.add(this);
  }

  /** Prepared once and then kept, so values belong in bindings. */
  statement(sql: string): Sqlite.Statement<unknown[]> {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  execute(script: string): void {
    this.sqlite.exec(script);
  }

  /** Takes the write lock at once. */
  transaction<Result>(work: () => Result): Result {
    return this.sqlite.transaction(work).immediate();
  }

  close(): void {
    this.sqlite.close();
    if (opened.delete(this)) {
      closed.push(this);
      freeOldHandles();
    }
  }
}

function loadDriver(): typeof Sqlite {
  const load = createRequire(import.meta.url);
  if (SQLITE_PACKAGES.includes(PREBUILT_SQLITE)) {
    try {
      const Prebuilt: typeof Sqlite = load(PREBUILT_SQLITE);
      // Its binary is loaded with the first connection.
      new Prebuilt(':memory:').close();
      return Prebuilt;
    } catch (error) {
      // Unless it is blocked, the package has no binary for this system.
      if (asBlockedFile(error)) {
        throw error;
      }
    }
  }
  return load(COMPILED_SQLITE);
}

/** A host that waits for a damaged database to be restored opens it anew every few seconds. */
function freeOldHandles(): void {
  if (closed.length > CLOSED_HANDLES_KEPT) {
    // The newer half stays, since an error or a stopping engine may still refer to one of those.
    closed.splice(0, CLOSED_HANDLES_KEPT / 2);
    // A collection that a script asks for is safe: the abort happens only while no script runs.
    collectGarbage();
  }
}
