import { hasCode, RulieError } from '../base/errors.ts';
import { asBlockedFile } from './blocked-file.ts';

/** Words a fault of SQLite or the file system; any other error is given back as it is. */
export function asStorageError(error: unknown, path: string): unknown {
  const blocked = error instanceof RulieError ? undefined : asBlockedFile(error);
  if (blocked) {
    return blocked;
  }
  const code = String((error as { code?: unknown } | undefined)?.code);
  if (
    ['ERR_DLOPEN_FAILED', 'MODULE_NOT_FOUND'].includes(code) ||
    /bindings file/.test((error as Error | undefined)?.message ?? '')
  ) {
    return new RulieError(
      'NODE_CHANGED',
      `Rulie's SQLite was not built for Node ${process.versions.node}.`,
    );
  }
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
    return new RulieError('DATABASE_DAMAGED', `The database ${path} is damaged.`);
  }
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) {
    return new RulieError('STORAGE_FAILED', `The disk that holds ${path} is full.`, {
      remedy: 'Free some disk space. Nothing is lost: Rulie catches up afterwards.',
    });
  }
  if (code.startsWith('SQLITE_BUSY')) {
    return new RulieError('STORAGE_FAILED', `Another program is holding ${path} locked.`, {
      remedy: 'Close that program and try again.',
    });
  }
  if (/^(SQLITE_(IOERR|CANTOPEN|READONLY|PERM)|EACCES|EPERM|EROFS|EFBIG|EIO|EISDIR)/.test(code)) {
    return new RulieError('STORAGE_FAILED', `${path} cannot be written (${code}).`);
  }
  return error;
}

export function isStorageError(error: unknown): error is RulieError {
  return hasCode(error, 'STORAGE_FAILED', 'DATABASE_DAMAGED');
}
