import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import Sqlite from 'better-sqlite3';

export const CLOSED_HANDLES_KEPT = 100;

const opened = new Set<SqliteHandle>();
const closed: SqliteHandle[] = [];

/**
 * The only user of better-sqlite3, whose objects must never be left to the garbage collector.
 *
 * Compiled for Node 24.19 or later, version 12 aborts the process when a connection or statement is
 * collected while no script runs (nodejs/node#65446). Version 13 does not, but needs Node 22.
 * `pragma()` and `iterate()` make such objects in passing, which is why neither is offered here.
 */
export class SqliteHandle {
  private readonly sqlite: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement<unknown[]>>();

  constructor(
    readonly path: string,
    options?: Sqlite.Options,
  ) {
    this.sqlite = new Sqlite(path, options);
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

/** A host that waits for a damaged database to be restored opens it anew every few seconds. */
function freeOldHandles(): void {
  if (closed.length > CLOSED_HANDLES_KEPT) {
    // The newer half stays, since an error or a stopping engine may still refer to one of those.
    closed.splice(0, CLOSED_HANDLES_KEPT / 2);
    collectGarbage();
  }
}

/** Asked for by a script, a collection is safe. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}
